// A hash table in simulated memory. Each bucket is a sorted list, with a lock of its own.
#pragma once

#include <span>
#include <vector>

#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {

/// Each operation is a critical section. Values are never 0, which stands for an absent key.
class Table {
 public:
  static constexpr unsigned kNodeWords = 3;

  /// Enough buckets that cores seldom conflict, while 1024 of them still fit the default memory.
  static std::uint32_t default_buckets(unsigned cores) { return std::clamp(8 * cores, 64U, 4096U); }

  /// Starts with `values`, indexed by key, in the `nodes` from `first_node` on.
  Table(Layout& layout, Guard& guard, std::uint32_t buckets, Array nodes,
        std::span<const Word> values, std::uint32_t first_node);

  struct Entry {
    Address node = 0;
    Word value = 0;
  };

  [[nodiscard]] Address lock(Word key) const { return head(key) + 4; }

  Task<Word> lookup(Core& core, Word key);
  /// False, with the node unused, if the key is there already.
  Task<bool> insert(Core& core, Word key, Entry entry);
  /// The caller now owns the node. Gives an empty entry if the key is absent.
  Task<Entry> remove(Core& core, Word key);

  /// Checks that the table holds exactly `values`. It skips the buckets that no attempt has written
  /// to, so that a short run on a large table has a short check.
  Task<> verify(Core& core, std::span<const Word> values) const;

 private:
  /// `link` is the word that points to `node`: the first whose key is not below the one sought.
  struct Position {
    Address link = 0;
    Address node = 0;
    bool found = false;
  };

  [[nodiscard]] Address head(Word key) const { return buckets_[key % buckets_.count]; }
  Task<Position> seek(Core& core, Word key) const;
  Core::Step relink(Core& core, Word key, Address link, Address node);

  Guard& guard_;
  Array buckets_;
  Array nodes_;
  std::vector<bool> written_;
};

}  // namespace atomesh::sim::workloads
