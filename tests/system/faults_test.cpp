// Each check catches a fault that is planted in the real RTL.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// The stream passes on the correct RTL. On the faulty RTL, it gets this verdict and this message.
void check_caught(std::string_view stream, Verdict verdict, const Words& phrases,
                  const Staging& staging = {}) {
  run_stream(kTiny, stream, staging);
  const tb::Outcome outcome = Rig(kFaulty, staging).try_stream(stream).outcome;
  CHECK(outcome.verdict == verdict);
  for (const std::string& phrase : phrases) {
    CHECK_MESSAGE(outcome.message.find(phrase) != std::string::npos, phrase,
                  " is not in: ", outcome.message);
  }
}

TEST_CASE("a table asserts that its impossible rows never match") {
  check_caught("core 0-1:; ld [0x200], %r1; core 2:; at 100; st 1, [0x200]", Verdict::Wrong,
               {"bank_0", "row shared_by_nobody is impossible: a line in S has a sharer"});
}

TEST_CASE("the history checker catches a load of a copy that was never invalidated") {
  check_caught(R"(
    core 0:
      ld [0x200], %r1; at 100; st 1, [0x200]
    core 1:
      ld [0x200], %r1; at 200; ld [0x200], %r1)",
               Verdict::Wrong, {"core 1's ld", "core 0's st", "0x200"});
}

TEST_CASE("the history checker catches a transaction that is not isolated") {
  check_caught(R"(
    core 0:
      begin; fetchadd [0x300], 1, %r1; at 200; end
    core 1:
      at 100; begin; fetchadd [0x300], 1, %r1; end)",
               Verdict::Wrong, {"commit not atomic", "core 0's fetchadd", "core 1's end", "0x300"});
}

TEST_CASE("the VCI rules catch a response that ends early") {
  check_caught("init [0x104] = 0xbad1; core 0:; ld [0x100], %r1", Verdict::Wrong,
               {"bank_0", "u_vci_rules", "reop does not agree with the kind of response"});
}

TEST_CASE("the link rule catches a flit that changes while it waits") {
  check_caught("init [0x11c] = 0xbad2; core 0:; ld [0x100], %r1", Verdict::Wrong,
               {"bank_0", "u_link_rule", "the payload changed before ready"},
               {.hold = hold_tails(2)});
}

TEST_CASE("a lost Ack is a deadlock, and the message says who waits for what") {
  check_caught(
      "core 0:; ld [0x400], %r1; core 1:; at 100; swap [0x400], %r1", Verdict::Deadlock,
      {"core 1 has waited for swap", "cache 1 awaits bank 0's response to its GetX of line 0x400",
       "bank 0 awaits 1 snoop response to invalidations of line 0x400, for cache 1's GetX"});
}

TEST_CASE("a fault is planted in exactly one place, or not at all") {
  gen::Files rtl{{"a.v", "x = y; y = z;"}};
  CHECK_THROWS_WITH(plant({"b.v", "x", "0"}, rtl), "the RTL has no file b.v");
  CHECK_THROWS_WITH(plant({"a.v", "w", "0"}, rtl), "a.v does not hold `w` exactly once");
  CHECK_THROWS_WITH(plant({"a.v", "y", "0"}, rtl), "a.v does not hold `y` exactly once");
  plant({"a.v", "z", "!z"}, rtl);
  CHECK(rtl.at("a.v") == "x = y; y = !z;");
}

}  // namespace
}  // namespace atomesh::test
