#include "flows/run/snapshot.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <thread>
#include <vector>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/tool_error.hpp"

namespace atomesh::flows {
namespace {

constexpr int kWakeSignal = SIGUSR1;
constexpr auto kResumePollInterval = std::chrono::milliseconds(5);

std::vector<int> open_descriptors() {
  std::vector<int> descriptors;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
    descriptors.push_back(std::stoi(entry.path().filename()));
  }
  return descriptors;
}

}  // namespace

Snapshot::Snapshot() : original_(getpid()) {
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, there is no status to wait for.
  const std::vector<int> descriptors = open_descriptors();
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  copy_ = fork();
  if (copy_ == 0) {
    const int nothing = open("/dev/null", O_RDWR);
    for (const int descriptor : descriptors) {
      if (descriptor == order_.descriptor() || descriptor == error_.descriptor()) continue;
      if (dup2(nothing, descriptor) < 0) exit("cannot open /dev/null");
    }
    sleep_as_copy();
    return;
  }
  const int failure = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (copy_ < 0) {
    throw support::ToolError(
        fmt::format("cannot fork a snapshot of the run: {}", std::strerror(failure)));
  }
}

Snapshot::~Snapshot() {
  if (is_copy() || copy_ == 0) return;
  kill(copy_, SIGKILL);
  waitpid(copy_, nullptr, 0);
}

std::optional<std::string> Snapshot::resume(std::string_view order,
                                            const std::function<void()>& waiting) {
  if (!order_.write(order)) return "out of memory";
  kill(copy_, kWakeSignal);
  int status = 0;
  while (waitpid(copy_, &status, WNOHANG) == 0) {
    waiting();
    std::this_thread::sleep_for(kResumePollInterval);
  }
  copy_ = 0;
  if (status == 0) return std::nullopt;
  if (WIFEXITED(status)) return error_.text();
  return fmt::format("a snapshot of the run died of signal {} ({})", WTERMSIG(status),
                     strsignal(WTERMSIG(status)));
}

bool Snapshot::is_copy() const { return getpid() != original_; }

void Snapshot::exit(std::string_view error) const {
  _exit(error_.write(error) && error.empty() ? 0 : 1);
}

void Snapshot::sleep_as_copy() const {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != original_) _exit(1);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  sigset_t wake;
  sigemptyset(&wake);
  sigaddset(&wake, kWakeSignal);
  for (siginfo_t sent{}; sigwaitinfo(&wake, &sent) < 0 || sent.si_pid != original_;) {
  }
}

}  // namespace atomesh::flows
