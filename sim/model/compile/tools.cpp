#include "sim/model/compile/tools.hpp"

#include <charconv>
#include <chrono>
#include <cstdlib>
#include <semaphore>
#include <sstream>
#include <system_error>
#include <thread>

#include <fmt/format.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/tool_error.hpp"

namespace atomesh::sim {
namespace {

constexpr auto kPollInterval = std::chrono::milliseconds(10);
constexpr double kOldestVerilator = 5.006;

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

/// "5.006" of "Verilator 5.006 2023-01-22 rev ...". Perl may complain about the locale first.
std::optional<double> version_in(std::string_view answer) {
  constexpr std::string_view kName = "Verilator ";
  const std::size_t at = answer.find(kName);
  double version = 0;
  if (at == std::string_view::npos ||
      std::from_chars(answer.begin() + at + kName.size(), answer.end(), version).ec !=
          std::errc{}) {
    return std::nullopt;
  }
  return version;
}

int status_of_tool(const support::Launch& launch, const std::function<void()>& waiting) try {
  const Turn turn(waiting);
  waiting();
  return support::run_process(launch, waiting);
} catch (const support::CannotStart& error) {
  throw support::ToolError(error.what());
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
  throw support::ToolError(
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

void Tools::require_recent(const std::function<void()>& waiting) const {
  const std::optional<double> version =
      version_in(ask_tool({.command = {verilator, "--version"}}, waiting));
  if (version && *version < kOldestVerilator) {
    throw support::ToolError(fmt::format(
        "simulation needs Verilator {:.3f} or later, and {} is {:.3f}; put a newer one first on "
        "the PATH",
        kOldestVerilator, verilator.string(), *version));
  }
}

void run_tool(const std::vector<std::string>& command, const std::filesystem::path& folder,
              const std::string& log, const std::function<void()>& waiting) {
  if (status_of_tool({.command = command, .folder = folder, .output = log}, waiting) != 0) {
    throw support::ToolError(fmt::format("{} failed; its log is {}",
                                         std::filesystem::path(command[0]).filename().string(),
                                         (folder / log).string()));
  }
}

std::string ask_tool(support::Launch launch, const std::function<void()>& waiting) {
  const support::MemoryFile file;
  launch.output = &file;
  const int status = status_of_tool(launch, waiting);
  std::string answer = file.text();
  answer.erase(answer.find_last_not_of('\n') + 1);
  if (status == 0) return answer;
  throw support::ToolError(fmt::format(
      "{} failed: {}", std::filesystem::path(launch.command[0]).filename().string(), answer));
}

}  // namespace atomesh::sim
