// Early release: which lines leave the read set, which stay, and the races around it.
#include <set>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

const std::vector kReleasingMachines{&kPair, &kToken, &kSignature, &kTid, &kHerlihyMoss};

/// Core 0 makes these requests in its first attempt. Core 1 then stores to word 0x104, and core 0
/// commits a store of its own 150 cycles later.
Record against_a_store(const Machine& machine, std::string_view requests) {
  return run_stream(machine, fmt::format(R"(
    core 0:
      begin; {}; signal ready; wait 150; st 1, [0x160]; end
    core 1:
      await ready; swapv 8, [0x104], %r1
    final [0x104] == 8
    final [0x160] == 1)",
                                         on_try(0, requests)));
}

/// Whether that store took effect under the transaction, and did not abort it.
bool store_passes(const Machine& machine, std::string_view requests) {
  const Record run = against_a_store(machine, requests);
  return run.outcome.aborts == 0 &&
         run.requests(1, Op::Swap).at(0).answered < run.requests(0, Op::End).back().issued;
}

TEST_CASE("a release frees the whole line that it names, until the next load") {
  on_each(kReleasingMachines, [](const Machine& machine) {
    CHECK_FALSE(store_passes(machine, "ld [0x104], %r1"));
    CHECK(store_passes(machine, "ld [0x104], %r1; release [0x11f]"));
    CHECK(store_passes(machine, "ld [0x104], %r1; release [0x100]; release [0x100]"));
    CHECK_FALSE(store_passes(machine, "ld [0x104], %r1; release [0x100]; ld [0x104], %r1"));
    CHECK_FALSE(store_passes(machine, "ld [0x104], %r1; ld [0x120], %r1; release [0x120]"));
    CHECK_FALSE(store_passes(machine, "ld [0x104], %r1; release [0x4100]"));
  });
}

TEST_CASE("a release takes one cycle and no message, and keeps the copy") {
  on_each(kReleasingMachines, [](const Machine& machine) {
    const Record run = run_stream(machine, R"(
      core 0:
        release [0x100]
        begin; ld [0x100], %r1; release [0x100]; release [0x120]; end
        ld [0x100], %r1)");
    CHECK(run.latencies(0, Op::Release) == Cycles{1, 1, 1});
    CHECK(run.messages(0x100) == Words{"GetS from 0, GrantE to 0"});
    CHECK(run.fired("release_line") == 1);
    CHECK(run.fired("nothing_to_release") == 1);
    CHECK(run.outcome.releases == 2);
  });
}

TEST_CASE("a written line stays, whether the store comes before the release or after it") {
  on_each(kReleasingMachines, [](const Machine& machine) {
    CHECK_FALSE(store_passes(machine, "ld [0x100], %r1; st 2, [0x100]; release [0x100]"));
    CHECK_FALSE(store_passes(machine, "st 2, [0x100]; release [0x100]"));
    CHECK_FALSE(store_passes(machine, "ld [0x100], %r1; release [0x100]; st 2, [0x100]"));
  });
}

TEST_CASE("write-through keeps a released line, and a rival waits for the commit") {
  const Record run = against_a_store(kThrough, "ld [0x104], %r1; release [0x104]");
  CHECK(run.outcome.aborts == 0);
  CHECK(run.latencies(0, Op::Release) == Cycles{1});
  CHECK(run.requests(1, Op::Swap).at(0).answered > run.requests(0, Op::End).at(0).issued);
}

TEST_CASE("an invalidation dooms a reader before its release, or else finds an ordinary line") {
  for (const Machine* machine : {&kPair, &kToken, &kHerlihyMoss}) {
    std::set<tb::Cycle> arrivals;
    for (unsigned start = 175; start <= 205; ++start) {
      INFO(machine->system().protocol.name, " at ", start);
      const Record run = run_stream(*machine, fmt::format(R"(
        core 0:
          begin; {}; at 300; end
        core 1:
          at {}; fetchadd [0x100], 1, %r1
        final [0x100] == 1)",
                                                          on_try(0,
                                                                 "ld [0x100], %r1; at 200;"
                                                                 "release [0x100]"),
                                                          start));
      tb::Cycle arrival = tb::kNever;
      run.each<sim::CacheDecision>([&](tb::Cycle cycle, const sim::CacheDecision& decision) {
        if (decision.unit == 0 && decision.event == "Inval") arrival = std::min(arrival, cycle);
      });
      const bool in_time = run.fired("release_line") == 1;
      if (in_time) CHECK(run.when("release_line", 0x100) < arrival);
      CHECK(in_time == (arrival > 201));
      CHECK(run.aborts(0) == (in_time ? Statuses{} : Statuses{Status::AbortConflict}));
      arrivals.insert(arrival);
    }
    // The release is looked up in cycle 201.
    for (const tb::Cycle cycle : {200U, 201U, 202U}) CHECK(arrivals.contains(cycle));
  }
}

TEST_CASE("a released line is evicted without Ov, and written back if it is dirty") {
  const Record run = run_stream(kPair, R"(
    core 0:
      st 7, [0x100]
      begin; ld [0x100], %r1; release [0x100]; ld [0x4100], %r1; signal evicted; await stored; end
    core 1:
      await evicted; swap [0x100], %r1; expect %r1 == 7; signal stored)");
  CHECK(run.fired("evict_dirty") == 1);
  CHECK(run.state(0, 0x4100) == "E R");
  CHECK(run.outcome.aborts == 0);
}

TEST_CASE("a release frees no line of a set with Ov") {
  CHECK_FALSE(store_passes(kPair, "ld [0x104], %r1; ld [0x4100], %r1; release [0x100]"));
  for (const Machine* machine : {&kPair, &kToken}) {
    const Record run = against_a_store(*machine, R"(
      ld [0x104], %r1; ld [0x4100], %r1; ld [0x8100], %r1; ld [0x104], %r1; release [0x100])");
    CHECK(run.fired("keep_overflowed") == 1);
    CHECK(run.fired("release_line") == 0);
  }
  CHECK_FALSE(store_passes(kPair, R"(
    st 2, [0x100]; ld [0x4100], %r1; ld [0x100], %r1; release [0x100]; ld [0x4100], %r1)"));
}

TEST_CASE("a release makes room in the transactional cache") {
  const auto walk = [](std::string_view release) {
    return run_stream(kHerlihyMoss, fmt::format(R"(
      core 0:
        begin; mov 0x100, %r2
      next:
        ld [%r2 + 0x20], %r1; {}
        add %r2, 0x20, %r2; cmp %r2, 0x300; bne next
        end)",
                                                release));
  };
  CHECK(walk("wait 1").aborts(0) == Statuses{Status::AbortCapacity});
  CHECK(walk("release [%r2]").aborts(0) == Statuses{});
}

TEST_CASE("a child releases only its own reads") {
  for (const Machine* machine : {&kClosed, &kOpen}) {
    CHECK(store_passes(*machine, "begin; ld [0x104], %r1; release [0x100]; end"));
    CHECK(store_passes(*machine, "begin; ld [0x104], %r1; end; release [0x100]"));
    CHECK_FALSE(
        store_passes(*machine, "ld [0x104], %r1; begin; ld [0x104], %r1; release [0x100]; end"));
    CHECK_FALSE(
        store_passes(*machine, "st 2, [0x100]; begin; ld [0x104], %r1; release [0x100]; end"));
  }
}

TEST_CASE("a child that shares its parent's level releases nothing") {
  CHECK_FALSE(store_passes(kPair, "ld [0x104], %r1; begin; release [0x100]; end"));
  CHECK(store_passes(kPair, "begin; ld [0x104], %r1; end; release [0x100]"));
  CHECK_FALSE(
      store_passes(kOpen, "begin; begin; ld [0x104], %r1; begin; release [0x100]; end; end; end"));
  CHECK(store_passes(kOpen, "begin; begin; ld [0x104], %r1; release [0x100]; end; end"));
}

TEST_CASE("a release keeps a reservation, which another core's store still ends") {
  on_each(kReleasingMachines, [](const Machine& machine) {
    const Record run = run_stream(machine, R"(
      core 0:
        begin
        ll [0x120], %r1; release [0x120]; sc 1, [0x120], %r1; expect %r1 == 0
        ll [0x100], %r1; release [0x100]; signal released; await stored
        sc 1, [0x100], %r1; expect %r1 == 1
        end
      core 1:
        await released; swapv 8, [0x100], %r1; signal stored
      final [0x100] == 8)");
    CHECK(run.outcome.aborts == 0);
  });
}

TEST_CASE("a release does no harm in serial mode, before or after that turns irrevocable") {
  const Record run = run_stream(kSerialBack, R"(
    core 0:
      logsize 0
      begin; ld [0x100], %r1; release [0x100]; st 1, [0x120]; ld [0x100], %r1; release [0x100]; end
    final [0x120] == 1)");
  CHECK(run.outcome.serial_commits == 1);
  CHECK(run.outcome.releases == 3);
  CHECK(run.fired("release_line") == 2);
}

TEST_CASE("a release has no errors, and an address that is not in memory frees nothing") {
  Rig rig(kPair);
  CHECK(rig.ask(0, {Op::Begin}).status == Status::Ok);
  CHECK(rig.ask(0, {Op::Load, 0x100}).status == Status::Ok);
  CHECK(rig.ask(0, {Op::Release, 0x80000100}).status == Status::Ok);
  CHECK(rig.ask(0, {.op = Op::Release, .address = 0x100, .uncached = true}).status == Status::Ok);
  CHECK(rig.trace().state(0, 0x100) == "E R");
  CHECK(rig.ask(0, {Op::Release, 0x103, 8}).status == Status::Ok);
  CHECK(rig.trace().state(0, 0x100) == "E");
  CHECK(Rig(kPlainMesi).ask(0, {Op::Release, 0x100}).status == Status::Ok);
}

}  // namespace
}  // namespace atomesh::test
