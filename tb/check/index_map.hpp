// Numbers 32-bit keys 0, 1, 2 and so on, in the order in which they first appear.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace atomesh::tb::check {

/// A flat hash table. std::unordered_map would allocate for each key of each transaction.
class IndexMap {
 public:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  [[nodiscard]] std::uint32_t find(std::uint32_t key) const { return slots_[place(key)].index; }

  /// The key's number: for a new key, the count of those before it.
  std::uint32_t insert(std::uint32_t key) {
    Slot& slot = slots_[place(key)];
    if (slot.index != kAbsent) return slot.index;
    slot = {key, size_++};
    if (size_ > slots_.size() / 2) grow();
    return size_ - 1;
  }

  /// Takes time in proportion to the keys held, and not to the most ever held.
  void clear() {
    if (slots_.size() > 8 * std::max<std::size_t>(size_, kFewestSlots)) slots_.resize(kFewestSlots);
    std::fill(slots_.begin(), slots_.end(), Slot{});
    size_ = 0;
  }

 private:
  static constexpr std::size_t kFewestSlots = 16;

  struct Slot {
    std::uint32_t key = 0;
    std::uint32_t index = kAbsent;
  };

  [[nodiscard]] std::size_t place(std::uint32_t key) const {
    // Two rounds, because one leaves addresses with some strides in long runs.
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    std::uint64_t hash = key * kGolden;
    hash = (hash ^ (hash >> 32)) * kGolden;
    const std::size_t last = slots_.size() - 1;
    std::size_t at = (hash >> 32) & last;
    while (slots_[at].index != kAbsent && slots_[at].key != key) at = (at + 1) & last;
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.index != kAbsent) slots_[place(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kFewestSlots);
  std::uint32_t size_ = 0;
};

}  // namespace atomesh::tb::check
