// What a running model needs of the program: a context, and the words of its banks.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/model/glue/abi.hpp"
#include "sim/model/simulation.hpp"

namespace atomesh::sim {

/// An array of words that are 0, and take no room, until written.
class SparseWords {
 public:
  [[nodiscard]] std::uint32_t read(std::uint64_t index) const {
    const std::uint64_t page = index / kPageWords;
    return page < pages_.size() && pages_[page] ? (*pages_[page])[index % kPageWords] : 0;
  }

  void write(std::uint64_t index, std::uint32_t word) {
    const std::uint64_t page = index / kPageWords;
    if (word == read(index)) return;
    if (page >= pages_.size()) pages_.resize(page + 1);
    if (!pages_[page]) pages_[page] = std::make_unique<Page>();
    (*pages_[page])[index % kPageWords] = word;
  }

 private:
  static constexpr std::size_t kPageWords = 1024;
  using Page = std::array<std::uint32_t, kPageWords>;

  std::vector<std::unique_ptr<Page>> pages_;
};

class ModelHost {
 public:
  ModelHost(const abi::Runtime& runtime, unsigned banks, const StartOptions& options);

  /// For creating instances, which must go before this does.
  [[nodiscard]] void* context() const { return context_.get(); }

  /// Makes this the host of the models that this thread clocks from now on.
  void make_current();

  SparseWords& words(bool directory, unsigned bank) {
    return stores_[2 * bank + (directory ? 1 : 0)];
  }

 private:
  std::unique_ptr<void, void (*)(void*)> context_;
  std::vector<SparseWords> stores_;
};

}  // namespace atomesh::sim
