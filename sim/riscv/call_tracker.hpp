// The calls that are in progress on one RISC-V CPU, from the instructions that it retires.
#pragma once

#include <unordered_map>
#include <vector>

#include "sim/program/address_space.hpp"

namespace atomesh::sim::riscv {

/// A call is known by the caller's stack pointer, and not by its place in a list. So the calls stay
/// right across a switch of threads, a longjmp or an abort, none of which returns from them.
class CallTracker {
 public:
  void call(Address pc, Address sp);

  /// The function that was called last, or that it has jumped to, is the allocator.
  void mark_allocator(Address sp) { frames_[sp].allocates = true; }

  /// Whether it is the allocator that returns.
  bool leave(Address sp);

  [[nodiscard]] std::vector<Address> calls(Address sp) const;

 private:
  struct Frame {
    Address call = 0;
    Address parent = 0;  ///< The key of the call around it, which is higher; or 0.
    bool allocates = false;
  };

  /// The key of the innermost call whose caller's stack pointer is at least this; or 0.
  [[nodiscard]] Address innermost_from(Address sp) const;

  std::unordered_map<Address, Frame> frames_;
  Address innermost_ = 0;
};

}  // namespace atomesh::sim::riscv
