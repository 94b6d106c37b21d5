// The core port, driven by hand: what no stream can ask, and what would end a run.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

tb::Value peek(Rig& rig, tb::CoreId core, tb::Address address, std::uint8_t size = 4) {
  const tb::Response response = rig.ask(core, {Op::Load, address, size});
  REQUIRE(response.status == Status::Ok);
  return response.value;
}

void perform(Rig& rig, tb::CoreId core, const std::vector<tb::Request>& requests) {
  for (const tb::Request& request : requests) REQUIRE(rig.ask(core, request).status == Status::Ok);
}

TEST_CASE("an eight-byte access is big-endian, and waits for the write buffer") {
  Rig rig(kPair);
  perform(rig, 0, {{Op::Store, 0x118, 8, 0x0102030405060708}});
  CHECK(peek(rig, 1, 0x118) == 0x01020304);
  CHECK(peek(rig, 1, 0x11f, 1) == 0x08);

  perform(rig, 1, {{Op::Store, 0x11c, 2, 0xaabb}});
  CHECK(rig.trace().fired("store_buffered") == 1);
  CHECK(peek(rig, 1, 0x118, 8) == 0x01020304aabb0708);

  perform(rig, 0, {{Op::Begin}, {Op::Store, 0x118, 8, 0x1112131415161718}});
  CHECK(peek(rig, 0, 0x118, 8) == 0x1112131415161718);
  CHECK(rig.ask(0, {Op::Cancel}).status == Status::AbortExplicit);
  CHECK(peek(rig, 1, 0x118, 8) == 0x01020304aabb0708);
}

TEST_CASE("a faulty access gets an error, and touches nothing") {
  const tb::Address end = kPair.system().memory_size.count;
  const std::vector<std::pair<tb::Request, Status>> faulty{
      {{Op::Load, 0x101, 2}, Status::ErrorAlignment},
      {{Op::Store, 0x102, 4}, Status::ErrorAlignment},
      {{Op::Store, 0x104, 8}, Status::ErrorAlignment},
      {{Op::FetchAdd, 0x101, 4}, Status::ErrorAlignment},
      {{Op::Swap, 0x100, 1}, Status::ErrorAlignment},
      {{Op::Cas, 0x100, 8}, Status::ErrorAlignment},
      {{Op::Ldstub, 0x100, 4}, Status::ErrorAlignment},
      {{Op::Load, end}, Status::ErrorAddress},
      {{Op::Store, end}, Status::ErrorAddress},
      {{Op::StoreConditional, end}, Status::ErrorAddress},
      {{Op::Store, 0x80000100}, Status::ErrorAddress},
      {{.op = Op::Load, .address = 0x100, .uncached = true}, Status::ErrorAddress},
      {{.op = Op::Store, .address = 0x100, .uncached = true}, Status::ErrorAddress},
  };
  Rig rig(kPair);
  for (const unsigned depth : {0U, 1U}) {
    for (const auto& each : faulty) {
      const tb::Request& request = each.first;
      INFO(std::string(tb::name(request.op)), " at ", request.address);
      const tb::Response response = rig.ask(0, request);
      CHECK(response.status == each.second);
      CHECK(response.depth == depth);
    }
    perform(rig, 0, {{Op::Begin}});
  }
  rig.idle(50);
  CHECK(rig.trace().events.empty());
  CHECK(peek(rig, 0, end - 1, 1) == 0);
}

TEST_CASE("a line of one word has no eight-byte access") {
  CHECK(Rig(kSequential).ask(0, {Op::Load, 0x100, 8}).status == Status::ErrorAlignment);
}

TEST_CASE("an operation in the wrong place is a misuse") {
  Rig rig(kPair);
  for (const Op op : {Op::End, Op::Abort, Op::Cancel}) {
    CHECK(rig.ask(0, {op}).status == Status::ErrorMisuse);
  }
  perform(rig, 0, {{Op::Begin}});
  for (const Op op : {Op::LogAddress, Op::LogSize}) {
    CHECK(rig.ask(0, {.op = op, .value = 0x1000}).status == Status::ErrorMisuse);
  }
  perform(rig, 0, {{Op::End}});

  Rig plain(kPlainMesi);
  CHECK(plain.ask(0, {Op::Begin}).status == Status::ErrorMisuse);
  CHECK(plain.ask(0, {Op::Membar}).status == Status::Ok);
}

TEST_CASE("a log must start on a line, and lie inside memory") {
  Rig rig(kPair);
  const auto set = [&](Op op, tb::Value value) {
    return rig.ask(0, {.op = op, .value = value}).status;
  };
  CHECK(set(Op::LogAddress, 0x1004) == Status::ErrorAlignment);
  CHECK(set(Op::LogSize, 0x1002) == Status::ErrorAlignment);
  CHECK(set(Op::LogAddress, 0x80000000) == Status::ErrorAddress);
  CHECK(set(Op::LogSize, 0x100000) == Status::Ok);
  CHECK(rig.ask(0, {Op::Begin}).status == Status::ErrorAddress);
  CHECK(set(Op::LogAddress, 0x1000) == Status::Ok);
  CHECK(rig.ask(0, {Op::Begin}).status == Status::Ok);
}

TEST_CASE("nesting past the deepest level is an error, and the transaction goes on") {
  Rig rig(kPair);
  for (unsigned depth = 1; depth <= tb::kMaxDepth; ++depth) {
    REQUIRE(rig.ask(0, {Op::Begin}).depth == depth);
  }
  CHECK(rig.ask(0, {Op::Begin}).status == Status::ErrorDepth);
  perform(rig, 0, {{Op::Store, 0x100, 4, 8}});
  for (unsigned depth = tb::kMaxDepth; depth > 0; --depth) {
    REQUIRE(rig.ask(0, {Op::End}).depth == depth - 1);
  }
  CHECK(peek(rig, 1, 0x100) == 8);
}

TEST_CASE("an abort raises abort_o, and nothing is performed until the core acknowledges it") {
  Rig rig(kPair);
  const auto aborting = [&](tb::CoreId core) { return rig.simulation().abort_line(core); };
  perform(rig, 0, {{Op::Begin}, {Op::Begin}, {Op::Load, 0x100}, {Op::Store, 0x120, 4, 8}});
  CHECK_FALSE(aborting(0));

  // The core asks nothing, and its cache rolls back all the same.
  perform(rig, 1, {{Op::Swap, 0x100, 4, 1}});
  CHECK(aborting(0));
  CHECK_FALSE(aborting(1));
  rig.idle(50);
  CHECK(rig.trace().fired("undo_in_cache") == 1);

  const std::size_t events = rig.trace().events.size();
  for (unsigned op = 0; op < tb::kOpCount; ++op) {
    CAPTURE(op);
    const tb::Response response = rig.ask(0, {static_cast<Op>(op), 0x120, 4, 0x40});
    CHECK(response.status == Status::AbortConflict);
    CHECK(response.depth == 0);
    CHECK(aborting(0));
  }
  rig.idle(50);
  CHECK(rig.trace().events.size() == events);

  const tb::Response resumed = rig.ask(0, {.op = Op::Load, .address = 0x120, .resume = true});
  CHECK(resumed.status == Status::Ok);
  CHECK(resumed.value == 0);
  rig.idle(1);
  CHECK_FALSE(aborting(0));
}

TEST_CASE("a core cannot acknowledge an abort that has not happened yet") {
  Rig rig(kPair);
  perform(rig, 1, {{Op::Begin}, {Op::Store, 0x100, 4, 8}});
  perform(rig, 0, {{Op::Begin}});
  CHECK(rig.ask(0, {.op = Op::Load, .address = 0x100, .resume = true}).status ==
        Status::AbortConflict);
}

TEST_CASE("junk in the address, size and data of an operation joins no read or write set") {
  for (const tb::Address address : {0x100U, 0x103U, 0xffffffffU}) {
    for (const unsigned size : {1U, 2U, 4U, 8U}) {
      const auto junk = [&](Op op) {
        return tb::Request{op, address, static_cast<std::uint8_t>(size), ~tb::Value{0}, 0, true};
      };
      Rig rig(kPair);
      perform(rig, 0, {{Op::Swap, 0x100, 4, 7}});
      const Words rows = rig.trace().rows(0, 0x100);
      perform(rig, 0,
              {junk(Op::Begin), junk(Op::BeginOpen), junk(Op::Validate), junk(Op::Membar),
               junk(Op::End)});
      CHECK(rig.trace().rows(0, 0x100) == rows);

      CHECK(rig.ask(1, {Op::Swap, 0x100, 4, 8}).value == 7);
      perform(rig, 0, {junk(Op::End), junk(Op::Begin)});
      CHECK(rig.ask(0, junk(Op::Abort)).status == Status::AbortExplicit);
      CHECK(rig.trace().rows(0, 0x100).back() == "drop_dirty");
      CHECK(peek(rig, 1, 0x100) == 8);
    }
  }
}

}  // namespace
}  // namespace atomesh::test
