// Undo logs that grow over data or over each other, and logs that only come close.
#include "tb/driver/log_guard.hpp"

#include <stdexcept>

#include <doctest/doctest.h>

#include "tb/wrong.hpp"
#include "tests/tb/driver/driver_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Verdict;

/// Grows the log to two entries: 72 bytes.
constexpr std::string_view kTwoEntries = " begin\n st 1, [0]\n st 1, [32]\n end\n";

tb::Outcome run_around_log(const std::string& before, const std::string& after) {
  return Bench().run(before + std::string(kTwoEntries) + after);
}

void check_log_refused(const std::string& before, const std::string& after, const char* phrase) {
  CHECK_THROWS_WITH_AS(run_around_log(before, after), doctest::Contains(phrase),
                       std::invalid_argument);
}

TEST_CASE("a log may not grow over a word that the workload touches") {
  const std::string placed = "core 0:\n logaddr 0x1000\n";
  check_log_refused(placed + " ldub [0x1047], %r1\n", "", "grown over 0x1044");
  check_log_refused("init [0x1000] = 1\n" + placed, "", "grown over 0x1000");
  check_log_refused(placed, "core 1:\n wait 99\n st 1, [0x1044]", "core 1: accesses 0x1044");
  check_log_refused(placed, " logaddr 0x2000\nfinal [0x1000] == 0", "accesses 0x1000");
}

TEST_CASE("only the part of a log that is written counts") {
  check_ending(run_around_log("core 0:\n logaddr 0x1000\n st 1, [0x1048]\n", " st 1, [0xffc]"),
               Verdict::Pass);
}

TEST_CASE("a design whose log outgrows its size is wrong") {
  const tb::WordSet touched;
  tb::LogGuard guard(ideal_platform(1), touched);
  guard.resized(0, 72);
  guard.grew(0, nullptr, 0x100000, 0x100048);
  CHECK_THROWS_WITH_AS(guard.grew(0, nullptr, 0x100000, 0x10004c),
                       doctest::Contains("has grown to 76 bytes, but its size is 72"), tb::Wrong);
}

TEST_CASE("a log may not grow over another core's") {
  const std::string later = "core 1:\n wait 99\n";
  const std::string entry = " begin\n st 1, [64]\n end\n";
  check_log_refused("core 0:\n logaddr 0x1000\n", later + " logaddr 0x1040\n" + entry,
                    "over the log of core 0");
  check_log_refused("core 0:\n", later + " logaddr 0x100040\n" + entry, "over the log of core 0");
  check_log_refused("core 0:\n logaddr 0x108000\n", later + entry, "over the log of core 0");
}

TEST_CASE("a log may take a place that another core does not use, or has left") {
  check_ending(run_around_log("core 0:\n logaddr 0x108000\n", ""), Verdict::Pass);
  check_ending(run_around_log("core 0:\n logaddr 0x1000\n",
                              " logaddr 0x2000\ncore 1:\n wait 99\n logaddr 0x1000\n" +
                                  std::string(kTwoEntries)),
               Verdict::Pass);
}

}  // namespace
}  // namespace atomesh::test
