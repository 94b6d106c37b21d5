// bank: transfers between accounts. Each branch keeps its accounts' total, which audits check.
#include "sim/workloads/makers.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

class Bank : public Builtin {
 public:
  explicit Bank(Setup& setup)
      : guard_(setup),
        audits_(setup.settings.number("audits", 10, 0, 100)),
        branches_(setup.layout.records(
            setup.settings.number("branches", 2 * setup.platform.cores, 1, kMaxRecords),
            1 + kLockWords)),
        accounts_(setup.layout.records(kAccountsPerBranch * branches_.count, 1)),
        balances_(accounts_.count, kOpeningBalance) {
    for (unsigned branch = 0; branch < branches_.count; ++branch) {
      setup.layout.initialize(total(branch), kAccountsPerBranch * kOpeningBalance);
    }
    for (unsigned account = 0; account < accounts_.count; ++account) {
      setup.layout.initialize(accounts_[account], kOpeningBalance);
    }
  }

  Task<> operate(Core& core) override {
    RandomGenerator& rng = core.random();
    if (rng.percent(audits_)) return audit(core, rng.below(branches_.count));
    const unsigned from = rng.below(accounts_.count);
    const unsigned to = (from + 1 + rng.below(accounts_.count - 1)) % accounts_.count;
    return transfer(core, from, to, 1 + rng.below(kOpeningBalance / 2));
  }

  Task<> verify(Core& core) override {
    for (unsigned account = 0; account < accounts_.count; ++account) {
      co_await core.expect("the account", accounts_[account], balances_[account]);
    }
    for (unsigned branch = 0; branch < branches_.count; ++branch) co_await add_up(core, branch);
  }

 private:
  static constexpr unsigned kAccountsPerBranch = 4;
  static constexpr Word kOpeningBalance = 1000;

  [[nodiscard]] Address total(unsigned branch) const { return branches_[branch]; }
  [[nodiscard]] Address lock(unsigned branch) const { return branches_[branch] + 4; }

  static Task<> add(Core& core, Address word, Word amount) {
    const Word old = co_await core.load(word);
    co_await core.store(word, old + amount);
  }

  Task<> transfer(Core& core, unsigned from, unsigned to, Word amount) {
    const unsigned payer = from / kAccountsPerBranch;
    const unsigned payee = to / kAccountsPerBranch;
    const bool paid = co_await guard_.section(core, lock(payer), lock(payee), [&]() -> Task<bool> {
      const Word balance = co_await core.load(accounts_[from]);
      if (balance < amount) co_return false;
      co_await core.store(accounts_[from], balance - amount);
      co_await add(core, accounts_[to], amount);
      if (payer != payee) {
        co_await add(core, total(payer), -amount);
        co_await add(core, total(payee), amount);
      }
      co_return true;
    });
    if (paid) {
      balances_[from] -= amount;
      balances_[to] += amount;
    }
  }

  Task<> audit(Core& core, unsigned branch) {
    return guard_.section(core, lock(branch),
                          [this, &core, branch] { return add_up(core, branch); });
  }

  Task<> add_up(Core& core, unsigned branch) const {
    Word sum = 0;
    for (unsigned i = 0; i < kAccountsPerBranch; ++i) {
      const Word balance = co_await core.load(accounts_[kAccountsPerBranch * branch + i]);
      sum += balance;
    }
    co_await core.expect("the branch's total", total(branch), sum);
  }

  Guard guard_;
  unsigned audits_;
  Array branches_;
  Array accounts_;
  std::vector<Word> balances_;
};

}  // namespace

std::unique_ptr<Builtin> make_bank(Setup& setup) { return std::make_unique<Bank>(setup); }

}  // namespace atomesh::sim::workloads
