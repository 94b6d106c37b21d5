// hash-table and linked-list: lookups, inserts and removals. The list is a table of one bucket.
#include "sim/workloads/hash_table.hpp"
#include "sim/workloads/makers.hpp"

namespace atomesh::sim::workloads {
namespace {

class Dictionary : public Builtin {
 public:
  Dictionary(Setup& setup, std::uint32_t buckets, std::uint32_t default_keys)
      : guard_(setup),
        updates_(setup.settings.number("updates", 40, 0, 100)),
        values_(half_filled(setup.settings.number("keys", default_keys, 1, 2 * kMaxRecords),
                            setup.rng)),
        spares_(setup.platform.cores),
        nodes_(setup.layout.records(kFirstSpares * setup.platform.cores + keys() / 2,
                                    Table::kNodeWords)),
        table_(setup.layout, guard_, buckets, nodes_, values_,
               kFirstSpares * setup.platform.cores) {
    for (unsigned node = 0; node < kFirstSpares * setup.platform.cores; ++node) {
      spares_[node / kFirstSpares].push_back(nodes_[node]);
    }
  }

  Task<> operate(Core& core) override {
    const Word key = core.random().below(keys());
    if (!core.random().percent(updates_)) return lookup(core, key);
    // The more spare nodes a core has, the likelier it is to insert: its pool stays bounded.
    if (core.random().below(2 * kFirstSpares) < spares_[core.id()].size()) return insert(core, key);
    return remove(core, key);
  }

  Task<> verify(Core& core) override { return table_.verify(core, values_); }

 private:
  static constexpr unsigned kFirstSpares = 2;

  /// One key of every two.
  static std::vector<Word> half_filled(std::uint32_t keys, RandomGenerator& rng) {
    std::vector<Word> values(keys);
    for (Word pair = 0; pair < keys / 2; ++pair) {
      const Word key = 2 * pair + rng.below(2);
      values[key] = rng.nonzero_word();
    }
    return values;
  }

  [[nodiscard]] std::uint32_t keys() const { return static_cast<std::uint32_t>(values_.size()); }

  Task<> lookup(Core& core, Word key) { co_await table_.lookup(core, key); }

  Task<> insert(Core& core, Word key) {
    std::vector<Address>& spares = spares_[core.id()];
    const Table::Entry entry{spares.back(), core.random().nonzero_word()};
    const bool inserted = co_await table_.insert(core, key, entry);
    if (!inserted) co_return;
    spares.pop_back();
    values_[key] += entry.value;
  }

  Task<> remove(Core& core, Word key) {
    const Table::Entry entry = co_await table_.remove(core, key);
    if (entry.node == 0) co_return;
    spares_[core.id()].push_back(entry.node);
    values_[key] -= entry.value;
  }

  Guard guard_;
  unsigned updates_;
  /// By key: all the values inserted, less all those removed. Unlike the last value, this sum
  /// reveals a lost or doubled operation, and does not depend on the order of the cores.
  std::vector<Word> values_;
  std::vector<std::vector<Address>> spares_;  ///< By core.
  Array nodes_;
  Table table_;
};

}  // namespace

std::unique_ptr<Builtin> make_hash_table(Setup& setup) {
  const std::uint32_t buckets = setup.settings.number(
      "buckets", Table::default_buckets(setup.platform.cores), 1, kMaxRecords);
  return std::make_unique<Dictionary>(setup, buckets, 2 * buckets);
}

std::unique_ptr<Builtin> make_linked_list(Setup& setup) {
  return std::make_unique<Dictionary>(setup, 1, 32);
}

}  // namespace atomesh::sim::workloads
