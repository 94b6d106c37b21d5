// Plain accesses under write-through: stores and atomics take effect at the bank, in total store
// order.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("without transactions, the same source gives plain write-through") {
  const Record run = run_stream(kPlainThrough, R"(
    core 0:
      st 1, [0x100]; membar; ld [0x100], %r1; at 200; st 2, [0x100]; membar
      ld [0x100], %r1; expect %r1 == 2
    core 1:
      at 100; ld [0x100], %r1; expect %r1 == 1; at 300; fetchadd [0x100], 1, %r1
    final [0x100] == 3)");
  CHECK(run.messages(0x100) == Words{"Store from 0, Done to 0", "GetS from 0, GrantS to 0",
                                     "GetS from 1, GrantS to 1",
                                     "Store from 0, Full to 1, Ack from 1, Done to 0",
                                     "FetchAdd from 1, Full to 0, Ack from 0, Word to 1"});
  CHECK(run.entry(0x100) == "V");
  CHECK(Rig(kPlainThrough).ask(0, {Op::Begin}).status == Status::ErrorMisuse);
}

TEST_CASE("an atomic or an eight-byte store changes the writer's own copy as it does memory") {
  Rig rig(kThrough);
  rig.ask(0, {Op::Load, 0x108});
  const auto check_write = [&](const tb::Request& request, tb::Value left) {
    rig.ask(0, request);
    CHECK(rig.ask(0, {Op::Load, 0x108, 8}).value == left);
    CHECK(rig.ask(1, {Op::Load, 0x108, 8}).value == left);
  };
  check_write({Op::Store, 0x108, 8, 0x00000001'00000002}, 0x00000001'00000002);
  check_write({Op::Cas, 0x108, 4, 7, 2}, 0x00000001'00000002);
  check_write({Op::Cas, 0x108, 4, 7, 1}, 0x00000007'00000002);
  check_write({Op::FetchAdd, 0x10c, 4, 0xffffffff}, 0x00000007'00000001);
  check_write({Op::Ldstub, 0x10d, 1, 0xff}, 0x00000007'00ff0001);
  check_write({Op::Swap, 0x108, 4, 3}, 0x00000003'00ff0001);
  CHECK(rig.trace().fired("store_acked_absent") == 0);
  CHECK(rig.trace().fired("load_miss") == 1 + 6);
}

TEST_CASE("of two atomics that race to a bank, exactly one finds the word free") {
  std::size_t refused_by_bank = 0;
  for (const std::string take :
       {"swap [0x100], %r1", "ldstub [0x100], %r1", "cas [0x100], 0, %r1", "sc 1, [0x100], %r1"}) {
    CAPTURE(take);
    for (unsigned start = 180; start <= 220; ++start) {
      CAPTURE(start);
      const auto block = [&](tb::CoreId core, unsigned cycle) {
        return fmt::format(R"(
          core {}:
            ll [0x100], %r2; mov 1, %r1; at {}; {}
            cmp %r1, 0; bne lost; fetchadd [0x120], 1, %r1
          lost:
          )",
                           core, cycle, take);
      };
      const Record run =
          run_stream(kThrough, block(0, 200) + block(1, start) + "final [0x120] == 1");
      refused_by_bank += run.fired("sc_too_late");
    }
  }
  CHECK(refused_by_bank > 0);
}

TEST_CASE("a store-conditional fails at once on a line that a transaction has taken") {
  const Record run = run_stream(kThrough, R"(
    core 0:
      ll [0x100], %r1; at 100; sc 1, [0x100], %r1; expect %r1 == 1; signal failed
    core 1:
      at 90; begin; ld [0x100], %r1; await failed; end
    final [0x100] == 0)",
                                {.hold = hold_arrivals(0, {90, 200})});
  CHECK(run.messages(0x100).at(2) == "Conditional from 0, Word to 0");
}

TEST_CASE("a store that writes through is acknowledged only after its invalidations") {
  const auto with_late_ack = [](std::string_view core_0) {
    return run_stream(
        kThroughBanks,
        fmt::format("core 1:; ld [0x100], %r1; core 0:; at 100; st 1, [0x100]; {}", core_0),
        {.hold = hold_snoop_responses(1, {100, 300})});
  };
  SUBCASE("and a store to another bank waits for that") {
    const Record run = with_late_ack("st 1, [0x120]; st 2, [0x100]");
    const std::vector<tb::Row> stores = run.requests(0, Op::Store);
    CHECK(run.latencies(0, Op::Store) == Cycles{1, 1, 1});
    CHECK(stores.at(0).performed.value() > 300);
    CHECK(run.when("store_sent", 0x120) > stores.at(0).performed.value());
    CHECK(stores.at(2).performed.value() > stores.at(1).performed.value());
  }
  SUBCASE("and so do begin and an atomic") {
    CHECK(with_late_ack("begin; end").requests(0, Op::Begin).at(0).answered > 300);
    CHECK(with_late_ack("swap [0x120], %r1").when("store_sent", 0x120) > 300);
  }
}

TEST_CASE("a commit completes only once its lines are in memory") {
  const Record run = run_stream(kThroughBanks, R"(
    core 0:
      begin; st 1, [0x120]; at 100; end; st 1, [0x140]
    core 1:
      at 200; ld [0x140], %r1; expect %r1 == 0)",
                                {.hold = hold_requests(0, {100, 300})});
  CHECK(run.when("commit", 0x120) > 300);
  CHECK(run.requests(0, Op::End).at(0).answered > run.when("commit", 0x120));
}

TEST_CASE("a load is not served by a store that its bank may already have overwritten") {
  // The acknowledgement of core 0's store is held on its way from bank 3. Core 3 overwrites the
  // word, and then sets a flag in bank 1. Having seen the flag, core 0 must not read its own 1.
  const Record run = run_stream(kThroughBanks, R"(
    core 0:
      st 1, [0x160]; at 200
      ld [0x120], %r1; expect %r1 == 1
      ld [0x160], %r1; expect %r1 == 2
    core 3:
      at 50; st 2, [0x160]; st 1, [0x120])",
                                {.hold = hold_forward_hop("north", {0, 400})});
  const std::vector<tb::Row> loads = run.requests(0, Op::Load);
  CHECK(loads.at(1).issued < 400);
  CHECK(loads.at(1).answered > 400);
}

TEST_CASE("a load gets each byte from the youngest store that has yet to be sent") {
  const Record run = run_stream(kThrough, R"(
    init [0x104] = 0xa1a2a3a4
    core 0:
      st 1, [0x100]; st 0x11121314, [0x100]; stb 0x55, [0x105]
      lduh [0x102], %r1; expect %r1 == 0x1314
      ldub [0x105], %r1; expect %r1 == 0x55
      ld [0x104], %r1;   expect %r1 == 0xa155a3a4)",
                                {.hold = hold_requests(0, {0, 200})});
  const std::vector<tb::Row> loads = run.requests(0, Op::Load);
  CHECK(loads.at(1).answered < 200);
  CHECK(loads.at(2).answered > run.requests(0, Op::Store).back().performed.value());
}

TEST_CASE("a fill that crosses the cache's own store to its line ends up with the new word") {
  for (unsigned pause = 0; pause <= 20; ++pause) {
    CAPTURE(pause);
    // The second store leaves when the first is acknowledged, before or after the load's miss.
    run_stream(kThroughBanks, fmt::format(R"(
      core 0:
        st 1, [0x100]; st 2, [0x164]; wait {}; ld [0x160], %r1
        membar; ld [0x164], %r1; expect %r1 == 2)",
                                          pause));
  }
}

}  // namespace
}  // namespace atomesh::test
