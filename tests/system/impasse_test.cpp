// Requests that cannot go on: a store that the log has no room for, and a refused plain access.
#include "tests/system/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a full log aborts before the store, and rolls back the entries that fitted") {
  Rig rig(kPair);
  rig.ask(0, {.op = Op::LogSize, .value = 2 * 36});
  rig.ask(0, {Op::Begin});
  CHECK(rig.ask(0, {Op::Store, 0x100, 4, 1}).status == Status::Ok);
  CHECK(rig.ask(0, {Op::Store, 0x120, 4, 1}).status == Status::Ok);
  CHECK(rig.ask(0, {Op::Store, 0x124, 4, 1}).status == Status::Ok);
  CHECK(rig.ask(0, {Op::Store, 0x140, 4, 1}).status == Status::AbortCapacity);
  CHECK(rig.trace().rows(0, 0x140) == Words{"store_miss", "fill_modified", "log_overruns"});
  for (const tb::Address word : {0x100U, 0x120U, 0x124U, 0x140U}) {
    CHECK(rig.ask(1, {Op::Load, word}).value == 0);
  }
}

TEST_CASE("a refused plain access retries, and its cache serves invalidations meanwhile") {
  for (const std::string access : {"ld [0x100], %r1; expect %r1 == 8", "st 9, [0x100]; membar"}) {
    CAPTURE(access);
    const Record run = play(kTiny, fmt::format(R"(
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

}  // namespace
}  // namespace atomesh::test
