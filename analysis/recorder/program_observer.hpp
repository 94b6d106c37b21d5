// Follows a compiled program from outside, as a debugger would: where its cores are in the user's
// source, and what its addresses hold. The program runs no instruction for this.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/program/line_table.hpp"
#include "sim/program/loaded_program.hpp"

namespace atomesh::analysis {

/// Its functions may be called only while the process lives.
class ProgramObserver {
 public:
  using Address = tb::Address;
  using Line = sim::LineTable::Line;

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

  explicit ProgramObserver(sim::LoadedProgram& process)
      : process_(process), lines_(*process.executable) {
    process.follow_calls();
  }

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
  sim::LoadedProgram& process_;
  sim::LineTable lines_;
};

}  // namespace atomesh::analysis
