// A set of words of the workload's memory, at one bit each.
#pragma once

#include <cstdint>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::tb {

class WordSet {
 public:
  /// Adds the word that holds this byte.
  void insert(Address address) {
    if (address / kBlockBytes >= blocks_.size()) blocks_.resize(address / kBlockBytes + 1);
    blocks_[address / kBlockBytes] |= bit(address);
  }

  [[nodiscard]] bool contains(Address address) const {
    return address / kBlockBytes < blocks_.size() &&
           (blocks_[address / kBlockBytes] & bit(address)) != 0;
  }

  /// Calls `visit` with the address of each word, in rising order.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (Address block = 0; block < blocks_.size(); ++block) {
      Address address = block * kBlockBytes;
      for (std::uint64_t bits = blocks_[block]; bits != 0; bits >>= 1, address += 4) {
        if ((bits & 1) != 0) visit(address);
      }
    }
  }

 private:
  static constexpr Address kBlockBytes = 64 * 4;

  static std::uint64_t bit(Address address) { return std::uint64_t{1} << (address / 4 % 64); }

  std::vector<std::uint64_t> blocks_;
};

}  // namespace atomesh::tb
