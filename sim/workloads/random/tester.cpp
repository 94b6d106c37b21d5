// random: every kind of request, in and out of transactions, for the history checker to verify.
#include "sim/workloads/makers.hpp"
#include "sim/workloads/random/invariants.hpp"
#include "sim/workloads/random/pool.hpp"
#include "sim/workloads/random/staged_conflicts.hpp"

namespace atomesh::sim::workloads {
namespace {

using Changes = Invariants::Changes;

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
        releases_(setup.settings.number("releases", 0, 0, 100)),
        longest_(setup.settings.number("longest", kLongLogBytes / (line_bytes_ + 4), 1, 100'000)),
        footprints_(setup.platform),
        invariants_(setup, guard_, footprints_),
        pool_(
            setup,
            setup.settings.number("lines", std::max(12U, 2 * setup.platform.cores), 1, kMaxRecords),
            longest_),
        staged_(setup.platform, staging_rates(setup.settings), pool_, fresh_word_) {}

  [[nodiscard]] std::uint64_t progress(const Core& core) const override { return core.requests(); }

  Task<> operate(Core& core) override {
    core.send_junk();
    const std::uint64_t before = core.requests();
    Task<> operation = staged_.is_due() ? staged_.take_part(core) : free_operation(core);
    co_await operation;
    staged_.count(core, core.requests() - before, core.requests() >= ops_);
  }

  Task<> verify(Core& core) override { return invariants_.verify(core); }

 private:
  /// A long transaction logs about this much at most: three times what stays on chip by default.
  static constexpr unsigned kLongLogBytes = 3072;

  /// What one attempt at a transaction may still do.
  struct AttemptState {
    unsigned steps = 1;
    bool may_store = false;
    bool is_long = false;
    bool was_aborted = false;  ///< It may be in serial mode, and so may become irrevocable.
    bool ends_itself = false;
  };

  /// If children can abort alone, the tester makes more of them, in longer transactions.
  [[nodiscard]] bool nests() const { return nesting_levels_ > 1; }
  [[nodiscard]] unsigned deepest() const { return std::max(4U, nesting_levels_ + 2); }

  [[nodiscard]] StagedConflicts::Rates staging_rates(Settings& settings) const {
    const unsigned period = settings.number("stage-every", 1000, 0, 1'000'000'000);
    const bool has_transactions = guard_.transactional() && transactions_ > 0;
    return {has_transactions ? period : 0, explicit_aborts_, releases_};
  }

  Task<> free_operation(Core& core) {
    footprints_.restore(core, {});
    Changes changes = invariants_.no_changes(core.random());
    if (!guard_.transactional() || !core.random().percent(transactions_)) {
      changes = co_await step(core, changes, true);
    } else if (core.random().percent(short_logs_)) {
      changes = co_await with_short_log(core, changes);
    } else {
      changes = co_await transaction(core, changes);
    }
    invariants_.record(core, changes);
  }

  /// Each retry makes new choices, and fewer, so that a long transaction cannot starve.
  Task<Changes> transaction(Core& core, Changes changes) {
    RandomGenerator& rng = core.random();
    const bool is_long = rng.percent(3);
    const bool read_only = rng.percent(20);
    const unsigned wanted =
        is_long ? longest_ - rng.below(longest_ / 2) : rng.below(nests() ? 4 * deepest() : 7);
    auto steps = static_cast<unsigned>(std::min<std::uint64_t>(wanted, ops_ - core.requests()));
    AttemptState attempt;
    const std::uint64_t forced_aborts = core.forced_aborts();
    co_return co_await atomically(core, [&] {
      attempt = {.steps = steps,
                 .may_store = !read_only,
                 .is_long = is_long,
                 .was_aborted = core.forced_aborts() != forced_aborts};
      attempt.ends_itself = rng.percent(explicit_aborts_);
      footprints_.restore(core, {});
      steps -= steps / 2;
      return level(core, changes, attempt, 1);
    });
  }

  /// The same with a log of two entries at most, which it may well overrun.
  Task<Changes> with_short_log(Core& core, Changes changes) {
    RandomGenerator& rng = core.random();
    // An entry is an address, with or without the line's old words.
    const unsigned entry = rng.percent(50) ? 4 : 4 + line_bytes_;
    const unsigned bytes = std::min(entry * rng.below(3), log_bytes_);
    co_await core.request({.op = Op::LogSize, .value = bytes});
    changes = co_await transaction(core, changes);
    co_await core.request({.op = Op::LogSize, .value = log_bytes_});
    co_return changes;
  }

  Task<Changes> level(Core& core, Changes changes, AttemptState& attempt, unsigned depth) {
    RandomGenerator& rng = core.random();
    while (attempt.steps > 0) {
      --attempt.steps;
      if (attempt.is_long && rng.percent(95)) {
        const bool stores = attempt.may_store && rng.percent(90);
        co_await access(core, pool_.private_line(core.id(), attempt.steps), stores);
      } else if (depth < deepest() && rng.percent(nests() ? 30 : 10)) {
        changes = co_await child(core, changes, attempt, depth + 1);
      } else {
        changes = co_await step(core, changes, attempt.may_store);
      }
      if (depth == 1 || !rng.percent(attempt.is_long && nests() ? 5 : 30)) continue;
      if (nests() && rng.percent(explicit_aborts_)) {
        co_await core.abort_or_cancel(Op::Abort, attempt.was_aborted);
      }
      co_return changes;
    }
    if (std::exchange(attempt.ends_itself, false)) {
      const Op op = rng.percent(50) ? Op::Abort : Op::Cancel;
      co_await core.abort_or_cancel(op, attempt.was_aborted);
    }
    co_return changes;
  }

  /// A retry has only the steps that are left. The open child of an irrevocable transaction merges,
  /// but that can no longer abort, so its changes are final either way.
  Task<Changes> child(Core& core, Changes changes, AttemptState& attempt, unsigned depth) {
    const Op begin = core.random().percent(open_nesting_ ? 40 : 25) ? Op::BeginOpen : Op::Begin;
    const bool open = open_nesting_ && begin == Op::BeginOpen && depth <= nesting_levels_;
    const Footprints::Checkpoint checkpoint = footprints_.checkpoint(core);
    const auto body = [&] {
      footprints_.restore(core, open ? checkpoint.opened() : checkpoint);
      return level(core, changes, attempt, depth);
    };
    const Changes after = co_await atomically(core, body, begin);
    if (!open) co_return after;
    invariants_.record(core, after.since(changes));
    footprints_.restore(core, checkpoint);
    co_return changes;
  }

  Task<Changes> step(Core& core, Changes changes, bool may_store) {
    RandomGenerator& rng = core.random();
    const unsigned roll = rng.below(100);
    if (roll < 12) {
      changes = co_await invariants_.access(core, changes, fresh_word_(), may_store);
    } else if (roll < 18) {
      const unsigned limit = rng.percent(90) ? 16 : 400;
      co_await core.pause(rng.below(limit));
    } else if (roll < 23) {
      const Op op = guard_.transactional() && rng.percent(50) ? Op::Validate : Op::Membar;
      co_await core.control(op);
    } else {
      const bool stores = may_store && rng.percent(55);
      const Address line = pool_.any_line(rng);
      co_await access(core, line, stores);
      if (releases_ > 0 && rng.percent(releases_)) co_await release(core, line);
    }
    co_return changes;
  }

  /// Releases the line that was just accessed, or another, and at times comes back to it. The lines
  /// of the invariants are never released.
  Task<> release(Core& core, Address accessed) {
    RandomGenerator& rng = core.random();
    const Address line = rng.percent(60) ? accessed : pool_.hot_line(rng);
    co_await core.request({.op = Op::Release,
                           .address = line + rng.below(line_bytes_),
                           .size = static_cast<std::uint8_t>(1U << rng.below(4)),
                           .value = rng.bits()});
    if (rng.percent(40)) co_await core.pause(rng.below(200));
    if (rng.percent(30)) co_await access(core, line, /*stores=*/false);
  }

  /// Accesses one random place in the line.
  Task<> access(Core& core, Address line, bool stores) {
    RandomGenerator& rng = core.random();
    // Half of the accesses go to the first bytes, so that long lines see true sharing too.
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
    const tb::Value high = fresh_word_();
    co_await core.store(address, (high << 32 | fresh_word_()) >> (64 - 8 * size), size);
    // Most stores are blind. Some are overwritten, or read back, perhaps from the write buffer and
    // only in part.
    while (rng.percent(25)) co_await load_or_store(core, byte, rng.percent(40));
  }

  Task<> atomic(Core& core, Address byte) {
    RandomGenerator& rng = core.random();
    const Address word = byte / 4 * 4;
    const unsigned kind = rng.below(7);
    if (kind == 0) {
      co_await core.swap(word, fresh_word_());
    } else if (kind == 1) {
      co_await core.ldstub(byte);
    } else if (kind == 2) {
      co_await core.fetch_add(word, fresh_word_());
    } else if (kind < 5) {
      Word expected = 0;
      if (rng.percent(80)) expected = co_await core.load(word);
      co_await core.cas(word, expected, fresh_word_());
    } else {
      // At times there is no reservation, or one for the next word, or an eviction or a
      // `begin` in between.
      const Address reserved = rng.percent(90) ? word : word ^ (4 % line_bytes_);
      if (rng.percent(90)) co_await core.load_linked(reserved);
      if (rng.percent(20)) co_await core.load(pool_.hot_line(rng));
      if (rng.percent(20)) co_await core.pause(rng.below(50));
      const auto store = [&]() -> Task<> { co_await core.store_conditional(word, fresh_word_()); };
      Task<> task = guard_.transactional() && rng.percent(20) ? atomically(core, store) : store();
      co_await task;
    }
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
  unsigned releases_;
  unsigned longest_;
  Footprints footprints_;
  Invariants invariants_;
  Pool pool_;
  FreshWords fresh_word_;
  StagedConflicts staged_;
};

}  // namespace

std::unique_ptr<Builtin> make_random(Setup& setup) { return std::make_unique<Tester>(setup); }

}  // namespace atomesh::sim::workloads
