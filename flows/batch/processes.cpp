#include "flows/batch/processes.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <list>
#include <optional>
#include <system_error>
#include <thread>

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/memory_file.hpp"
#include "support/signals.hpp"

namespace atomesh::flows {
namespace {

constexpr auto kPollInterval = std::chrono::milliseconds(2);
constexpr double kSecondsToStop = 2;
constexpr std::size_t kQuotedOutputBytes = 2000;

class Child {
 public:
  Child(std::size_t index, const Task& task) : index_(index) {
    const pid_t parent = getpid();
    std::fflush(nullptr);
    process_ = fork();
    if (process_ < 0) {
      throw std::system_error(errno, std::generic_category(),
                              "cannot start a job; try fewer --jobs");
    }
    if (process_ == 0) _exit(run_task(task, parent));
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { end(); }

  [[nodiscard]] std::size_t index() const { return index_; }

  /// Returns nothing while the task is still running.
  std::optional<Ended> poll(const ProcessLimits& limits) {
    using How = Ended::How;
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    if (int status = 0; waitpid(process_, &status, WNOHANG) == process_) {
      process_ = 0;
      if (std::string result = result_.text(); status == 0 && result.ends_with(kEndMarker)) {
        result.pop_back();
        return Ended{How::Returned, result, seconds};
      }
      if (limits.interrupted()) return Ended{How::Interrupted, "", seconds};
      return Ended{How::Crashed, crash_message(status), seconds};
    }
    if (limits.interrupted()) {
      if (!stop_requested_at_) kill(process_, SIGINT);
      stop_requested_at_ = stop_requested_at_.value_or(seconds);
      if (seconds - *stop_requested_at_ > kSecondsToStop)
        return Ended{How::Interrupted, "", seconds};
    } else if (limits.seconds > 0 && seconds > static_cast<double>(limits.seconds)) {
      return Ended{How::Hung, fmt::format("still running after {} s", limits.seconds), seconds};
    }
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Distinguishes a complete result from a task that called exit(0).
  static constexpr char kEndMarker = '\4';

  [[nodiscard]] int run_task(const Task& task, pid_t parent) const noexcept {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) return 1;
    // The parent's crash handlers must not run in the child.
    for (const int fatal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV}) std::signal(fatal, SIG_DFL);
    const std::atomic<bool>& stop = support::catch_interrupt();
    dup2(output_.descriptor(), STDOUT_FILENO);
    dup2(output_.descriptor(), STDERR_FILENO);
    try {
      return result_.write(task(index_, stop) + kEndMarker) ? 0 : 1;
    } catch (const std::exception& error) {
      std::fputs(error.what(), stderr);
      return 1;
    }
  }

  [[nodiscard]] std::string crash_message(int status) const {
    std::string text = WIFSIGNALED(status)
                           ? fmt::format("its process died of signal {} ({})", WTERMSIG(status),
                                         strsignal(WTERMSIG(status)))
                           : fmt::format("its process ended with code {}", WEXITSTATUS(status));
    const std::string output = output_.text(kQuotedOutputBytes);
    if (!output.empty()) text += ": " + output.substr(0, output.find_last_not_of('\n') + 1);
    return text;
  }

  void end() {
    if (process_ == 0) return;
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  std::size_t index_;
  support::MemoryFile result_;
  support::MemoryFile output_;
  Clock::time_point start_ = Clock::now();
  std::optional<double> stop_requested_at_;
  pid_t process_ = 0;
};

}  // namespace

void run_in_processes(std::size_t count, const Task& task, const ProcessLimits& limits,
                      const std::function<void(std::size_t, const Ended&)>& ended) {
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, there is no status to wait for.
  std::list<Child> children;
  std::size_t next = 0;
  const auto more = [&] { return next < count && !limits.interrupted(); };
  while (more() || !children.empty()) {
    try {
      for (; more() && children.size() < limits.at_once; ++next) children.emplace_back(next, task);
    } catch (const std::system_error&) {
      if (children.empty()) throw;  // Otherwise there will be room once one of them ends.
    }
    std::this_thread::sleep_for(kPollInterval);
    children.remove_if([&](Child& child) {
      const std::optional<Ended> end = child.poll(limits);
      if (end) ended(child.index(), *end);
      return end.has_value();
    });
  }
}

}  // namespace atomesh::flows
