#include "sim/workloads/hash_table.hpp"

namespace atomesh::sim::workloads {
namespace {

// The words of a node.
constexpr Address kKey = 0;
constexpr Address kValue = 4;
constexpr Address kNext = 8;

}  // namespace

Table::Table(Layout& layout, Guard& guard, std::uint32_t buckets, Array nodes,
             std::span<const Word> values, std::uint32_t first_node)
    : guard_(guard),
      buckets_(layout.records(buckets, 1 + kLockWords)),
      nodes_(nodes),
      written_(buckets) {
  for (Word bucket = 0; bucket < buckets; ++bucket) {
    Address link = head(bucket);
    for (Word key = bucket; key < values.size(); key += buckets) {
      if (values[key] == 0) continue;
      const Address node = nodes[first_node++];
      layout.initialize(link, node);
      layout.initialize(node + kKey, key);
      layout.initialize(node + kValue, values[key]);
      link = node + kNext;
    }
  }
}

// Nodes are reused in other buckets, so an attempt that saw an inconsistent table would soon break
// one of these checks.
Task<Table::Position> Table::seek(Core& core, Word key) const {
  Address link = head(key);
  for (Word least = 0;;) {
    const Address node = co_await core.load(link);
    if (node == 0) co_return {link, node, false};
    core.check(nodes_.holds(node), "the link at {:#x} is {:#x}, which is not a node", link, node);
    const Word found = co_await core.load(node + kKey);
    core.check(found >= least && head(found) == head(key),
               "key {} at {:#x} is out of order or in the wrong bucket", found, node);
    if (found >= key) co_return {link, node, found == key};
    least = found + 1;
    link = node + kNext;
  }
}

Core::Step Table::relink(Core& core, Word key, Address link, Address node) {
  written_[key % buckets_.count] = true;
  return core.store(link, node);
}

Task<Word> Table::lookup(Core& core, Word key) {
  return guard_.section(core, lock(key), [this, &core, key]() -> Task<Word> {
    const Position at = co_await seek(core, key);
    if (!at.found) co_return 0;
    co_return co_await core.load(at.node + kValue);
  });
}

Task<bool> Table::insert(Core& core, Word key, Entry entry) {
  return guard_.section(core, lock(key), [this, &core, key, entry]() -> Task<bool> {
    const Position at = co_await seek(core, key);
    if (at.found) co_return false;
    co_await core.store(entry.node + kKey, key);
    co_await core.store(entry.node + kValue, entry.value);
    co_await core.store(entry.node + kNext, at.node);
    co_await relink(core, key, at.link, entry.node);
    co_return true;
  });
}

Task<Table::Entry> Table::remove(Core& core, Word key) {
  return guard_.section(core, lock(key), [this, &core, key]() -> Task<Entry> {
    const Position at = co_await seek(core, key);
    if (!at.found) co_return {};
    const Word value = co_await core.load(at.node + kValue);
    const Address next = co_await core.load(at.node + kNext);
    co_await relink(core, key, at.link, next);
    co_return {at.node, value};
  });
}

Task<> Table::verify(Core& core, std::span<const Word> values) const {
  for (Word bucket = 0; bucket < buckets_.count; ++bucket) {
    if (!written_[bucket]) continue;
    Address link = head(bucket);
    for (Word key = bucket; key < values.size(); key += buckets_.count) {
      if (values[key] == 0) continue;
      const Address node = co_await core.load(link);
      core.check(nodes_.holds(node), "key {} is missing: the link at {:#x} is {:#x}", key, link,
                 node);
      co_await core.expect("the key", node + kKey, key);
      co_await core.expect("the value", node + kValue, values[key]);
      link = node + kNext;
    }
    co_await core.expect("the bucket's last link", link, 0);
  }
}

}  // namespace atomesh::sim::workloads
