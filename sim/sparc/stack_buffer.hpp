// Keeps an open child from publishing its thread's stack frames.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "sim/sparc/isa/cpu.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

/// Sits between a processor and its core port, and does nothing without open nesting.
///
/// Frames and spilled windows belong with the registers, which an ancestor's abort restores. So an
/// open child must not publish its stores to them, and those stores must not be refused for sharing
/// a line with an ancestor's. They are held here, and the port sees a load in their place. When the
/// child commits, those that are still above %sp become stores of its parent. A variable among them
/// is stored again after an ancestor's abort, so that it persists as if it had been published.
class StackBuffer {
 public:
  StackBuffer(Cpu& cpu, const tb::Platform& platform)
      : cpu_(cpu), open_levels_(platform.open_nesting ? platform.nesting_levels : 0) {}

  /// The request to send to the port for the processor's current request.
  const tb::Request& request() {
    return levels_.empty() ? cpu_.request() : request_in_transaction();
  }

  /// Whether hold() may be sent instead, after the port has responded with `error:open`. That is
  /// not allowed for another thread's data, nor for bytes that an ancestor has written.
  [[nodiscard]] bool may_hold() const;
  const tb::Request& hold();

  // Call these instead of the processor's functions of the same names.
  void complete(tb::Value value) { cpu_.complete(open_levels_ == 0 ? value : track(value)); }
  void roll_back(unsigned depth);

  /// The next of the stores that must reach the port before the processor goes on.
  std::optional<tb::Request> take_store();

 private:
  using Bytes = std::map<Address, std::uint8_t>;

  struct Level {
    bool open = false;
    Address first_sp = 0;
    Address highest_sp = 0;   ///< The frames above this are the same as at its `begin`.
    std::size_t changes = 0;  ///< Before its `begin`.
    std::uint64_t began = 0;  ///< By `clock_`.
    Bytes persistent;         ///< Held variables of its open descendants that have committed.
  };

  /// An undo record for a held byte.
  struct Change {
    Address address = 0;
    std::optional<std::uint8_t> before;
    bool is_variable = false;
  };

  /// The transaction's first write of a byte in a live frame. A compiler uses such bytes as
  /// temporaries, and reuses them once it has read them back.
  struct Write {
    std::uint64_t when = 0;
    bool read_back = false;
  };

  const tb::Request& request_in_transaction();
  tb::Value track(tb::Value value);
  tb::Value access(const tb::Request& request, tb::Value value);
  void read(Address address);
  void write(Address address, std::uint8_t value);
  void change(Address address, std::uint8_t value, bool is_variable);
  void begin_level(bool asks_open);
  void end_level();
  void follow_stack_pointer();
  void forget_writes(const Level& level);
  void store(const Bytes& bytes);

  [[nodiscard]] const Level* open_child() const;
  [[nodiscard]] bool is_in_save_area(Address address) const;
  [[nodiscard]] bool would_outlive_its_frame(Address address) const;
  [[nodiscard]] Address sp() const { return cpu_.registers().r[Registers::kStackPointer]; }

  Cpu& cpu_;
  unsigned open_levels_;  ///< A `begin` at this depth or a greater one is never open.
  std::vector<Level> levels_;
  Bytes held_;
  std::vector<Change> changes_;
  std::map<Address, Write> writes_;
  std::uint64_t clock_ = 0;  ///< Counts the levels that have begun.
  std::deque<tb::Request> stores_;
  tb::Request substitute_load_;
  bool holding_ = false;  ///< Whether the processor's current request is held.
};

}  // namespace atomesh::sim::sparc
