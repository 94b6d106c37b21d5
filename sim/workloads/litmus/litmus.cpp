// litmus: small tests of the memory model, each over many skews, places and states of the caches.
#include <algorithm>
#include <span>

#include "sim/workloads/litmus/tally.hpp"
#include "sim/workloads/makers.hpp"

namespace atomesh::sim::workloads {
namespace {

using litmus::Instruction;
using litmus::Place;
using litmus::Tally;

/// The cores form teams of at least this many, if there are enough. No test has more threads.
constexpr unsigned kTeamCores = 4;

/// A team's words lie in so many neighbouring lines, and in as many that share their sets.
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
    Tally& test = *running_[core.operations() % running_.size()];
    const bool leads = core.id() < teams_.size();
    if (leads) plan(team, core);
    co_await meet(core, team);
    co_await clear_words(core, team, test);
    co_await meet(core, team);
    co_await cache_words(core, team, test);
    co_await meet(core, team);
    for (std::size_t role = 0; role < test.shape().threads.size(); ++role) {
      if (team.cores[role] == core.id()) co_await play(core, team, test, role);
    }
    co_await meet(core, team);
    if (leads) co_await judge(core, team, test);
  }

  Task<> verify(Core& /*core*/) override { co_return; }

  [[nodiscard]] std::vector<tb::Experiment> experiments() const override {
    std::vector<tb::Experiment> reports;
    reports.reserve(tests_.size());
    for (const Tally& test : tests_) reports.push_back(test.report());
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
    std::uint64_t meetings = 0;
    tb::Cycle parting = 0;  ///< From the last meeting.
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
    for (Tally& test : tests_) {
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

  /// The team's cores all leave in one cycle. They meet on the host, and so disturb no cache.
  static Task<> meet(Core& core, Team& team) {
    constexpr tb::Cycle kBetweenLooks = 16;
    const std::uint64_t meeting = team.meetings;
    if (++team.arrived == team.cores.size()) {
      team.arrived = 0;
      ++team.meetings;
      team.parting = core.now() + kBetweenLooks + 1;
    }
    while (team.meetings == meeting) co_await core.pause(kBetweenLooks);
    co_await core.pause(team.parting - core.now());
  }

  /// Leaves each word at 0, and under write-back dirty in some core's cache.
  static Task<> clear_words(Core& core, const Team& team, const Tally& test) {
    for (const Place word : test.words()) {
      if (team.clearers[word] == core.id()) co_await core.store(team.addresses[word], 0);
    }
    co_await core.control(Op::Membar);
  }

  /// Each core reads some of the words, or a line that may take their place in its cache.
  Task<> cache_words(Core& core, const Team& team, const Tally& test) const {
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

  static Task<> play(Core& core, Team& team, const Tally& test, std::size_t role) {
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
      const std::uint64_t setbacks = core.setbacks();
      const Registers after = co_await atomically(core, [&] {
        return attempt(core, team, test, body, registers, core.setbacks() != setbacks);
      });
      if (it->op == Op::End) registers = after;
    }
    co_await core.control(Op::Membar);
    for (const auto& [place, value] : registers) team.values[place] = value;
  }

  /// What an attempt reads must be allowed even if it then aborts. After a setback it may be
  /// irrevocable, and unable to cancel, so one that would cancel then does nothing.
  static Task<Registers> attempt(Core& core, const Team& team, const Tally& test, Body body,
                                 Registers registers, bool set_back) {
    const bool cancels = body.back().op == Op::Cancel;
    if (cancels && set_back) co_return registers;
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
    const Word answer = co_await core.request({it.op, address, 4, it.value});
    if (it.result) registers.push_back({*it.result, answer});
    if (core.random().percent(25)) co_await core.pause(core.random().below(team.skew + 1));
  }

  static Task<> judge(Core& core, Team& team, Tally& test) {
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
  std::vector<Tally> tests_;
  std::vector<Tally*> running_;
};

}  // namespace

std::unique_ptr<Builtin> make_litmus(Setup& setup) { return std::make_unique<Litmus>(setup); }

}  // namespace atomesh::sim::workloads
