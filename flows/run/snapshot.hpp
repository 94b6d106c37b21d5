// A sleeping copy of this process, which can later go on from the moment at which it was made.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include <sys/types.h>

#include "support/memory_file.hpp"

namespace atomesh::flows {

/// The copy has only the thread that made it. All files that were open lead to /dev/null in it, so
/// it repeats no output. It ignores interrupts, and dies with the original.
class Snapshot {
 public:
  /// Forks. In the copy, this returns only after resume(). Throws ToolError.
  Snapshot();
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;
  ~Snapshot();

  /// In the original: wakes the copy, and waits until it has ended. Returns its error, if any.
  /// `waiting` is called now and then, and may throw to give up.
  std::optional<std::string> resume(std::string_view order, const std::function<void()>& waiting);

  [[nodiscard]] bool is_copy() const;

  // For the copy.

  /// What resume() was given.
  [[nodiscard]] std::string order() const { return order_.text(); }
  /// Ends the process, without running any destructor.
  [[noreturn]] void exit(std::string_view error = {}) const;

 private:
  void sleep_as_copy() const;

  support::MemoryFile order_;
  support::MemoryFile error_;
  pid_t original_;
  pid_t copy_ = 0;  ///< 0 once it has ended.
};

}  // namespace atomesh::flows
