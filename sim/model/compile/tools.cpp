#include "sim/model/compile/tools.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <semaphore>
#include <sstream>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/model/tool_error.hpp"

namespace atomesh::sim {
namespace {

constexpr auto kPollInterval = std::chrono::milliseconds(10);

/// A turn on one of the machine's processors.
class Turn {
 public:
  explicit Turn(const std::function<void()>& waiting) {
    while (!free().try_acquire()) {
      waiting();
      std::this_thread::sleep_for(kPollInterval);
    }
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { free().release(); }

 private:
  static std::counting_semaphore<>& free() {
    static std::counting_semaphore<> processors(usable_processors());
    return processors;
  }
};

/// In a process group of its own, so that all of it can be ended.
pid_t spawn_tool(std::vector<std::string> command, const std::filesystem::path& folder,
                 const std::string& log) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0666);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  pid_t child = 0;
  const int error =
      posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw ToolError(fmt::format("cannot run {}: {}", command[0], std::strerror(error)));
  return child;
}

}  // namespace

unsigned usable_processors() {
  cpu_set_t allowed;
  const bool known = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  return known ? static_cast<unsigned>(CPU_COUNT(&allowed)) : 1;
}

std::optional<std::filesystem::path> find_on_path(const std::string& name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(name.find('/') != std::string::npos ? "."
                             : path != nullptr                   ? path
                                                                 : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    auto candidate = std::filesystem::absolute(std::filesystem::path(folder) / name);
    if (::access(candidate.c_str(), X_OK) == 0 && !is_directory(candidate)) return candidate;
  }
  return std::nullopt;
}

std::string stamp_of(const std::filesystem::path& file) {
  struct stat status {};
  if (::stat(file.c_str(), &status) != 0) return "";
  return fmt::format("{} {} {}\n", canonical(file).string(), status.st_size, status.st_mtime);
}

std::filesystem::path temporary_folder(const std::string& purpose) {
  std::string name = std::filesystem::temp_directory_path() / ("atomesh-" + purpose + "-XXXXXX");
  if (::mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), name);
  }
  return name;
}

std::filesystem::path find_tool(std::string_view job, const std::string& name,
                                std::string_view package) {
  if (auto found = find_on_path(name)) return *found;
  throw ToolError(
      fmt::format("{} needs {}, which is not on the PATH; on Debian, `apt-get install {}`", job,
                  name, package));
}

std::string chosen_tool(const char* variable, const char* usual) {
  const char* chosen = std::getenv(variable);
  return chosen != nullptr && *chosen != '\0' ? chosen : usual;
}

Tools::Tools()
    : verilator(find_tool("simulation", "verilator", "verilator")),
      compiler(find_tool("simulation", chosen_tool("CXX", "c++"), "g++")) {
  identity = stamp_of(verilator) +
             stamp_of(canonical(verilator).replace_filename("verilator_bin")) + stamp_of(compiler);
}

void run_tool(const std::vector<std::string>& command, const std::filesystem::path& folder,
              const std::string& log, const std::function<void()>& waiting) {
  const Turn turn(waiting);
  const pid_t child = spawn_tool(command, folder, log);
  int status = 0;
  try {
    while (::waitpid(child, &status, WNOHANG) == 0) {
      waiting();
      std::this_thread::sleep_for(kPollInterval);
    }
  } catch (...) {
    ::kill(-child, SIGTERM);
    ::waitpid(child, &status, 0);
    throw;
  }
  if (status != 0) {
    throw ToolError(fmt::format("{} failed; its log is {}",
                                std::filesystem::path(command[0]).filename().string(),
                                (folder / log).string()));
  }
}

}  // namespace atomesh::sim
