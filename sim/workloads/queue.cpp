// queue: all cores add to and take from one ring buffer.
#include <bit>

#include "sim/workloads/makers.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

/// Head and tail count items, and never go back. A free slot holds 0.
class Queue : public Builtin {
 public:
  explicit Queue(Setup& setup)
      : guard_(setup),
        head_(setup.layout.record(1)),
        tail_(setup.layout.record(1)),
        lock_(setup.layout.record(kLockWords)),
        slots_(setup.layout.records(setup.settings.number("capacity", 16, 1, kMaxRecords), 1)) {
    if (!std::has_single_bit(slots_.count)) {
      setup.settings.refuse("capacity", "queue takes a power of two");
    }
  }

  Task<> operate(Core& core) override { return core.random().percent(50) ? add(core) : take(core); }

  Task<> verify(Core& core) override {
    co_await core.expect("the head", head_, taken_);
    co_await core.expect("the tail", tail_, added_);
    std::uint64_t left = 0;
    for (Word position = taken_; position != added_; ++position) {
      const Word value = co_await core.load(slot(position));
      left += Item{position, value}.fingerprint();
    }
    core.check(left == queued_sum_, "the items that came out are not those that went in, in order");
    for (Word position = added_; position != taken_ + slots_.count; ++position) {
      co_await core.expect("the free slot", slot(position), 0);
    }
  }

 private:
  struct Item {
    Word position = 0;
    Word value = 0;  ///< 0 if the queue was full or empty.

    [[nodiscard]] std::uint64_t fingerprint() const {
      return RandomGenerator(position, value).bits();
    }
  };

  struct Ends {
    Word head = 0;
    Word tail = 0;
  };

  [[nodiscard]] Address slot(Word position) const { return slots_[position % slots_.count]; }

  Task<Ends> read_ends(Core& core) const {
    const Word head = co_await core.load(head_);
    const Word tail = co_await core.load(tail_);
    core.check(tail - head <= slots_.count, "head {} and tail {} do not fit {} slots", head, tail,
               slots_.count);
    co_return {head, tail};
  }

  Task<> add(Core& core) {
    const Word value = core.random().nonzero_word();
    const Item item = co_await guard_.section(core, lock_, [&]() -> Task<Item> {
      const Ends ends = co_await read_ends(core);
      if (ends.tail - ends.head == slots_.count) co_return {};
      co_await core.expect("the free slot", slot(ends.tail), 0);
      co_await core.store(slot(ends.tail), value);
      co_await core.store(tail_, ends.tail + 1);
      co_return {ends.tail, value};
    });
    if (item.value == 0) co_return;
    ++added_;
    queued_sum_ += item.fingerprint();
  }

  Task<> take(Core& core) {
    const Item item = co_await guard_.section(core, lock_, [&]() -> Task<Item> {
      const Ends ends = co_await read_ends(core);
      if (ends.head == ends.tail) co_return {};
      const Word value = co_await core.load(slot(ends.head));
      core.check(value != 0, "item {} is missing from its slot", ends.head);
      co_await core.store(slot(ends.head), 0);
      co_await core.store(head_, ends.head + 1);
      co_return {ends.head, value};
    });
    if (item.value == 0) co_return;
    ++taken_;
    queued_sum_ -= item.fingerprint();
  }

  Guard guard_;
  Address head_;
  Address tail_;
  Address lock_;
  Array slots_;
  Word added_ = 0;
  Word taken_ = 0;
  std::uint64_t queued_sum_ = 0;  ///< The sum of the fingerprints of the items in the queue.
};

}  // namespace

std::unique_ptr<Builtin> make_queue(Setup& setup) { return std::make_unique<Queue>(setup); }

}  // namespace atomesh::sim::workloads
