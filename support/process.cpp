// GLib starts the program as the leader of a process group, so one signal reaches its children too.
#include "support/process.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <thread>

#include <fmt/core.h>
#include <glib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/tool_error.hpp"

namespace atomesh::support {
namespace {

constexpr auto kStatusPollInterval = std::chrono::milliseconds(5);
constexpr auto kTimeToCleanUp = std::chrono::seconds(1);
constexpr int kNotRedirected = -1;

std::vector<char*> environment_without(const std::vector<std::string>& hidden) {
  std::vector<char*> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto is_prefix = [&](const std::string& prefix) {
      return std::string_view(*entry).starts_with(prefix);
    };
    if (std::ranges::none_of(hidden, is_prefix)) entries.push_back(*entry);
  }
  entries.push_back(nullptr);
  return entries;
}

[[noreturn]] void fail_to_start(const Launch& launch, std::string_view reason) {
  throw ToolError(fmt::format("cannot run {}: {}", launch.command[0], reason));
}

pid_t spawn(Launch launch) {
  std::vector<char*> arguments;
  arguments.reserve(launch.command.size() + 1);
  for (std::string& word : launch.command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  int output = kNotRedirected;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> log(nullptr, &std::fclose);
  if (const auto* name = std::get_if<std::filesystem::path>(&launch.output)) {
    log.reset(std::fopen((launch.folder / *name).c_str(), "we"));
    if (!log) fail_to_start(launch, fmt::format("{}: {}", name->string(), std::strerror(errno)));
    output = fileno(log.get());
  } else if (const auto* file = std::get_if<const MemoryFile*>(&launch.output)) {
    output = (*file)->descriptor();
  }
  const int errors = launch.errors ? launch.errors->descriptor() : output;
  const int input = launch.input ? launch.input->descriptor() : kNotRedirected;
  if (launch.input) ::lseek(input, 0, SEEK_SET);

  // Inherited descriptors stay open, as an argument may name one: /dev/fd/63.
  int flags = G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN;
  GSpawnChildSetupFunc lead_group = [](gpointer) { ::setpgid(0, 0); };
  if (output == kNotRedirected) {
    // A terminal stops a background group that reads from it, unless that is in another session.
    flags |= G_SPAWN_CHILD_INHERITS_STDIN;
    lead_group = [](gpointer) { ::setsid(); };
  }

  pid_t child = 0;
  g_autoptr(GError) error = nullptr;
  g_spawn_async_with_fds(launch.folder.empty() ? nullptr : launch.folder.c_str(), arguments.data(),
                         environment_without(launch.hidden).data(), static_cast<GSpawnFlags>(flags),
                         lead_group, nullptr, &child, input, output, errors, &error);
  if (error) fail_to_start(launch, error->message);
  return child;
}

/// Sends SIGTERM before SIGKILL, so that compilers can remove their temporary files.
void end_group(pid_t leader) {
  const auto deadline = std::chrono::steady_clock::now() + kTimeToCleanUp;
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);  // So that the leader's children can be waited for too.
  ::kill(-leader, SIGTERM);
  for (pid_t ended = 0; ended >= 0; ended = ::waitpid(-leader, nullptr, WNOHANG)) {
    if (ended > 0) continue;
    if (std::chrono::steady_clock::now() > deadline) ::kill(-leader, SIGKILL);
    std::this_thread::sleep_for(kStatusPollInterval);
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
      std::this_thread::sleep_for(kStatusPollInterval);
    }
  } catch (...) {
    end_group(child);
    throw;
  }
  return status;
}

}  // namespace atomesh::support
