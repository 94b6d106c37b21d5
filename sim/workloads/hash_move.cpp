// hash-move: composes two tables' own critical sections into one that moves a key between them.
#include "sim/workloads/hash_table.hpp"
#include "sim/workloads/makers.hpp"

namespace atomesh::sim::workloads {
namespace {

/// Every move adds 1 to the key's value. Odd values belong in one table, and even ones in the
/// other.
class HashMove : public Builtin {
 public:
  HashMove(Setup& setup, std::uint32_t buckets, std::uint32_t keys)
      : guard_(setup),
        values_(first_values(keys)),
        nodes_(setup.layout.records(keys, Table::kNodeWords)),
        odd_(setup.layout, guard_, buckets, nodes_, values_of_parity(1), 0),
        even_(setup.layout, guard_, buckets, nodes_, values_of_parity(0), (keys + 1) / 2) {}

  Task<> operate(Core& core) override {
    const Word key = core.random().below(nodes_.count);
    co_await guard_.section(core, odd_.lock(key), even_.lock(key), [&]() -> Task<> {
      bool moved = co_await move(core, key, odd_, even_);
      if (!moved) moved = co_await move(core, key, even_, odd_);
      core.check(moved, "key {} is in neither table", key);
    });
    ++values_[key];
  }

  Task<> verify(Core& core) override {
    const std::vector<Word> odd = values_of_parity(1);
    const std::vector<Word> even = values_of_parity(0);
    co_await odd_.verify(core, odd);
    co_await even_.verify(core, even);
  }

 private:
  static std::vector<Word> first_values(std::uint32_t keys) {
    std::vector<Word> values(keys);
    for (Word key = 0; key < keys; ++key) values[key] = key + 1;
    return values;
  }

  [[nodiscard]] std::vector<Word> values_of_parity(Word parity) const {
    std::vector<Word> values = values_;
    for (Word& value : values) value = value % 2 == parity ? value : 0;
    return values;
  }

  static Task<bool> move(Core& core, Word key, Table& from, Table& to) {
    Table::Entry entry = co_await from.remove(core, key);
    if (entry.node == 0) co_return false;
    ++entry.value;
    const bool inserted = co_await to.insert(core, key, entry);
    core.check(inserted, "key {} is in both tables", key);
    co_return true;
  }

  Guard guard_;
  std::vector<Word> values_;
  Array nodes_;
  Table odd_;
  Table even_;
};

}  // namespace

std::unique_ptr<Builtin> make_hash_move(Setup& setup) {
  const std::uint32_t buckets = setup.settings.number(
      "buckets", Table::default_buckets(setup.platform.cores) / 2, 1, kMaxRecords);
  const std::uint32_t keys = setup.settings.number("keys", 2 * buckets, 1, 2 * kMaxRecords);
  return std::make_unique<HashMove>(setup, buckets, keys);
}

}  // namespace atomesh::sim::workloads
