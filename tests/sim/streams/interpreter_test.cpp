// What each instruction of a stream does, and how long it takes.
#include <cctype>

#include <doctest/doctest.h>

#include "tests/sim/streams/stream_run.hpp"

namespace atomesh::test {
namespace {

/// For a stream that checks itself with `expect` and `final`.
tb::Outcome passes(const std::string& text, unsigned cores = 2) {
  CAPTURE(text);
  tb::Outcome outcome = RanStream(lines(text), ideal_platform(cores)).outcome;
  CHECK(outcome.message == "");
  CHECK(outcome.verdict == tb::Verdict::Pass);
  return outcome;
}

tb::Cycle cycles(const std::string& block) { return passes("core 0:;" + block).cycles; }

TEST_CASE("four cores add 100 each") {
  const tb::Outcome outcome = passes(
      "init [0x100] = 5; core 0-3:; mov 100, %r2; again:; begin; ld [0x100], %r1; add %r1, 1, %r1;"
      "st %r1, [0x100]; end; sub %r2, 1, %r2; cmp %r2, 0; bne again; final [0x100] == 405",
      4);
  CHECK(outcome.commits == 400);
  CHECK(outcome.aborts > 0);
}

TEST_CASE("doublewords are big-endian, and fill a pair of registers") {
  passes(
      "core 0:; std 1, -2, [8]; ld [12], %r5; expect %r5 == -2; ldd [8], %r2; expect %r2 == 1;"
      "expect %r3 == -2; ldd [8], %r0; expect %r0 == 0; expect %r1 == -2; final [8] == 1");
}

TEST_CASE("swapv and casv store a value, and not their register") {
  passes(
      "init [0] = 5; core 0:; mov 9, %r1; swapv 6, [0], %r1; expect %r1 == 5;"
      "casv [0], 5, 7, %r1; expect %r1 == 6; casv [0], 6, 8, %r1; expect %r1 == 6; final [0] == 8");
}

TEST_CASE("an abort goes to the label of `begin else`, and a commit or a cancel does not") {
  const std::string rest = "end; st 1, [4]; out: expect %tries == 0; expect %r1 == 0;";
  passes("core 0:; begin else out; mov 1, %r1; st 1, [0]; begin; abort; end;" + rest +
         "final [0] == 0; final [4] == 0");
  passes("core 0:; begin open else out; st 1, [0];" + rest + "final [0] == 1; final [4] == 1");
  passes("core 0:; begin else out; st 1, [0]; cancel;" + rest + "final [0] == 0; final [4] == 1");
}

TEST_CASE("arithmetic wraps, and shifts use five bits") {
  passes(
      "core 0:; add 0xffffffff, 2, %r1; expect %r1 == 1; sub 0, 1, %r1; expect %r1 == 4294967295;"
      "and 12, 10, %r1; expect %r1 == 8; or 12, 10, %r1; expect %r1 == 14;"
      "xor 12, 10, %r1; expect %r1 == 6; sll 1, 33, %r1; expect %r1 == 2;"
      "srl -2147483648, -1, %r1; expect %r1 == 1; mov -0x10, %r1; expect %r1 == 0xfffffff0;"
      "mov 010, %r1; expect %r1 == 10");
}

TEST_CASE("branches compare signed") {
  // Whether each is taken after comparing -1 with 1, 1 with 1, and 1 with -1.
  for (const auto& [branch, taken] :
       std::vector<std::pair<std::string, std::string>>{{"ba", "111"},
                                                        {"be", "010"},
                                                        {"bne", "101"},
                                                        {"bl", "100"},
                                                        {"ble", "110"},
                                                        {"bg", "001"},
                                                        {"bge", "011"}}) {
    const std::vector<std::string> operands{"-1, 1", "1, 1", "1, -1"};
    for (std::size_t i = 0; i < operands.size(); ++i) {
      passes("core 0:; cmp " + operands[i] + "; add 1, 0, %r1;" + branch +
             " out; mov 0, %r1; out: expect %r1 == " + taken[i]);
    }
  }
}

TEST_CASE("registers have SPARC's names, start at 0, and belong to one core") {
  passes(
      "core all:; expect %r31 == 0; mov 9, %r0; expect %g0 == 0; mov 1, %g7; mov 2, %o0;"
      "mov 3, %l1; mov 4, %i7; mov 5, %sp; mov 6, %fp; expect %r7 == 1; expect %r8 == 2;"
      "expect %r17 == 3; expect %r31 == 4; expect %r14 == 5; expect %r30 == 6;"
      "sll %core, 2, %r1; add %core, 10, %r2; st %r2, [%r1]; final [0] == 10; final [4] == 11");
}

TEST_CASE("narrow accesses are big-endian, and signed loads extend") {
  passes(
      "init [8] = 0x80ff7f01; core 0:; ldub [8], %r1; expect %r1 == 0x80; ldsb [8], %r1;"
      "expect %r1 == -128; ldsb [10], %r1; expect %r1 == 127; lduh [8], %r1; expect %r1 == 0x80ff;"
      "ldsh [8], %r1; expect %r1 == 0xffff80ff; ldsh [10], %r1; expect %r1 == 0x7f01;"
      "stb 0x1234, [9]; sth -2, [10]; final [8] == 0x8034fffe; final [12] != 1");
}

TEST_CASE("an address is a number, a register, or a sum that wraps") {
  passes(
      "core 0:; mov 16, %r1; mov 8, %r2; st 1, [%r1]; st 2, [%r1 + 4]; st 3, [%r1+%r2];"
      "st 4, [%r1 + -4]; st 5, [%r1-8]; st 6, [12 + %r1]; final [16] == 1; final [20] == 2;"
      "final [24] == 3; final [12] == 4; final [8] == 5; final [28] == 6");
}

TEST_CASE("atomics give the old value") {
  passes(
      "init [0] = 5; core 0:; mov 6, %r1; swap [0], %r1; expect %r1 == 5;"
      "mov 7, %r1; cas [0], 5, %r1; expect %r1 == 6; mov 8, %r1; cas [0], 6, %r1; expect %r1 == 6;"
      "fetchadd [0], -3, %r1; expect %r1 == 8; ll [0], %r1; expect %r1 == 5; sc 9, [0], %r1;"
      "expect %r1 == 0; sc 10, [0], %r1; expect %r1 != 0; ldstub [5], %r1; expect %r1 == 0;"
      "ldstub [5], %r1; expect %r1 == 255; membar; final [0] == 9; final [4] == 0xff0000");
}

TEST_CASE("an instruction with nothing to wait for takes one cycle") {
  CHECK(cycles("") == 0);
  for (const char* instruction : {"mov 1, %r1", "cmp 1, 2", "ba next; next:", "bl next; next:",
                                  "wait 0", "wait 1", "at 0", "signal go", "expect 1 == 1"}) {
    CHECK(cycles(instruction) == 1);
  }
  CHECK(cycles("signal go; await go") == 2);
  CHECK(cycles("mov 7, %r1; wait %r1") == 8);
  CHECK(cycles("wait 3; at 50") == 50);
  CHECK(cycles("wait 60; at 50") == 61);
}

TEST_CASE("a request is issued in the cycle of the previous response") {
  const RanStream ran(lines("core 0:; mov 1, %r1; begin; ld [0], %r1; add %r1, 1, %r1; end"));
  REQUIRE(ran.rows.size() == 3);
  CHECK(ran.rows[0].issued == 1);
  CHECK(ran.rows[1].issued == ran.rows[0].answered);
  CHECK(ran.rows[2].issued == ran.rows[1].answered + 1);
}

TEST_CASE("an abort restores registers and condition codes, and counts in %tries") {
  const tb::Outcome outcome = passes(
      "core 0:; mov 1, %r1; cmp 1, 2; begin; bge wrong; expect %r1 == 1; mov 2, %r1;"
      "fetchadd [0], 1, %r2; begin open; cmp %tries, 3; be done; abort; done: end;"
      "expect %tries == 3; end; expect %r1 == 2; begin; expect %tries == 0; end; ba out;"
      "wrong: expect 0 == 1; end; out:; final [0] == 1");
  CHECK(outcome.aborts == 3);
  CHECK(outcome.commits == 2);
}

TEST_CASE("a flag stays set through an abort, and a doomed core restarts at validate") {
  const tb::Outcome outcome = passes(
      "core 0:; begin; ld [0], %r1; signal read; await written; validate %r2; expect %r2 == 1;"
      "expect %tries == 1; expect %r1 == 4; end;"
      "core 1:; await read; st 4, [0]; membar; signal written");
  CHECK(outcome.aborts_by_cause[tb::Status::AbortConflict] == 1);
}

TEST_CASE("cancel rolls back, and goes on after the outermost end") {
  const std::string start = "core 0:; mov 1, %r1; begin; mov 2, %r1; st 5, [0];";
  const std::string finish =
      "; expect %r1 == 1; expect %tries == 0; st 7, [4];"
      "final [0] == 0; final [4] == 7";
  for (const char* middle : {
           "cancel; end",
           "begin; cancel; end; begin; end; end",
           "cmp %tries, 2; be go; abort; go: cancel; end",
           // Two ways out: the one that the cancel is on counts, wherever it stands.
           "cmp 1, 1; be b; end; mov 3, %r1; ba out; b: cancel; end; out:",
           "cancel; ba b; a: end; mov 3, %r1; ba out; b: end; out:",
           "cancel; be b; end; ba out; b: end; mov 3, %r1; out:",
           // The cancel is on a side path, and no end follows it.
           "cmp 1, 1; be bail; end; ba out; bail: cancel; out:",
       }) {
    const tb::Outcome outcome = passes((start + middle).append(finish));
    CHECK(outcome.commits == 0);
    CHECK(outcome.aborts_by_cause[tb::Status::AbortExplicit] > 0);
  }
}

TEST_CASE("a cancel on a side path does not take the end of a later transaction") {
  std::string text = "core all:;";
  for (int i = 0; i < 300; ++i) {
    const std::string n = std::to_string(i);
    text.append("begin; be bail" + n).append("; end; add %r1, 1, %r1; ba next" + n);
    text.append("; bail" + n).append(": cancel; next" + n).append(":;");
  }
  CHECK(passes(text + "expect %r1 == 300").aborts == 600);
}

TEST_CASE("a cancel that finds its attempt doomed is retried") {
  passes(
      "core 0:; begin; ld [0], %r1; signal read; await written; cmp %r1, 0; bne keep; cancel;"
      "keep: st %r1, [64]; end; core 1:; await read; st 4, [0]; membar; signal written;"
      "final [64] == 4");
}

TEST_CASE("legal nesting is not refused, however it branches") {
  passes("core 0:;" + repeat("begin;", tb::kMaxDepth) + repeat("end;", tb::kMaxDepth));
  passes(
      "core 0:; in: begin; add %r1, 1, %r1; cmp %r1, 9; bl in;"
      "out: end; sub %r1, 1, %r1; cmp %r1, 0; bg out");
  passes("core all:; cmp %core, 0; be a; begin; a: st 1, [0]; be b; end; b:");
  passes("core 0:; ba start; close: end; ba out; start: begin; ba close; out:");
  CHECK_NOTHROW(sim::load_stream(lines("core 0:; a: begin; be b; end; ba a; b: abort"), "endless",
                                 ideal_platform(1)));
}

TEST_CASE("labels belong to their block, and may be named like instructions") {
  const tb::Outcome outcome = passes(
      "core 0,2:; ba end; st 1, [0]; end:; core 3: ba end; st 1, [0]; end: init: st 2, [4];"
      "final [0] == 0; final [4] == 2",
      5);
  CHECK(outcome.cores[1].cycles.idle == outcome.cycles);
}

TEST_CASE("a false expect or final is wrong, with its line and values") {
  const auto message = [](const std::string& text) {
    const tb::Outcome outcome = RanStream(lines(text)).outcome;
    CHECK(outcome.verdict == tb::Verdict::Wrong);
    return doctest::String(outcome.message.c_str());
  };
  CHECK(message("core 1:; begin; expect %tries != 0; abort; end") ==
        doctest::Contains("t.stream:3: `expect %tries != 0` is false on core 1"));
  CHECK(message("init [4] = 20; final [4] == 21") ==
        doctest::Contains("t.stream:2: `final [4] == 21` is false: the left side is 20 (0x14)"));
}

TEST_CASE("final lines are in neither the history nor the counters") {
  const RanStream ran(lines("core 1:; st 1, [0]; final [0] == 1; final [4] == 0"));
  CHECK(ran.rows.size() == 1);
  CHECK(ran.outcome == RanStream(lines("core 1:; st 1, [0]")).outcome);
}

TEST_CASE("an await that no core satisfies is a deadlock that names the line") {
  const tb::Outcome outcome =
      RanStream(lines("core 0:; await ready; core 1:; signal other")).outcome;
  CHECK(outcome.verdict == tb::Verdict::Deadlock);
  CHECK(outcome.message.find("t.stream:2 (await ready)") != std::string::npos);
}

TEST_CASE("an endless loop is a livelock, and a long count is not") {
  CHECK(RanStream(lines("core 0:; a: ld [0], %r1; ba a")).outcome.verdict == tb::Verdict::Livelock);
  passes("core 0:; a: add %r1, 1, %r1; cmp %r1, 50000; bne a");
}

TEST_CASE("harmless variations make no difference") {
  const std::string plain =
      "init [0xa0] = 5\ncore 0-1:\nagain:\nbegin open\nld [%r0 + 0xa0], %r1\nadd %r1, 1, %r1\n"
      "st %r1, [0xa0]\nend\nsignal go\nawait go\nexpect %r1 != 0\ncmp %r1, 9\nbl again\n"
      "final [0xa0] != 5\n";
  const auto replaced = [&](std::string_view from, std::string_view to) {
    std::string text = plain;
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
      text.replace(at, from.size(), to);
    }
    return text;
  };
  std::string upper = plain;
  for (char& c : upper) c = static_cast<char>(std::toupper(c));

  const tb::Outcome expected = passes(plain);
  for (const std::string& text : {upper,
                                  replaced("bl again", "bl AGAIN"),
                                  replaced("await go", "await Go"),
                                  replaced(" ", "\t \t"),
                                  replaced(" ", "\xc2\xa0"),
                                  replaced(", ", ","),
                                  replaced(",", " , "),
                                  replaced(" [", "["),
                                  replaced("[", "[ "),
                                  replaced(":", " :"),
                                  replaced(" != ", "!="),
                                  replaced("-", " - "),
                                  replaced("\n", "\r\n"),
                                  replaced("\n", "\r"),
                                  replaced("\n", "  \n\n  "),
                                  replaced("\n", " # d\xc3\xa9j\xe0 != vu\n"),
                                  replaced("\n", "! so != it # is\n"),
                                  replaced("\n", "!\n"),
                                  "\xef\xbb\xbf" + plain,
                                  plain.substr(0, plain.size() - 1)}) {
    CAPTURE(text);
    CHECK(RanStream(text).outcome == expected);
  }
}

}  // namespace
}  // namespace atomesh::test
