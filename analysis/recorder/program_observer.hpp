// Follows a compiled program from outside, as a debugger would: where its cores are in the user's
// source, and what its addresses hold. The program runs no instruction for this.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/sparc/guest_process.hpp"
#include "sim/sparc/heap_tracker.hpp"
#include "sim/sparc/line_table.hpp"

namespace atomesh::analysis {

/// Its functions may be called only while the process lives.
class ProgramObserver {
 public:
  using Address = tb::Address;
  using Line = sim::sparc::LineTable::Line;

  /// A core's PC, and then the calls that lead to it, as far as they are known.
  using Backtrace = std::vector<Address>;

  struct Position {
    Address pc = 0;
    /// The user's call into the library function that has `pc`. It is `pc` itself in the user's
    /// code, and when no such call can be found.
    Address caller = 0;
  };

  struct NamedByte {
    std::string name;
    Address offset = 0;
  };

  explicit ProgramObserver(sim::sparc::Process& process)
      : process_(process), lines_(*process.executable), heap_(process) {}

  [[nodiscard]] bool has_lines() const { return !lines_.empty(); }
  [[nodiscard]] Backtrace backtrace(tb::CoreId core);
  [[nodiscard]] Position position(tb::CoreId core);

  /// As LineTable::user_lines().
  [[nodiscard]] const std::vector<Line>& lines_of(Address pc) { return lines_.user_lines(pc); }
  /// "queue.c:41", or without a line "push+0x1c (pc 0x20002f3c)".
  [[nodiscard]] std::string site_of(Address pc);
  [[nodiscard]] std::string function_of(Address pc) const;

  // These take the design's addresses. A block's name is the site of its allocation.
  [[nodiscard]] std::optional<NamedByte> variable_at(Address address) const;
  [[nodiscard]] std::optional<NamedByte> block_at(Address address);

 private:
  [[nodiscard]] bool has_own_window(Address pc);

  const sim::sparc::Process& process_;
  sim::sparc::LineTable lines_;
  sim::sparc::HeapTracker heap_;
  std::unordered_map<Address, bool> own_window_;
};

}  // namespace atomesh::analysis
