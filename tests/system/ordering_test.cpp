// Plain accesses: the write buffer, total store order, and the atomics.
#include <algorithm>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Each core stores to one shared word and loads the other. Returns whether both loaded 0.
bool loads_pass_stores(const Machine& machine, std::string_view fence, unsigned start) {
  const Record run = run_stream(machine, fmt::format(R"(
    core 0:
      ld [0x120], %r1; at 100; st 1, [0x100]; {0}; ld [0x120], %r1
    core 1:
      ld [0x100], %r1; at {1}; st 1, [0x120]; {0}; ld [0x100], %r1)",
                                                     fence, start));
  return run.requests(0, Op::Load).back().read == 0 && run.requests(1, Op::Load).back().read == 0;
}

TEST_CASE("a load passes an earlier store only through a write buffer, and never a fence") {
  CHECK(loads_pass_stores(kTiny, "", 100));
  for (unsigned start = 80; start <= 120; ++start) {
    CAPTURE(start);
    CHECK_FALSE(loads_pass_stores(kSequential, "", start));
    CHECK_FALSE(loads_pass_stores(kTiny, "membar", start));
    CHECK_FALSE(loads_pass_stores(kTiny, "begin; end", start));
  }
}

TEST_CASE("begin and commit wait until the stores before them are acknowledged") {
  const auto with_late_ack = [](std::string_view core_0) {
    return run_stream(kTiny, fmt::format("core 1:; ld [0x100], %r1; core 0:; at 100; {}", core_0),
                      {.hold = hold_snoop_responses(1, {100, 300})});
  };
  SUBCASE("begin drains the write buffer") {
    const Record run = with_late_ack("st 1, [0x100]; begin; end");
    const tb::Row store = run.requests(0, Op::Store).at(0);
    CHECK(store.answered == 101);
    CHECK(store.performed.value() > 300);
    CHECK(run.requests(0, Op::Begin).at(0).answered > store.performed.value());
  }
  SUBCASE("a transaction's store is never buffered") {
    const Record run = with_late_ack("begin; st 1, [0x100]; end");
    const tb::Row store = run.requests(0, Op::Store).at(0);
    CHECK(store.answered > 300);
    CHECK(store.performed.value() == store.answered);
  }
}

TEST_CASE("a store to one bank does not pass an earlier one whose invalidation is late") {
  const Record run = run_stream(kTiny, R"(
    core 0:
      at 100; st 1, [0x100]; st 1, [0x120]; st 2, [0x100]
    core 2:
      ld [0x100], %r1
    core 1:
      at 200; ld [0x120], %r1; expect %r1 == 0)",
                                {.hold = hold_arrivals(2, {100, 300})});
  const std::vector<tb::Row> stores = run.requests(0, Op::Store);
  CHECK(run.latencies(0, Op::Store) == Cycles{1, 1, 1});
  CHECK(stores.at(0).performed.value() > 300);
  CHECK(run.when("store_miss", 0x120) > stores.at(0).performed.value());
  CHECK(stores.at(2).performed.value() > stores.at(1).performed.value());
}

TEST_CASE("a load gets each byte from the youngest store to it") {
  const Record run = run_stream(kTiny, R"(
    init [0x104] = 0xa1a2a3a4
    core 0:
      st 0x01020304, [0x100]; st 0x11121314, [0x100]; stb 0x55, [0x105]
      ld [0x100], %r1;   expect %r1 == 0x11121314
      lduh [0x102], %r1; expect %r1 == 0x1314
      ldub [0x101], %r1; expect %r1 == 0x12
      ldub [0x105], %r1; expect %r1 == 0x55
      ld [0x104], %r1;   expect %r1 == 0xa155a3a4)",
                                {.hold = hold_requests(0, {0, 200})});
  const std::vector<tb::Row> loads = run.requests(0, Op::Load);
  CHECK(loads.at(3).answered < 200);
  CHECK(loads.at(4).answered > run.requests(0, Op::Store).back().performed.value());
}

TEST_CASE("a full write buffer holds the next store back") {
  std::string stream = "core 0:";
  for (unsigned n = 0; n < 9; ++n) stream += fmt::format("; st 1, [{}]", 0x100 + 4 * n);
  const Record run = run_stream(kTiny, stream, {.hold = hold_requests(0, {0, 200})});
  CHECK(run.requests(0, Op::Store).at(7).answered == 8);
  CHECK(run.requests(0, Op::Store).at(8).answered > 200);
}

/// Two cores link to a shared word that is 0, and try to take it with a skew between them.
Record race_for_word(std::string_view take, unsigned start) {
  return run_stream(kTiny, fmt::format(R"(
    core 0:
      ll [0x100], %r2; mov 1, %r1; at 200; {0}
    core 1:
      ll [0x100], %r2; mov 1, %r1; at {1}; {0})",
                                       take, start));
}

TEST_CASE("of two atomics that race, exactly one comes first") {
  for (const auto& [take, op] :
       {std::pair{"swap [0x100], %r1", Op::Swap}, std::pair{"ldstub [0x100], %r1", Op::Ldstub},
        std::pair{"cas [0x100], 0, %r1", Op::Cas},
        std::pair{"fetchadd [0x100], 1, %r1", Op::FetchAdd}}) {
    const std::string instruction = take;
    CAPTURE(instruction);
    std::size_t crossed = 0;
    for (unsigned start = 180; start <= 220; ++start) {
      CAPTURE(start);
      const Record run = race_for_word(take, start);
      CHECK((run.requests(0, op).at(0).read == 0) != (run.requests(1, op).at(0).read == 0));
      if (run.until(run.when("drop_clean", 0x100)).fired("store_miss") == 2) ++crossed;
    }
    CHECK(crossed > 0);
  }
}

TEST_CASE("of two store-conditionals that race, exactly one succeeds, and keeps the line") {
  std::size_t lost_in_flight = 0;
  for (unsigned start = 180; start <= 220; ++start) {
    CAPTURE(start);
    const Record run = race_for_word("sc 1, [0x100], %r1", start);
    const auto stored = [&](tb::CoreId core) {
      return run.requests(core, Op::StoreConditional).at(0).written.has_value();
    };
    CHECK(stored(0) != stored(1));
    CHECK(run.entry(0x100) == (stored(0) ? "M 0" : "M 1"));
    lost_in_flight += run.fired("upgrade_lost");
  }
  CHECK(lost_in_flight > 0);
}

TEST_CASE("without transactions, the same source gives plain MESI") {
  const Record run = run_stream(kPlainMesi, R"(
    core 0:
      ld [0x100], %r1; st 1, [0x100]
    core 1:
      at 100; ld [0x100], %r1; expect %r1 == 1
      st 2, [0x100]; membar; ld [0x180], %r1; at 300
    final [0x100] == 2)");
  CHECK(run.messages(0x100) ==
        Words{"GetS from 0, GrantE to 0",
              "GetS from 1, ReadOnly to 0, AckShared+data from 0, GrantS to 1",
              "GetX from 1, Full to 0, Ack from 0, GrantM to 1", "Put from 1, Done to 1"});
  CHECK(run.entry(0x100) == "I");
}

}  // namespace
}  // namespace atomesh::test
