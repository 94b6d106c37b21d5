// Notes where a program allocates each block of its heap. The program runs no instruction for this.
#pragma once

#include <unordered_map>

#include "sim/sparc/guest_process.hpp"
#include "sim/sparc/line_table.hpp"

namespace atomesh::sim::sparc {

/// Keeps Process::heap_blocks up to date, in place of any earlier tracker. It must last for as long
/// as the process runs.
class HeapTracker final : public Cpu::Observer {
 public:
  explicit HeapTracker(Process& process);

  void window_changed(const Cpu& cpu, bool saves) override;
  void beginning(const Cpu& cpu) override;
  void rolled_back(const Cpu& cpu) override;

 private:
  struct Allocating {
    Address size = 0;
    Address caller = 0;
  };

  [[nodiscard]] tb::CoreId core_of(const Cpu& cpu) const;
  [[nodiscard]] Address allocating_call(const Registers& registers);

  Process& process_;
  LineTable lines_;
  Span allocator_;
  /// The calls of the allocator that have not returned, by their callers' stack pointers.
  std::unordered_map<Address, Allocating> allocating_;
};

}  // namespace atomesh::sim::sparc
