#include "sim/riscv/call_tracker.hpp"

#include <utility>

namespace atomesh::sim::riscv {

void CallTracker::call(Address pc, Address sp) {
  const Address parent = innermost_from(sp + 1);
  frames_[sp] = {.call = pc, .parent = parent > sp ? parent : 0};
  innermost_ = sp;
}

bool CallTracker::leave(Address sp) {
  Frame& frame = frames_[sp];
  innermost_ = frame.parent;
  return std::exchange(frame.allocates, false);
}

std::vector<Address> CallTracker::calls(Address sp) const {
  constexpr std::size_t kMostCalls = 16;
  std::vector<Address> calls;
  for (Address key = innermost_from(sp); key != 0 && calls.size() < kMostCalls;) {
    const Frame& frame = frames_.at(key);
    calls.push_back(frame.call);
    key = frame.parent;
  }
  return calls;
}

Address CallTracker::innermost_from(Address sp) const {
  Address key = innermost_;
  while (key != 0 && key < sp) key = frames_.at(key).parent;
  return key;
}

}  // namespace atomesh::sim::riscv
