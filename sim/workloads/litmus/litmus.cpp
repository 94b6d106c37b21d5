// litmus: small tests of the memory model, each over many skews, places and states of the caches.
#include <algorithm>
#include <span>

#include "sim/workloads/litmus/histogram.hpp"
#include "sim/workloads/makers.hpp"

namespace atomesh::sim::workloads {
namespace {

using litmus::Histogram;
using litmus::Instruction;
using litmus::Place;

/// The cores form teams of at least this many, if there are enough. No test has more threads.
constexpr unsigned kTeamCores = 4;

/// A team's words lie in this many neighbouring lines, and in as many more in the same sets.
constexpr unsigned kTeamLines = 4;

class Litmus : public Builtin {
 public:
  explicit Litmus(Setup& setup)
      : teams_(std::max(setup.platform.cores / kTeamCores, 1U)),
        line_words_(setup.platform.line_bytes / 4),
        skew_(setup.settings.number("skew", 200, 0, 1'000'000)) {
    choose_tests(setup);
    for (tb::CoreId id = 0; id < setup.platform.cores; ++id) {
      teams_[id % teams_.size()].cores.push_back(id);
    }
    const tb::Platform& platform = setup.platform;
    const auto near = static_cast<std::uint32_t>(teams_.size() * kTeamLines);
    const unsigned sets = std::max(platform.cache_bytes / platform.line_bytes / platform.ways, 1U);
    lines_ = setup.layout.remaining_lines(2 * near);
    far_ = std::min((near + sets - 1) / sets * sets, lines_.count - near);
  }

  /// The teams share the rounds of each test.
  [[nodiscard]] std::uint64_t progress(const Core& core) const override {
    return core.operations() / running_.size() * teams_.size() + core.id() % teams_.size();
  }

  Task<> operate(Core& core) override {
    Team& team = teams_[core.id() % teams_.size()];
    Histogram& test = *running_[core.operations() % running_.size()];
    const bool leads = core.id() < teams_.size();
    if (leads) plan(team, core);
    co_await host_barrier(core, team);
    co_await clear_words(core, team, test);
    co_await host_barrier(core, team);
    co_await cache_words(core, team, test);
    co_await host_barrier(core, team);
    for (std::size_t role = 0; role < test.shape().threads.size(); ++role) {
      if (team.cores[role] == core.id()) co_await run_thread(core, team, test, role);
    }
    co_await host_barrier(core, team);
    if (leads) co_await check_outcome(core, team, test);
  }

  Task<> verify(Core& /*core*/) override { co_return; }

  [[nodiscard]] std::vector<tb::Experiment> experiments() const override {
    std::vector<tb::Experiment> reports;
    reports.reserve(tests_.size());
    for (const Histogram& test : tests_) reports.push_back(test.report());
    return reports;
  }

 private:
  using Registers = litmus::Condition;        ///< Those that have been read into.
  using Body = std::span<const Instruction>;  ///< Of a transaction, with its `end` or `cancel`.

  struct Team {
    std::vector<tb::CoreId> cores;  ///< In this round, thread n runs on the n-th.
    std::array<Address, litmus::kWords> addresses{};
    std::array<tb::CoreId, litmus::kWords> clearers{};
    unsigned skew = 0;
    litmus::Values values{};

    std::size_t arrived = 0;
    std::uint64_t barriers = 0;
    tb::Cycle release = 0;  ///< The cycle in which the cores leave the last barrier.
  };

  void choose_tests(Setup& setup) {
    const auto model =
        static_cast<litmus::MemoryModel>(setup.settings.choice("model", {"tso", "sc"}, 0));
    std::vector<std::string_view> names{"all"};
    for (const litmus::Shape& shape : litmus::shapes()) names.push_back(shape.name);
    const std::size_t chosen = setup.settings.choice("test", names, 0);
    for (const litmus::Shape& shape : litmus::shapes()) {
      if (chosen == 0 || shape.name == names[chosen]) {
        tests_.emplace_back(shape, model, setup.platform);
      }
    }
    for (Histogram& test : tests_) {
      if (test.left_out().empty()) running_.push_back(&test);
    }
    if (running_.empty()) setup.settings.refuse("test", "it " + tests_.front().left_out());
  }

  void plan(Team& team, Core& leader) const {
    RandomGenerator& rng = leader.random();
    const auto size = static_cast<std::uint32_t>(team.cores.size());
    for (std::uint32_t left = size; left > 1; --left) {
      std::swap(team.cores[left - 1], team.cores[rng.below(left)]);
    }
    team.addresses = {};
    for (unsigned word = 0; word < litmus::kWords;) {
      const std::uint32_t near = leader.id() * kTeamLines + rng.below(kTeamLines);
      const Address line = lines_[near + rng.below(2) * far_];
      const Address address = line + 4 * rng.below(line_words_);
      if (std::count(team.addresses.begin(), team.addresses.end(), address) != 0) continue;
      team.clearers[word] = team.cores[rng.below(size)];
      team.addresses[word++] = address;
    }
    // Some races are a cycle wide, and others need one thread to be far ahead.
    team.skew = skew_ >> 2 * rng.below(4);
    team.values = {};
  }

  /// The team's cores all leave in one cycle. The barrier is on the host, so it disturbs no cache.
  static Task<> host_barrier(Core& core, Team& team) {
    constexpr tb::Cycle kPollCycles = 16;
    const std::uint64_t barrier = team.barriers;
    if (++team.arrived == team.cores.size()) {
      team.arrived = 0;
      ++team.barriers;
      team.release = core.now() + kPollCycles + 1;
    }
    while (team.barriers == barrier) co_await core.pause(kPollCycles);
    co_await core.pause(team.release - core.now());
  }

  /// Leaves each word at 0, and under write-back dirty in some core's cache.
  static Task<> clear_words(Core& core, const Team& team, const Histogram& test) {
    for (const Place word : test.words()) {
      if (team.clearers[word] == core.id()) co_await core.store(team.addresses[word], 0);
    }
    co_await core.control(Op::Membar);
  }

  /// Each core reads some of the words, or a line that may take their place in its cache.
  Task<> cache_words(Core& core, const Team& team, const Histogram& test) const {
    for (const Place word : test.words()) {
      const unsigned roll = core.random().below(8);
      const std::uint32_t line = (team.addresses[word] - lines_.start) / lines_.stride;
      if (roll < 3) {
        co_await core.load(team.addresses[word]);
      } else if (roll == 3) {
        co_await core.load(lines_[line < far_ ? line + far_ : line - far_]);
      }
    }
  }

  static Task<> run_thread(Core& core, Team& team, const Histogram& test, std::size_t role) {
    const litmus::Thread& thread = test.shape().threads[role];
    const auto ends = [](const Instruction& it) { return it.op == Op::End || it.op == Op::Cancel; };
    Registers registers;
    co_await core.pause(1 + core.random().below(team.skew + 1));
    for (auto it = thread.begin(); it != thread.end(); ++it) {
      if (it->op != Op::Begin) {
        co_await execute(core, team, *it, registers);
        continue;
      }
      const auto first = it + 1;
      it = std::find_if(first, thread.end(), ends);
      const Body body{first, it + 1};
      const std::uint64_t forced_aborts = core.forced_aborts();
      const Registers after = co_await atomically(core, [&] {
        return attempt(core, team, test, body, registers, core.forced_aborts() != forced_aborts);
      });
      if (it->op == Op::End) registers = after;
    }
    co_await core.control(Op::Membar);
    for (const auto& [place, value] : registers) team.values[place] = value;
  }

  /// What an attempt reads must be allowed even if it then aborts. After an abort it may be
  /// irrevocable, and unable to cancel, so one that would cancel then does nothing.
  static Task<Registers> attempt(Core& core, const Team& team, const Histogram& test, Body body,
                                 Registers registers, bool was_aborted) {
    const bool cancels = body.back().op == Op::Cancel;
    if (cancels && was_aborted) co_return registers;
    for (const Instruction& it : body.first(body.size() - 1)) {
      co_await execute(core, team, it, registers);
      if (test.allows(registers)) continue;
      core.check(false, "test {}: a transaction has read {}, which is forbidden", test.shape().name,
                 litmus::describe(registers));
    }
    if (cancels) co_await core.control(Op::Cancel);
    co_return registers;
  }

  static Task<> execute(Core& core, const Team& team, const Instruction& it, Registers& registers) {
    litmus::Values known{};
    for (const auto& [place, value] : registers) known[place] = value;
    if (!litmus::holds(it.only_if, known)) co_return;

    const Address address = it.word ? team.addresses[*it.word] : 0;
    const Word read_value = co_await core.request({it.op, address, 4, it.value});
    if (it.result) registers.push_back({*it.result, read_value});
    if (core.random().percent(25)) co_await core.pause(core.random().below(team.skew + 1));
  }

  static Task<> check_outcome(Core& core, Team& team, Histogram& test) {
    for (const Place word : test.words()) {
      const Word value = co_await core.load(team.addresses[word]);
      team.values[word] = value;
    }
    if (test.add(team.values)) co_return;
    core.check(false, "test {} has ended with {}, which is forbidden", test.shape().name,
               test.describe(team.values));
  }

  std::vector<Team> teams_;
  unsigned line_words_;
  unsigned skew_;
  Array lines_;
  std::uint32_t far_ = 0;  ///< From a line to another of its set, if memory is large enough.
  std::vector<Histogram> tests_;
  std::vector<Histogram*> running_;
};

}  // namespace

std::unique_ptr<Builtin> make_litmus(Setup& setup) { return std::make_unique<Litmus>(setup); }

}  // namespace atomesh::sim::workloads
