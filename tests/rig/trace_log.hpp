// What the caches and banks did in a run, as text that a test can compare.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/model/trace.hpp"
#include "tb/design.hpp"

namespace atomesh::test {

using Words = std::vector<std::string>;
using Cycles = std::vector<tb::Cycle>;

struct Trace {
  struct PhaseChange {
    tb::CoreId core;
    tb::Phase phase;
    tb::Cycle cycle;
  };

  std::vector<sim::TraceEvent> events;
  std::vector<PhaseChange> phases;
  std::map<tb::CoreId, std::vector<tb::Address>> log_ends;  ///< LogCurr after each new entry.

  /// One string for each command about a line, with the messages that follow it:
  /// "GetS from 1, ReadOnly to 0, AckShared+data from 0, GrantS to 1". Those of serial mode are
  /// about line 0.
  [[nodiscard]] Words messages(tb::Address line) const;
  /// The same for all lines, each string led by its line: "0x100: GetS from 0, GrantE to 0".
  [[nodiscard]] Words messages() const;
  /// All that passed a bank from a cycle on, in order: "Mark from 0, Done to 0".
  [[nodiscard]] std::string messages_at(unsigned bank, tb::Cycle since) const;
  /// When a bank sent or took a message of this kind.
  [[nodiscard]] Cycles message_times(std::string_view kind) const;

  /// The rows that a cache fired for a line, in order.
  [[nodiscard]] Words rows(tb::CoreId cache, tb::Address line) const;
  /// How often a row fired, in any cache or bank.
  [[nodiscard]] std::size_t fired(std::string_view row) const;
  /// When a row first fired for a line, in any cache or bank. Throws if it never did.
  [[nodiscard]] tb::Cycle when(std::string_view row, tb::Address line) const;

  /// A line's state and bits, such as "M R W Ov", as the cache's last row left them. Commit and
  /// rollback clear the bits without a row.
  [[nodiscard]] std::string state(tb::CoreId cache, tb::Address line) const;
  /// The line's directory entry as last stored, such as "S 0,1".
  [[nodiscard]] std::string entry(tb::Address line) const;

  /// When a core first came into a phase. Throws if it never did.
  [[nodiscard]] tb::Cycle entered(tb::CoreId core, tb::Phase phase) const;

  /// The events up to and including a cycle.
  [[nodiscard]] Trace until(tb::Cycle cycle) const;

  /// Calls `visit` with the cycle and the content of each event of one type.
  template <typename What, typename Visit>
  void each(const Visit& visit) const {
    for (const sim::TraceEvent& event : events) {
      if (const auto* what = std::get_if<What>(&event.what)) visit(event.cycle, *what);
    }
  }
};

}  // namespace atomesh::test
