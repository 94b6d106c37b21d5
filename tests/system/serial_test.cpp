// Serial mode, under both protocols: what leads to it, and what it does to the other cores.
#include <algorithm>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Runs a test under each protocol that has a log.
template <typename Test>
void under_both(const Test& test) {
  on_each({&kSerialBack, &kSerialThrough}, test);
}

/// A transaction that has no log, and so runs `instructions` only in serial mode.
std::string serially(std::string_view instructions) {
  return fmt::format("logsize 0; begin; sll %core, 5, %r7; st 1, [%r7 + 0x800]; {}; end;",
                     instructions);
}

TEST_CASE("a full log aborts before the store, and rolls back the entries that fitted") {
  under_both([](const Machine& machine) {
    Rig rig(machine);
    rig.ask(0, {.op = Op::LogSize, .value = tb::Value{2} * machine.system().log_entry_bytes()});
    rig.ask(0, {Op::Begin});
    CHECK(rig.ask(0, {Op::Store, 0x100, 4, 1}).status == Status::Ok);
    CHECK(rig.ask(0, {Op::Store, 0x120, 4, 1}).status == Status::Ok);
    CHECK(rig.ask(0, {Op::Store, 0x124, 4, 1}).status == Status::Ok);
    CHECK(rig.ask(0, {Op::Store, 0x140, 4, 1}).status == Status::AbortCapacity);
    CHECK(rig.trace().rows(0, 0x140).back() == "log_overruns");
    for (const tb::Address word : {0x100U, 0x120U, 0x124U, 0x140U}) {
      CHECK(rig.ask(1, {Op::Load, word}).value == 0);
    }
  });
}

TEST_CASE("only the transaction that overflowed is serial, and it has no log and no backoff") {
  under_both([](const Machine& machine) {
    const Record run =
        run_stream(machine, "core 0:;" + serially("") + "logsize 512; begin; st 2, [0x800]; end");
    CHECK(run.aborts(0) == Statuses{Status::AbortCapacity});
    CHECK(run.outcome.commits == 2);
    CHECK(run.outcome.serial_commits == 1);
    CHECK(run.log_ends.at(0).size() == 1);
    CHECK(run.outcome.cores[0].cycles.backoff == 0);
    // The second `begin` waits for the grant, and the third for the end of the round.
    const Cycles begins = run.latencies(0, Op::Begin);
    CHECK(run.outcome.cores[0].cycles.stall == begins.at(1) - 1 + begins.at(2) - 1);
  });
}

TEST_CASE("a written line that must leave the cache needs serial mode only under write-through") {
  constexpr std::string_view kThreeInOneSet = R"(
    core 0:
      begin; fetchadd [0x100], 1, %r1; fetchadd [0x180], 1, %r1; fetchadd [0x200], 1, %r1; end
    final [0x100] == 1; final [0x180] == 1; final [0x200] == 1)";
  const Record run = run_stream(kSerialThrough, kThreeInOneSet);
  CHECK(run.fired("evict_written") == 1);
  CHECK(run.fired("release") == 3);
  CHECK(run.aborts(0) == Statuses{Status::AbortCapacity});
  CHECK(run.outcome.serial_commits == 1);
  CHECK(run_stream(kSerialBack, kThreeInOneSet).outcome.aborts == 0);
}

TEST_CASE("a transaction ten times the size of cache and log or buffer commits among rivals") {
  const std::vector machines{&kSerialBack, &kSerialThrough};
  on_each(gen::operator+(machines, kBoundedMachines), [](const Machine& machine) {
    const gen::System system = machine.system();
    const unsigned room = system.has_logs() ? system.log_size.count / system.log_entry_bytes()
                                            : system.speculative_lines;
    const unsigned lines = 10 * std::max(system.cache_size.count / system.line_bytes(), room);
    const tb::Address last = 0x1000 + 32 * (lines - 1);
    const tb::Address contested = 0x1024;
    // The rivals go on until they have seen it, and must see both of its ends at once.
    const Record run = run_stream(machine,
                                  fmt::format(R"(
      core 0:
        at 200; begin; mov 0x1000, %r2
      next:
        fetchadd [%r2], 1, %r1; add %r2, 32, %r2; cmp %r2, {0}; ble next
        end
      core 1-2:
      again:
        begin; ld [0x1000], %r1; fetchadd [{1}], 1, %r3; ld [{0}], %r2; expect %r1 == %r2; end
        cmp %r1, 0; be again
      core 3:
      again:
        st 1, [{2}]; ld [0x1000], %r1; cmp %r1, 0; be again
        ld [{0}], %r1; expect %r1 == 1
      final [0x1000] == 1; final [{0}] == 1)",
                                              last, contested, contested + 32),
                                  {.stalls = 10, .traced = false});
    CHECK(run.outcome.cores[0].commits == 1);
    CHECK(run.outcome.serial_commits >= 1);
    CHECK(run.outcome.commits > 3);
  });
}

/// Each letter of `fates` ends one attempt of core 0's: `x` by `abort`, and a digit by a conflict
/// with that core's older transaction.
Record attempts_that_end(const Machine& machine, std::string_view fates) {
  std::string victim = "core 0:; at 100; begin;";
  std::string rivals;
  for (unsigned attempt = 0; attempt < fates.size(); ++attempt) {
    if (fates[attempt] == 'x') {
      victim += on_try(attempt, "abort") + ";";
      continue;
    }
    const unsigned line = 0x100 + 32 * attempt;
    const unsigned cycle = 10000 * (attempt + 1);
    victim += on_try(attempt,
                     fmt::format("st 1, [{}]; at {}; ld [{}], %r1", line + 0x1000, cycle, line)) +
              ";";
    rivals += fmt::format("core {}:; begin; st 1, [{}]; at {}; ld [{}], %r1; end;", fates[attempt],
                          line, cycle + 100, line + 0x1000);
  }
  return run_stream(machine, rivals + victim + "end");
}

TEST_CASE("serial-after counts the aborts of one transaction, except the explicit ones") {
  under_both([](const Machine& machine) {
    for (const std::string fates : {"12", "123", "xxxxx", "x1x2x", "1x2x3"}) {
      CAPTURE(fates);
      const Record run = attempts_that_end(machine, fates);
      CHECK(run.aborts(0).size() == fates.size());
      CHECK(run.outcome.aborts == fates.size());
      CHECK(run.outcome.serial_commits == (fates.ends_with('3') ? 1 : 0));
    }
  });
}

TEST_CASE("those who queue for serial mode get it in the order in which they came") {
  under_both([](const Machine& machine) {
    Cores order{1, 2, 3};
    do {
      CAPTURE(order);
      const Hold in_order =
          [holds =
               std::vector{hold_requests(order[0], {200, 300}), hold_requests(order[1], {200, 350}),
                           hold_requests(order[2], {200, 400})}](const sim::OfferedFlit& flit) {
            return holds[0](flit) || holds[1](flit) || holds[2](flit);
          };
      const Record run =
          run_stream(machine,
                     "core 1-3:; sll %core, 5, %r7; swap [%r7 + 0x800], %r1; at 200;" +
                         serially("fetchadd [0x100], 1, %r1"),
                     {.hold = in_order});
      CHECK(run.committers() == order);
      CHECK(run.outcome.serial_commits == 3);
      CHECK(run.message_times("Hold").size() == 4);  // One round serves them all.
    } while (std::next_permutation(order.begin(), order.end()));
  });
}

TEST_CASE("a round lets transactions finish, and then holds even hits and new transactions") {
  under_both([](const Machine& machine) {
    const Record run =
        run_stream(machine, "core 0:; at 100;" + serially("signal serial; wait 1000") + R"(
      core 1:
        begin; st 1, [0x100]; at 300; st 1, [0x120]; end; begin; end
      core 2:
        ld [0x140], %r1; await serial; ld [0x140], %r1
      core 3:
        await serial; st 1, [0x160])");
    CHECK(run.committers() == Cores{1, 0, 1});
    CHECK(run.aborts(1).empty());
    CHECK(run.requests(0, Op::Begin).at(1).answered > run.requests(1, Op::End).at(0).answered);

    const tb::Cycle over = run.requests(0, Op::End).at(0).answered;
    CHECK(run.requests(1, Op::Begin).at(1).answered > over);
    CHECK(run.requests(2, Op::Load).at(1).answered > over);
    CHECK(run.requests(3, Op::Store).at(0).answered > over);
    for (const tb::CoreId core : {1U, 2U, 3U}) CHECK(run.outcome.cores[core].cycles.stall > 1000);
  });
}

TEST_CASE("a round begins only after the buffered stores of others, whenever they are made") {
  under_both([](const Machine& machine) {
    for (unsigned start = 80; start <= 180; ++start) {
      CAPTURE(start);
      run_stream(machine,
                 "core 0:; at 100;" +
                     serially("ld [0x120], %r1; wait 200; ld [0x120], %r2; expect %r1 == %r2") +
                     fmt::format(R"(
        core 3:
          at {}; st 1, [0x100]; st 1, [0x140]; st 1, [0x120]
        final [0x120] == 1)",
                                 start));
    }
  });
}

TEST_CASE("a transaction that outlasts the grace period is preempted, and twice makes it serial") {
  under_both([](const Machine& machine) {
    const std::string slow = "core 1:; begin; fetchadd [0x100], 1, %r1; wait 2000; end;";
    const std::string first = "final [0x100] == 1; core 0:; at 100;" + serially("");

    const Record once = run_stream(machine, slow + first);
    CHECK(once.aborts(1) == Statuses{Status::AbortSerial});
    CHECK(once.message_times("Preempt").front() - once.message_times("Hold").back() ==
          machine.system().serial_grace + 2);
    CHECK(once.fired("nothing_to_preempt") == 3);
    CHECK(once.outcome.serial_commits == 1);

    const Record twice = run_stream(machine, slow + first + "at 3000;" + serially(""));
    CHECK(twice.aborts(1) == Statuses{Status::AbortSerial, Status::AbortSerial});
    CHECK(twice.outcome.serial_commits == 3);
  });
}

TEST_CASE("a preemption that meets a commit either aborts it or leaves it whole") {
  under_both([](const Machine& machine) {
    std::set<std::size_t> aborts;
    for (unsigned end = 490; end <= 560; ++end) {
      CAPTURE(end);
      const Record run = run_stream(machine, "core 0:; at 100;" + serially("") +
                                                 fmt::format(R"(
        core 1:
          begin; fetchadd [0x100], 1, %r1; fetchadd [0x120], 1, %r1; at {}; end
        final [0x100] == 1; final [0x120] == 1)",
                                                             end));
      aborts.insert(run.aborts(1).size());
    }
    CHECK(aborts == std::set<std::size_t>{0, 1});
  });
}

TEST_CASE("preemption clears a chain of waiting transactions and plain accesses") {
  const Record run = run_stream(kSerialThrough, "core 0:; at 200;" + serially("signal serial") + R"(
    core 1:
      begin; fetchadd [0x100], 1, %r1; await serial; end
    core 2:
      at 50; begin; fetchadd [0x120], 1, %r1; fetchadd [0x100], 1, %r1; end
    core 3:
      at 150; fetchadd [0x120], 1, %r1; expect %r1 == 0
    final [0x100] == 2; final [0x120] == 2)");
  CHECK(run.aborts(1) == Statuses{Status::AbortSerial});
  CHECK(run.aborts(2) == Statuses{Status::AbortSerial});
}

TEST_CASE("a refused plain access retries, and its cache serves invalidations meanwhile") {
  for (const std::string access : {"ld [0x100], %r1; expect %r1 == 8", "st 9, [0x100]; membar"}) {
    CAPTURE(access);
    const Record run = run_stream(kTiny, fmt::format(R"(
      core 0:
        begin; st 8, [0x100]; await served; end
      core 1:
        st 5, [0x120]; at 100; {}
      core 2:
        at 130; ld [0x120], %r1; expect %r1 == 5; signal served)",
                                                     access));
    CHECK(run.when("plain_refused", 0x100) < run.when("share_dirty", 0x120));
    CHECK(run.fired("plain_refused") >= 2);
    CHECK(run.outcome.cores[1].cycles.stall > 0);
    CHECK(run.outcome.aborts == 0);
  }
}

TEST_CASE("a plain access gets through a rival that never stops: in its turn, or by a Summon") {
  for (const std::string access : {"ld [0x100], %r1", "st 1, [0x100]", "swap [0x100], %r1"}) {
    CAPTURE(access);
    std::size_t summonses = 0;
    for (unsigned length = 300; length < 320; ++length) {
      CAPTURE(length);
      const std::string stream = fmt::format(R"(
        core 0:
        again:
          begin; st 1, [0x104]; ld [0x120], %r1; wait {}; cmp %r1, 0; end; be again
        core 1:
          at 100; {}; st 1, [0x120])",
                                             length, access);
      const Record refused = run_stream(kSerialBack, stream);
      if (const Cycles times = refused.message_times("Summon"); !times.empty()) {
        ++summonses;
        CHECK(refused.until(times.front()).fired("plain_refused") == 128);
        CHECK(refused.outcome.serial_commits == 0);
      }
      const Record queued = run_stream(kSerialThrough, stream);
      CHECK(queued.message_times("Summon").empty());
      CHECK(queued.outcome.commits <= 3);
    }
    CHECK(summonses > 0);
  }
}

TEST_CASE("serial mode lasts until the outermost end") {
  under_both([](const Machine& machine) {
    const Record run = run_stream(
        machine, "core 0:;" +
                     serially("begin; begin open; st 1, [0x100]; end; end; signal inner; wait 300;"
                              "st 2, [0x100]") +
                     "core 1:; await inner; ld [0x100], %r1; expect %r1 == 2");
    CHECK(run.outcome.commits == 1);
    CHECK(run.outcome.serial_commits == 1);
  });
}

TEST_CASE("abort and cancel are errors once it is irrevocable, and it can still commit") {
  under_both([](const Machine& machine) {
    for (const std::string op : {"abort", "cancel"}) {
      const tb::Outcome outcome = Rig(machine).try_stream("core 0:;" + serially(op)).outcome;
      CAPTURE(outcome.message);
      CHECK(outcome.verdict == Verdict::Wrong);
      CHECK(outcome.message.find("error:serial") != std::string::npos);
      CHECK(outcome.message.find("cannot roll back, as it has outgrown its log of 0 bytes") !=
            std::string::npos);
    }
    Rig rig(machine);
    rig.ask(0, {.op = Op::LogSize, .value = 0});
    rig.ask(0, {Op::Begin});
    CHECK(rig.ask(0, {Op::Store, 0x100, 4, 1}).status == Status::AbortCapacity);
    rig.ask(0, {.op = Op::Begin, .resume = true});
    rig.ask(0, {Op::Store, 0x100, 4, 1});
    CHECK(rig.ask(0, {Op::Cancel}).status == Status::ErrorSerial);
    CHECK(rig.ask(0, {Op::End}).status == Status::Ok);
    CHECK(rig.ask(1, {Op::Load, 0x100}).value == 1);
  });
}

}  // namespace
}  // namespace atomesh::test
