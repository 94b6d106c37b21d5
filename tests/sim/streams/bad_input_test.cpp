// Each mistake in a stream is refused with its line and its cause.
#include <fstream>
#include <stdexcept>

#include <doctest/doctest.h>

#include "tests/sim/streams/stream_run.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

using doctest::Contains;

void refused(const std::string& text, const std::string& message,
             const tb::Platform& platform = ideal_platform(2)) {
  CAPTURE(text.substr(0, 200));
  CHECK_THROWS_WITH_AS(sim::load_stream(lines(text), "t.stream", platform),
                       Contains(("t.stream:" + message).c_str()), std::invalid_argument);
}

void refused_when_reached(const std::string& text, const std::string& message) {
  CAPTURE(text);
  CHECK_NOTHROW(sim::load_stream(lines(text), "t.stream", ideal_platform(2)));
  CHECK_THROWS_WITH_AS(RanStream(lines(text)), Contains(("t.stream:" + message).c_str()),
                       std::invalid_argument);
}

TEST_CASE("mistakes in a statement") {
  refused("core 0:; load [0], %r1", "2: unknown instruction `load`; the instructions are ld, ");
  refused("core 0:; mov 1, %r32", "2: unknown register `%r32`; the registers are %r0 to %r31");
  refused("core 0:; mov %o8, %r1", "2: unknown register `%o8`");
  refused("core 0:; mov 1, %core", "2: %core and %tries are read-only");
  refused("core 0:; mov %r1, 1", "2: expected a register at `1`; the form is `mov V, R`");
  refused("core 0:; st [0], %r1", "2: expected a register or a number at `[0], %r1`");
  refused("core 0:; ld [0] %r1", "2: expected `,` at `%r1`; the form is `ld [A], R`");
  refused("core 0:; ld [0", "2: expected `]`, but the line ends");
  refused("core 0:; membar now", "2: expected the end of the line at `now`");
  refused("core 0:; expect 1 = 1", "2: expected `==` or `!=`");
  refused("core 0:; signal", "2: expected a name");
  refused("core 0:; \x1b[0m", "2: expected an instruction or a label at `\\x1b[0m`");
  refused("core 0:; ldd [0], %r31", "2: `ldd` fills two registers");
  refused("core 0:; std 1, 2, [4]", "2: address 0x4 is unaligned");
  refused("core 0:; std 1, 2, [0]", "2: `std` needs --line-words 2", {.line_bytes = 4});
  refused("core 0:; begin else; end", "2: expected a label");
  refused("core 0:; begin else out; end", "2: unknown label `out`");
  refused("core 0:; begin else out; end; ba done; out: end; done:", "5: unmatched `end`");
  refused("init [%r1] = 1", "1: expected a number");
  refused("init [4] = 1; init [4] = 2", "2: line 1 gives [0x4] another value");
}

TEST_CASE("numbers have 32 bits") {
  for (const std::string number :
       {"4294967296", "0x100000000", "-2147483649", "99999999999999999999999"}) {
    refused("core 0:; wait " + number, "2: " + number + " does not fit in 32 bits");
  }
  for (const std::string number : {"0x", "12ab", "1.5", "0xfg", "1_000"}) {
    refused("core 0:; wait " + number, "2: `" + number + "` is not a number");
  }
}

TEST_CASE("mistakes in blocks and labels") {
  refused("", "1: the stream is empty");
  refused("# nothing; mov 1, %r1", "2: `mov` is outside a block; start one with `core 0:`");
  refused("core 0-2:", "1: core 2 is beyond --cores 2; the cores are 0 to 1");
  refused("core 0-4000000000:", "1: core 4000000000 is beyond");
  refused("core 1-0:", "1: the range 1-0 is empty");
  refused("core 0", "1: expected `:`");
  refused("core 1:; core all:", "2: core 1 already has the block at line 1");
  refused("core 0:; a:; A:", "3: duplicate label `a`, first at line 2");
  refused("core 0:; a:; core 1:; b:; ba a", "5: unknown label `a`");
}

TEST_CASE("bad addresses, constant or computed") {
  refused("core 0:; ld [2], %r1", "2: address 0x2 is unaligned; a 4-byte access needs");
  refused("core 0:; sth 1, [%g0 + 1]", "2: address 0x1 is unaligned");
  refused("core 0:; stb 1, [0x100000]", "2: address 0x100000 is out of range; memory goes from 0");
  refused("init [1] = 0", "1: address 0x1 is unaligned");
  refused("final [-4] == 0", "1: address 0xfffffffc is out of range");
  refused_when_reached("core all:; ld [%core], %r1", "2: core 1: address 0x1 is unaligned");
  refused_when_reached("core 0:; st 1, [%r1 - 4]", "2: core 0: address 0xfffffffc is out of range");
}

TEST_CASE("nesting that is wrong on every path is refused before the run") {
  refused("core 0:; begin; end; end", "4: unmatched `end`");
  refused("core 0:; a: be a; end", "3: unmatched `end`");
  refused("core 0:; begin; end; begin; begin; end; core 1:", "4: the block ends inside");
  refused("core 0:; begin; cancel", "2: the block ends inside");
  refused("core 0:; abort", "2: `abort` outside a transaction");
  refused("core 0:; begin; end; cancel", "4: `cancel` outside a transaction");
  refused("core 0:;" + repeat("begin;", 10'000), "257: nesting too deep; transactions nest up to");
}

TEST_CASE("nesting that is wrong on the path taken is refused during the run") {
  refused_when_reached("core 0:; be a; begin; a: end", "4: core 0: unmatched `end`");
  refused_when_reached("core 0:; begin; be a; end; a:", "2: core 0: the block ends inside");
  refused_when_reached("core 0:; a: begin; ba a", "2: core 0: nesting too deep");
  refused_when_reached("core 0:; be a; begin; a: abort; end", "4: core 0: `abort` outside");
  refused_when_reached("core 0:; begin; cancel; a: ba a; end", "3: core 0: `cancel` goes on after");
}

TEST_CASE("misuse of the log") {
  refused("core 0:; begin; logsize 64; end", "3: `logsize` inside a transaction");
  refused("core 0:; logaddr 0xc004", "2: log address 0xc004 is unaligned");
  refused("core 0:; logaddr 0x110000", "2: log address 0x110000 is out of range");
  refused("core 0:; logsize 6", "2: log size 6 is not allowed");
  refused_when_reached("core 1:; logaddr %core", "2: core 1: log address 0x1 is unaligned");
  refused_when_reached("core 1:; logsize 0x8004; begin; end",
                       "3: core 1: the log of 32772 bytes at 0x108000 is out of range");
}

TEST_CASE("without transactions, their instructions are refused") {
  tb::Platform plain = ideal_platform(1);
  plain.transactional = false;
  for (const std::string instruction : {"begin", "begin open", "end", "abort", "cancel"}) {
    refused("core 0:; membar;" + instruction, "3: `" + instruction + "` needs transactions", plain);
  }
  refused("core 0:; validate %r1", "2: `validate` needs transactions", plain);
  refused("core 0:; logaddr 0", "2: `logaddr` needs transactions", plain);
}

TEST_CASE("files that are not streams") {
  using namespace std::string_literals;
  refused(
      "\xff\xfe"
      "c\0o\0"s,
      "1: the file is UTF-16");
  refused(
      "core 0:\r\n\x7f"
      "ELF\0"s,
      "2: a NUL byte");

  const TempFolder folder;
  const std::string path = folder.path() / "large.stream";
  const auto load = [](const std::string& file) { sim::load_stream_file(file, ideal_platform(1)); };
  CHECK_THROWS_WITH_AS(load(path), Contains("No such file"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(load(folder.path()), Contains("Is a directory"), std::invalid_argument);
  std::ofstream(path) << "core 0:\n";
  CHECK_NOTHROW(load(path));
  std::filesystem::resize_file(path, std::uintmax_t{1} << 30);
  CHECK_THROWS_WITH_AS(load(path), Contains("may have up to 16 MB"), std::invalid_argument);
}

}  // namespace
}  // namespace atomesh::test
