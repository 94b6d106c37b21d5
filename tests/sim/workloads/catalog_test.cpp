// Every workload passes on a sound design, with every setting, and refuses bad ones.
#include <stdexcept>

#include <doctest/doctest.h>

#include "tests/sim/workloads/workload_run.hpp"

namespace atomesh::test {
namespace {

tb::Outcome passes(const WorkloadRun& workload) {
  std::string flags;
  for (const auto& [key, value] : workload.settings) flags.append(" " + key).append("=" + value);
  INFO(workload.name, flags, " on ", workload.platform.cores, " cores");
  tb::Outcome outcome = workload.run();
  CHECK(outcome.message == "");
  CHECK(outcome.verdict == tb::Verdict::Pass);
  return outcome;
}

void refuses(const WorkloadRun& workload, const char* message) {
  CHECK_THROWS_WITH_AS(static_cast<void>(workload.make()), doctest::Contains(message),
                       std::invalid_argument);
}

TEST_CASE("transactions abort and run again, and each operation commits once") {
  for (const std::string& name : names_with_sections()) {
    const tb::Outcome outcome = passes({name});
    CAPTURE(name);
    CHECK((outcome.aborts == 0) == (name == "serialized-commit"));
    if (name != "random") CHECK(outcome.commits == 400);
  }
}

TEST_CASE("every lock protects every workload, with no transaction") {
  for (const std::string& name : names_with_sections()) {
    for (const char* sync : {"tas", "ttas", "ticket", "mcs"}) {
      const char* ops = name == "random" ? "500" : "25";
      CHECK(passes({name, {{"sync", sync}, {"ops", ops}}}).commits == 0);
    }
  }
}

TEST_CASE("counter and both barriers work with every way to increment") {
  for (const char* sync : {"tm", "tas", "ttas", "ticket", "mcs", "cas", "llsc"}) {
    passes({"counter", {{"sync", sync}, {"ops", "20"}, {"think", "10"}}});
    for (const char* kind : {"sense-reversing", "centralized"}) {
      passes({"barrier", {{"sync", sync}, {"kind", kind}, {"ops", "9"}}, ideal_platform(5)});
    }
  }
}

TEST_CASE("workloads run at awkward sizes, and without transactions") {
  for (const std::string& name : names_with_sections()) {
    WorkloadRun workload{name, {{"ops", name == "random" ? "400" : "15"}}};
    for (const auto& [cores, line_bytes] : {std::pair{1U, 64U}, {7U, 4U}, {3U, 8U}}) {
      workload.platform = ideal_platform(cores);
      workload.platform.line_bytes = line_bytes;
      workload.platform.cache_bytes = 2 * line_bytes;
      passes(workload);
    }
    workload.platform.transactional = false;
    passes(workload);
    CHECK(passes({name, {{"ops", "0"}}}).requests == 0);
  }
}

TEST_CASE("workloads run with their settings at the extremes") {
  passes({"bank", {{"branches", "1"}, {"audits", "0"}}});
  passes({"bank", {{"audits", "100"}}});
  passes({"hash-table", {{"buckets", "3"}, {"keys", "1"}, {"updates", "100"}}});
  passes({"hash-move", {{"buckets", "1"}, {"keys", "3"}}});
  passes({"queue", {{"capacity", "1"}}});
  passes({"random", {{"lines", "1"}, {"longest", "1"}, {"transactions", "100"}, {"aborts", "90"}}});
}

TEST_CASE("the defaults fit the default memory on the largest system") {
  tb::Platform platform = ideal_platform(1024);
  platform.line_bytes = 64;
  for (const std::string& name : names_with_sections()) {
    CHECK(WorkloadRun{name, {{"sync", "mcs"}}, platform}.make().cores.size() == 1024);
  }
  passes({"hash-table", {{"ops", "2"}}, platform});
}

TEST_CASE("hash-table has few conflicts") {
  const tb::Outcome outcome = passes({"hash-table", {}, ideal_platform(16)});
  CHECK(outcome.aborts < outcome.commits / 10);
}

TEST_CASE("the seed decides the run") {
  for (const char* name : {"bank", "hash-table", "random"}) {
    const auto run = [&](std::uint64_t seed) {
      const WorkloadRun workload{name, {}, ideal_platform(2), seed};
      IdealDesign design(workload.platform);
      return workload.run_on(design);
    };
    CHECK(run(1) == run(1));
    CHECK(run(1) != run(2));
  }
}

TEST_CASE("bad settings are refused with what is allowed") {
  refuses({"count"}, "the built-in ones are counter, bank");
  refuses({"bank", {{"size", "1"}}},
          "unknown setting; bank has ops, think, sync, audits, branches");
  for (const char* ops : {"", "-1", "1e3", "10 ", "99999999999"}) {
    refuses({"queue", {{"ops", ops}}}, "queue takes a whole number from 0 to 1000000000");
  }
  refuses({"queue", {{"sync", "cas"}}}, "--set sync=cas: queue takes one of tm, tas, ttas, ticket");
  refuses({"queue", {{"capacity", "12"}}}, "a power of two");
  refuses({"hash-table", {{"buckets", "0"}}}, "from 1 to");

  tb::Platform platform = ideal_platform(4);
  platform.transactional = false;
  refuses({"counter", {{"sync", "tm"}}, platform}, "--tm off has no transactions");
  platform.memory_bytes = 64;
  for (const std::string& name : names_with_sections())
    refuses({name, {}, platform}, "is too small");
}

}  // namespace
}  // namespace atomesh::test
