// Allocates the simulated memory, and collects its initial contents.
#pragma once

#include <vector>

#include "tb/program.hpp"

namespace atomesh::sim::workloads {

/// Equal records, one after another.
struct Array {
  tb::Address start = 0;
  tb::Address stride = 0;
  std::uint32_t count = 0;

  tb::Address operator[](std::uint32_t index) const { return start + index * stride; }
  [[nodiscard]] bool holds(tb::Address record) const {
    return (record - start) % stride == 0 && (record - start) / stride < count;
  }
};

/// Never allocates address 0, which is the null pointer. It may allocate beyond the end of memory:
/// the caller checks bytes_needed() afterwards, so that its error can state the total.
class Layout {
 public:
  explicit Layout(const tb::Platform& platform)
      : line_bytes_(platform.line_bytes), memory_bytes_(platform.memory_bytes), top_(line_bytes_) {}

  /// No two records share a line.
  Array records(std::uint32_t count, unsigned words) {
    const tb::Address stride = (4 * words + line_bytes_ - 1) / line_bytes_ * line_bytes_;
    const Array array{static_cast<tb::Address>(top_), stride, count};
    top_ += std::uint64_t{stride} * count;
    return array;
  }

  tb::Address record(unsigned words) { return records(1, words).start; }

  /// All the lines that are left, and at least `least`.
  Array remaining_lines(std::uint32_t least) {
    const std::uint64_t left = top_ < memory_bytes_ ? (memory_bytes_ - top_) / line_bytes_ : 0;
    return records(left > least ? static_cast<std::uint32_t>(left) : least, 1);
  }

  /// At most once for each word. Memory starts at 0.
  void initialize(tb::Address address, tb::Word value) {
    if (value != 0) words_.push_back({address, value});
  }

  [[nodiscard]] std::uint64_t bytes_needed() const { return top_; }
  [[nodiscard]] const std::vector<tb::InitialWord>& words() const { return words_; }

 private:
  tb::Address line_bytes_;
  tb::Address memory_bytes_;
  std::uint64_t top_;
  std::vector<tb::InitialWord> words_;
};

}  // namespace atomesh::sim::workloads
