// Notes where a program allocates each block of its heap. The program runs no instruction for this.
#pragma once

#include <unordered_map>
#include <vector>

#include "sim/program/heap_blocks.hpp"
#include "sim/program/line_table.hpp"

namespace atomesh::sim {

/// The CPUs report the calls of the allocator to it. `frame` is the caller's stack pointer, which
/// tells the calls of different threads apart.
class HeapTracker {
 public:
  HeapTracker(const Executable& executable, HeapBlocks& blocks);

  /// The function that every block comes from. Its first argument is the size.
  [[nodiscard]] const Span& allocator() const { return allocator_; }

  /// `calls` are those in progress, from the innermost on.
  void called(Address frame, Address size, const std::vector<Address>& calls);
  void returned(tb::CoreId core, unsigned depth, Address frame, Address block);

 private:
  struct Allocating {
    Address size = 0;
    Address caller = 0;
  };

  [[nodiscard]] Address allocating_call(const std::vector<Address>& calls);

  const Executable& executable_;
  HeapBlocks& blocks_;
  LineTable lines_;
  Span allocator_;
  std::unordered_map<Address, Allocating> allocating_;  ///< By their frames.
};

}  // namespace atomesh::sim
