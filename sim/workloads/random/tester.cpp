// random: every kind of request, in and out of transactions, for the checker to judge.
#include "sim/workloads/makers.hpp"
#include "sim/workloads/random/pool.hpp"
#include "sim/workloads/random/witnesses.hpp"

namespace atomesh::sim::workloads {
namespace {

using Changes = Witnesses::Changes;

class Tester : public Builtin {
 public:
  explicit Tester(Setup& setup)
      : guard_(setup),
        ops_(setup.ops),
        line_bytes_(setup.platform.line_bytes),
        log_bytes_(setup.platform.log_bytes),
        nesting_levels_(setup.platform.nesting_levels),
        open_nesting_(setup.platform.open_nesting),
        transactions_(setup.settings.number("transactions", 30, 0, 100)),
        explicit_aborts_(setup.settings.number("aborts", 10, 0, 90)),
        short_logs_(setup.settings.number("short-logs", 3, 0, 100)),
        longest_(setup.settings.number("longest", kLongLogBytes / (line_bytes_ + 4), 1, 100'000)),
        footprints_(setup.platform),
        witnesses_(setup, guard_, footprints_),
        pool_(
            setup,
            setup.settings.number("lines", std::max(12U, 2 * setup.platform.cores), 1, kMaxRecords),
            longest_) {}

  [[nodiscard]] std::uint64_t progress(const Core& core) const override { return core.requests(); }

  Task<> operate(Core& core) override {
    core.send_junk();
    footprints_.go_back(core, {});
    Changes changes = witnesses_.no_changes(core.random());
    if (!guard_.transactional() || !core.random().percent(transactions_)) {
      changes = co_await step(core, changes, true);
    } else if (core.random().percent(short_logs_)) {
      changes = co_await short_of_log(core, changes);
    } else {
      changes = co_await transaction(core, changes);
    }
    witnesses_.record(core, changes);
  }

  Task<> verify(Core& core) override { return witnesses_.verify(core); }

 private:
  /// A long transaction logs about this much at most: three times what stays on chip by default.
  static constexpr unsigned kLongLogBytes = 3072;

  /// What is left to an attempt.
  struct Allowance {
    unsigned steps = 1;
    bool may_store = false;
    bool on_trail = false;
    bool set_back = false;  ///< It may be in serial mode, and so may become irrevocable.
    bool ends_itself = false;
  };

  /// Where children abort alone, there are more of them, in longer transactions.
  [[nodiscard]] bool nests() const { return nesting_levels_ > 1; }
  [[nodiscard]] unsigned deepest() const { return std::max(4U, nesting_levels_ + 2); }

  /// Each retry makes new choices, and fewer, so that a long transaction cannot starve.
  Task<Changes> transaction(Core& core, Changes changes) {
    RandomGenerator& rng = core.random();
    const bool is_long = rng.percent(3);
    const bool read_only = rng.percent(20);
    const unsigned wanted =
        is_long ? longest_ - rng.below(longest_ / 2) : rng.below(nests() ? 4 * deepest() : 7);
    auto steps = static_cast<unsigned>(std::min<std::uint64_t>(wanted, ops_ - core.requests()));
    Allowance allowance;
    const std::uint64_t setbacks = core.setbacks();
    co_return co_await atomically(core, [&] {
      allowance = {.steps = steps,
                   .may_store = !read_only,
                   .on_trail = is_long,
                   .set_back = core.setbacks() != setbacks};
      allowance.ends_itself = rng.percent(explicit_aborts_);
      footprints_.go_back(core, {});
      steps -= steps / 2;
      return level(core, changes, allowance, 1);
    });
  }

  /// The same with a log of two entries at most, which it may well overrun.
  Task<Changes> short_of_log(Core& core, Changes changes) {
    RandomGenerator& rng = core.random();
    // An entry is an address, with or without the line's old words.
    const unsigned entry = rng.percent(50) ? 4 : 4 + line_bytes_;
    const unsigned bytes = std::min(entry * rng.below(3), log_bytes_);
    co_await core.request({.op = Op::LogSize, .value = bytes});
    changes = co_await transaction(core, changes);
    co_await core.request({.op = Op::LogSize, .value = log_bytes_});
    co_return changes;
  }

  Task<Changes> level(Core& core, Changes changes, Allowance& allowance, unsigned depth) {
    RandomGenerator& rng = core.random();
    while (allowance.steps > 0) {
      --allowance.steps;
      if (allowance.on_trail && rng.percent(95)) {
        const bool stores = allowance.may_store && rng.percent(90);
        co_await access(core, pool_.trail_line(core.id(), allowance.steps), stores);
      } else if (depth < deepest() && rng.percent(nests() ? 30 : 10)) {
        changes = co_await child(core, changes, allowance, depth + 1);
      } else {
        changes = co_await step(core, changes, allowance.may_store);
      }
      if (depth == 1 || !rng.percent(allowance.on_trail && nests() ? 5 : 30)) continue;
      if (nests() && rng.percent(explicit_aborts_)) {
        co_await core.give_up(Op::Abort, allowance.set_back);
      }
      co_return changes;
    }
    if (std::exchange(allowance.ends_itself, false)) {
      const Op op = rng.percent(50) ? Op::Abort : Op::Cancel;
      co_await core.give_up(op, allowance.set_back);
    }
    co_return changes;
  }

  /// A retry has only the steps that are left. The open child of an irrevocable transaction merges,
  /// but that can no longer abort, so its changes are final either way.
  Task<Changes> child(Core& core, Changes changes, Allowance& allowance, unsigned depth) {
    const Op begin = core.random().percent(open_nesting_ ? 40 : 25) ? Op::BeginOpen : Op::Begin;
    const bool open = open_nesting_ && begin == Op::BeginOpen && depth <= nesting_levels_;
    const Footprints::Mark mark = footprints_.mark(core);
    const auto body = [&] {
      footprints_.go_back(core, open ? mark.opened() : mark);
      return level(core, changes, allowance, depth);
    };
    const Changes after = co_await atomically(core, body, begin);
    if (!open) co_return after;
    witnesses_.record(core, after.since(changes));
    footprints_.go_back(core, mark);
    co_return changes;
  }

  Task<Changes> step(Core& core, Changes changes, bool may_store) {
    RandomGenerator& rng = core.random();
    const unsigned roll = rng.below(100);
    if (roll < 12) {
      changes = co_await witnesses_.visit(core, changes, fresh_word(), may_store);
    } else if (roll < 18) {
      const unsigned limit = rng.percent(90) ? 16 : 400;
      co_await core.pause(rng.below(limit));
    } else if (roll < 23) {
      const Op op = guard_.transactional() && rng.percent(50) ? Op::Validate : Op::Membar;
      co_await core.control(op);
    } else {
      const bool stores = may_store && rng.percent(55);
      co_await access(core, pool_.any_line(rng), stores);
    }
    co_return changes;
  }

  /// Keeps to one place in the line.
  Task<> access(Core& core, Address line, bool stores) {
    RandomGenerator& rng = core.random();
    // Half of the accesses keep to the first bytes, so that long lines see true sharing too.
    const unsigned reach = rng.percent(50) ? std::min(line_bytes_, 8U) : line_bytes_;
    const Address byte = line + rng.below(reach);
    stores = stores && footprints_.claim(core, line);
    if (stores && rng.percent(40)) return atomic(core, byte);
    return load_or_store(core, byte, stores);
  }

  Task<> load_or_store(Core& core, Address byte, bool stores) {
    RandomGenerator& rng = core.random();
    const unsigned wanted = rng.percent(40) ? 4 : 1U << rng.below(4);
    const auto size = static_cast<std::uint8_t>(std::min(wanted, line_bytes_));
    const Address address = byte / size * size;
    if (!stores) {
      co_await core.load(address, size);
      co_return;
    }
    const tb::Value high = fresh_word();
    co_await core.store(address, (high << 32 | fresh_word()) >> (64 - 8 * size), size);
    // Most stores are blind. Some are overwritten, or read back, perhaps from the write buffer and
    // only in part.
    while (rng.percent(25)) co_await load_or_store(core, byte, rng.percent(40));
  }

  Task<> atomic(Core& core, Address byte) {
    RandomGenerator& rng = core.random();
    const Address word = byte / 4 * 4;
    const unsigned kind = rng.below(7);
    if (kind == 0) {
      co_await core.swap(word, fresh_word());
    } else if (kind == 1) {
      co_await core.ldstub(byte);
    } else if (kind == 2) {
      co_await core.fetch_add(word, fresh_word());
    } else if (kind < 5) {
      Word expected = 0;
      if (rng.percent(80)) expected = co_await core.load(word);
      co_await core.cas(word, expected, fresh_word());
    } else {
      // At times there is no reservation, or one for the next word, or an eviction or a
      // `begin` in between.
      const Address reserved = rng.percent(90) ? word : word ^ (4 % line_bytes_);
      if (rng.percent(90)) co_await core.load_linked(reserved);
      if (rng.percent(20)) co_await core.load(pool_.hot_line(rng));
      if (rng.percent(20)) co_await core.pause(rng.below(50));
      const auto store = [&]() -> Task<> { co_await core.store_conditional(word, fresh_word()); };
      Task<> task = guard_.transactional() && rng.percent(20) ? atomically(core, store) : store();
      co_await task;
    }
  }

  /// A count, scrambled one to one, so that every byte varies and a sum of two is not a third.
  Word fresh_word() {
    const Word spread = ++words_made_ * 0x9e3779b1U;
    return spread ^ (spread >> 15);
  }

  Guard guard_;
  std::uint32_t ops_;
  unsigned line_bytes_;
  unsigned log_bytes_;
  unsigned nesting_levels_;
  bool open_nesting_;
  unsigned transactions_;
  unsigned explicit_aborts_;
  unsigned short_logs_;
  unsigned longest_;
  Footprints footprints_;
  Witnesses witnesses_;
  Pool pool_;
  Word words_made_ = 0;
};

}  // namespace

std::unique_ptr<Builtin> make_random(Setup& setup) { return std::make_unique<Tester>(setup); }

}  // namespace atomesh::sim::workloads
