// Each program leads a process group, by which its children are found.
#include "support/process.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace atomesh::support {
namespace {

constexpr auto kBetweenLooks = std::chrono::milliseconds(5);
constexpr auto kTimeToTidyUp = std::chrono::seconds(1);

std::vector<char*> environment_without(const std::vector<std::string>& hidden) {
  std::vector<char*> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto starts_it = [&](const std::string& start) {
      return std::string_view(*entry).starts_with(start);
    };
    if (std::ranges::none_of(hidden, starts_it)) entries.push_back(*entry);
  }
  entries.push_back(nullptr);
  return entries;
}

pid_t spawn(Launch launch) {
  std::vector<char*> arguments;
  arguments.reserve(launch.command.size() + 1);
  for (std::string& word : launch.command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (!launch.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  if (const auto* log = std::get_if<std::filesystem::path>(&launch.output)) {
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log->c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
  } else if (const auto* file = std::get_if<const MemoryFile*>(&launch.output)) {
    posix_spawn_file_actions_adddup2(&actions, (*file)->descriptor(), STDOUT_FILENO);
  }
  const bool shares_streams = std::holds_alternative<std::monostate>(launch.output);
  if (!shares_streams) {
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  }
  // A terminal stops a background group of its session that reads from it, but not another session.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes,
                           shares_streams ? POSIX_SPAWN_SETSID : POSIX_SPAWN_SETPGROUP);

  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(),
                                environment_without(launch.hidden).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw CannotStart(fmt::format("cannot run {}: {}", launch.command[0], std::strerror(error)));
  }
  return child;
}

/// Asks first, so that compilers remove their temporary files.
void end_group(pid_t leader) {
  const auto deadline = std::chrono::steady_clock::now() + kTimeToTidyUp;
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);  // So that the leader's children can be waited for too.
  ::kill(-leader, SIGTERM);
  for (pid_t ended = 0; ended >= 0; ended = ::waitpid(-leader, nullptr, WNOHANG)) {
    if (ended > 0) continue;
    if (std::chrono::steady_clock::now() > deadline) ::kill(-leader, SIGKILL);
    std::this_thread::sleep_for(kBetweenLooks);
  }
}

}  // namespace

int run_process(const Launch& launch, const std::function<void()>& waiting) {
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, there is no status to wait for.
  const pid_t child = spawn(launch);
  int status = 0;
  try {
    while (::waitpid(child, &status, WNOHANG) == 0) {
      waiting();
      std::this_thread::sleep_for(kBetweenLooks);
    }
  } catch (...) {
    end_group(child);
    throw;
  }
  return status;
}

}  // namespace atomesh::support
