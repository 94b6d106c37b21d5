// Which allocation each byte of a program's heap belongs to.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::sim {

/// A block stays until another one overlaps it. So a conflict between a reader of a block and the
/// transaction that frees it is still put down to that block.
class HeapBlocks {
 public:
  struct Block {
    tb::Address start = 0;
    tb::Address end = 0;
    tb::Address caller = 0;  ///< The PC of the call that allocated it.

    bool operator==(const Block&) const = default;
  };

  /// `depth` is the core's nesting depth: for begin() and roll_back(), that outside the level.
  void add(tb::CoreId core, unsigned depth, const Block& block);
  void begin(tb::CoreId core, unsigned depth);
  /// Brings back the blocks that the level's allocations had replaced.
  void roll_back(tb::CoreId core, unsigned depth);

  [[nodiscard]] std::optional<Block> holding(tb::Address address) const;

  /// For checkpoint.cpp, outside any transaction.
  template <typename Archive>
  void serialize(Archive& archive) {
    archive(blocks_);
  }

 private:
  struct Replacement {
    Block added;
    std::vector<Block> removed;
  };

  struct Journal {
    std::vector<Replacement> replacements;
    std::vector<std::size_t> levels;  ///< The number of replacements at each level's `begin`.
  };

  /// Returns the blocks that it overlapped, which are removed.
  std::vector<Block> insert(const Block& block);

  std::map<tb::Address, Block> blocks_;  ///< By their ends.
  std::map<tb::CoreId, Journal> journals_;
};

}  // namespace atomesh::sim
