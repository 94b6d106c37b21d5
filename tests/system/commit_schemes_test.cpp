// Who may commit when, under `token`, `signature` and `tid`.
#include <algorithm>
#include <numeric>

#include "tests/rig/explained.hpp"
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// The most tickets that were out at once.
int most_tickets(const Trace& trace) {
  int out = 0;
  int most = 0;
  trace.each<sim::Message>([&](tb::Cycle, const sim::Message& message) {
    if (message.kind == "Word") most = std::max(most, ++out);
    if (message.kind == "CommitDone") --out;
  });
  CHECK(out == 0);
  return most;
}

/// Each core commits ten times to a line of its own.
constexpr std::string_view kOwnLines = R"(
  core all:
    sll %core, 5, %r1
  again:
    begin; fetchadd [%r1 + 0x100], 1, %r2; end
    cmp %r2, 9; bne again
    wait 300)";

TEST_CASE("there is one token, and no more tickets than commit-slots, also as numbers wrap") {
  on_each(kLazyMachines, [](const Machine& machine) {
    for (const unsigned stalls : {0U, 40U}) {
      const Record run = run_stream(machine, kOwnLines, {.stalls = stalls});
      CHECK(most_tickets(run) == (run.system.commit == "token" ? 1 : run.system.commit_slots));
      CHECK(run.outcome.aborts == 0);
    }
  });
}

TEST_CASE("under each scheme, a short commit does not overtake a long one that it conflicts with") {
  on_each(kLazyMachines, [](const Machine& machine) {
    const Record run = run_workload(machine, "first-committer-wins");
    CHECK(run.committers() == Cores{0, 1, 0, 1});
    CHECK(run.outcome.aborts == 1);
  });
}

TEST_CASE("a transaction that is doomed as it waits rolls back at once, and returns its ticket") {
  for (const Machine* machine : {&kToken, &kTid}) {
    const Record run = run_stream(*machine, R"(
      core 0:
        begin; st 1, [0x120]; at 200; end
      core 1:
        begin; cmp %tries, 0; bne out; ld [0x160], %r1; st 1, [0x1a0]; at 240
      out:
        end
      core 2:
        at 300; swap [0x160], %r1
      core 3:
        at 700; begin; st 1, [0x140]; st 1, [0x1e0]; end; wait 100)",
                                  {.hold = hold_requests(0, {215, 600})});
    CAPTURE(run.system.commit);
    const tb::Row end = run.requests(1, Op::End).at(0);
    CHECK(end.status == Status::AbortConflict);
    CHECK(end.answered < 400);
    CHECK(run.message_times("CommitDone").size() == 3);
    CHECK(run.message_times("Skip").size() == (machine == &kTid ? 3 * run.system.banks : 0));
  }
}

TEST_CASE("tid: a bank serves the next number only once the last one's sharers have responded") {
  const Record run = run_stream(kTid, R"(
    core 3:
      ld [0x100], %r1
    core 0:
      at 50; begin; st 1, [0x100]; at 200; end
    core 1:
      at 100; begin; ld [0x100], %r1; st %r1, [0x120]; at 201; end
    final [0x120] == 1)",
                                {.hold = hold_snoop_responses(3, {200, 600})});
  CHECK(run.committers() == Cores{0, 1});
  CHECK(run.when("lock_line", 0x120) > run.when("commit", 0x100));
}

TEST_CASE("a commit at another bank goes on beside a stuck one, unless there is just one token") {
  on_each(kLazyMachines, [](const Machine& machine) {
    const Record run = run_stream(machine, R"(
      core 3:
        ld [0x120], %r1
      core 0:
        at 50; begin; st 1, [0x120]; at 200; end
      core 1:
        begin; st 1, [0x100]; at 205; end)",
                                  {.hold = hold_snoop_responses(3, {200, 600})});
    CHECK(run.committers() == (run.system.commit == "token" ? Cores{0, 1} : Cores{1, 0}));
  });
}

TEST_CASE("tid: a Skip that comes before an earlier number's is kept") {
  const Record run = run_stream(kTid, R"(
    core 0:
      begin; st 1, [0x100]; at 200; end
    core 1:
      begin; st 1, [0x140]; at 230; end
    core 2:
      begin; st 1, [0x120]; at 260; end; wait 100)",
                                {.hold = hold_requests(0, {200, 600, 1})});
  CHECK(run.messages_at(1, 200).starts_with("Skip from 1, Done to 1, Skip from 0, Done to 0"));
  CHECK(run.committers() == Cores{0, 1, 2});
}

TEST_CASE("tid: a later number may abort an earlier one, at a bank that the earlier only read") {
  const Record run = run_stream(kTid, R"(
    core 0:
      begin; ld [0x120], %r1; st 1, [0x100]; st 1, [0x140]; st 1, [0x180]; at 300; end
    core 1:
      begin; st 1, [0x120]; at 302; end)");
  CHECK(run.committers() == Cores{1, 0});
  CHECK(run.aborts(0) == Statuses{Status::AbortConflict});
}

TEST_CASE("long: signature: a stream of refusals does not starve the commit that has a ticket" *
          doctest::skip()) {
  const Machine crowded(R"(
    cores = 16
    network = "bus"
    protocol = "lazy"
    commit = "signature"
    signature-bits = 32
    commit-slots = 2)");
  const Record run = run_workload(crowded, "serialized-commit");
  CHECK(run.outcome.aborts == 0);
  CHECK(run.outcome.cycles == 170766);
}

TEST_CASE("signature: readers of one line commit together, but not with its writer") {
  const auto refusals = [](std::string_view second) {
    const Record run = run_stream(kSignature, fmt::format(R"(
      core 0:
        begin; ld [0x140], %r1; st 1, [0x100]; at 200; end
      core 1:
        begin; {}; at 203; end)",
                                                          second));
    return run.message_times("CommitAsk").size() - run.message_times("Word").size();
  };
  CHECK(refusals("ld [0x140], %r1; st 1, [0x120]") == 0);
  CHECK(refusals("st 1, [0x140]") > 0);
  CHECK(refusals("ld [0x100], %r1; st 1, [0x120]") > 0);
  CHECK(refusals("st 1, [0x104]") > 0);
}

TEST_CASE(
    "long: 16 cores commit twice as fast in parallel as with a token, and the timeline shows it" *
    doctest::skip()) {
  std::map<std::string, double> rate;
  std::map<std::string, tb::Cycle> soonest;
  for (const std::string scheme : {"token", "signature", "tid"}) {
    const Machine machine(fmt::format("protocol = 'lazy'\ncores = 16\ncommit = '{}'", scheme));
    const analysis::Recording run =
        explained({.workload = "serialized-commit", .system = machine.system()});
    CHECK(run.outcome.aborts == 0);
    rate[scheme] =
        1000.0 * static_cast<double>(run.outcome.commits) / static_cast<double>(run.outcome.cycles);
    MESSAGE(scheme, ": ", run.outcome.commits, " commits in ", run.outcome.cycles, " cycles");

    std::vector<tb::Cycle> ends;
    for (const analysis::Timeline& core : run.cores) {
      for (const analysis::Span& span : core.spans) {
        if (span.part == analysis::Part::Commit) ends.push_back(span.end);
      }
    }
    std::ranges::sort(ends);
    std::adjacent_difference(ends.begin(), ends.end(), ends.begin());
    soonest[scheme] = *std::min_element(ends.begin() + 1, ends.end());
  }
  // To lock a line and write it takes longer than this, so two commits that end so close overlap.
  constexpr tb::Cycle kLeastCommit = 20;
  CHECK(soonest["token"] > kLeastCommit);
  for (const char* scheme : {"signature", "tid"}) {
    CHECK(rate[scheme] >= 2 * rate["token"]);
    CHECK(soonest[scheme] < kLeastCommit);
  }
}

}  // namespace
}  // namespace atomesh::test
