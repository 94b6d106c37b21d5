// Regions of interest: several, and none.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/support/report_data.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

using Counts = std::vector<unsigned>;

Counts of_each_region(const ProgramRun& ran, const char* what) {
  Counts counts;
  for (const auto& region : ran.result["program"]["regions"]) counts.push_back(region.at(what));
  return counts;
}

unsigned of_all_regions(const ProgramRun& ran, const char* what) {
  unsigned sum = 0;
  for (const unsigned count : of_each_region(ran, what)) sum += count;
  return sum;
}

TEST_CASE_FIXTURE(CPrograms, "every region counts, one by one and in total") {
  compile("regions");
  const ProgramRun whole = passes({"regions.elf", "--", "phases"});
  const ProgramRun parts =
      passes({"regions.elf", "--set", kModes[1], "--history", "history.csv", "--", "phases"});
  CHECK(parts.printed == whole.printed);
  for (const ProgramRun& ran : {whole, parts}) {
    CHECK(of_each_region(ran, "commits") == Counts{20, 40, 60});
    CHECK(of_all_regions(ran, "cycles") == ran.result["program"]["region_cycles"]);
    CHECK(has(ran.out, "regions   3, with "));
  }
  CHECK(whole.result["commits"] == 144);
  CHECK(parts.result["commits"] == 120);
  CHECK(parts.result["aborts"] == of_all_regions(parts, "aborts"));
  CHECK(parts.result["program"]["instructions"] == of_all_regions(parts, "instructions"));
  CHECK(parts.result["note"] == "");

  // Apart from the regions, only the cycles that it takes to leave each are counted.
  const unsigned cycles = parts.result["cycles"];
  CHECK(cycles - of_all_regions(parts, "cycles") < 300);
  for (const auto& core : parts.result["cores"]) {
    unsigned sum = 0;
    for (const unsigned part : core["cycles"]) sum += part;
    CHECK(sum == cycles);
  }

  const Finished checked = run_atomesh({"check", "history.csv"}, folder.path());
  CHECK(checked.status == 0);
  CHECK(has(checked.out, "commits 120,"));
  const Finished explained =
      run_atomesh({"explain", "regions.elf", "--set", kModes[1], "--", "phases"}, folder.path());
  CHECK(has(explained.out, fmt::format("120 commits and {} aborts in {} cycles",
                                       of_all_regions(parts, "aborts"), cycles)));
}

TEST_CASE_FIXTURE(CPrograms, "a program may be linked at the design's own addresses") {
  compile("regions", {"-O2", "-Wl,-Ttext=0x1000"});
  const ProgramRun ran = passes({"regions.elf", "--set", kModes[1], "--", "phases"});
  CHECK(ran.printed == "884\n");
  CHECK(of_each_region(ran, "commits") == Counts{20, 40, 60});
}

TEST_CASE_FIXTURE(CPrograms, "--max-cycles bounds the regions together, and nothing between them") {
  compile("regions");
  const auto limited = [&](unsigned limit) {
    return run({"regions.elf", "--set", kModes[1], "--max-cycles", std::to_string(limit), "--",
                "phases"})
        .result;
  };
  const unsigned cycles = limited(1 << 30)["cycles"];
  CHECK(limited(cycles)["status"] == "pass");
  CHECK(limited(cycles - 200)["status"] == "timeout");
  CHECK(limited(cycles - 200)["cycles"] == cycles - 200);
}

TEST_CASE_FIXTURE(CPrograms, "markers may nest, lie inside a transaction, and come often") {
  compile("regions");
  for (const std::string& mode : kModes) {
    const auto chosen = [&](const std::string& name) {
      return passes({"regions.elf", "--set", mode, "--", name});
    };
    CHECK(of_each_region(chosen("nested"), "commits") == Counts{5, 6});
    CHECK(of_each_region(chosen("inside"), "commits") == Counts{1, 2});
    const ProgramRun many = chosen("many");
    CHECK(of_each_region(many, "commits") == Counts(50, 1));
    CHECK(has(many.out, "and 42 more"));
  }
}

TEST_CASE_FIXTURE(CPrograms, "a run that has measured nothing says so wherever it appears") {
  compile("regions");
  const std::string note =
      "no region of interest, so all was fast-forwarded and nothing was measured";
  const ProgramRun ran =
      passes({"regions.elf", "--set", kModes[1], "--report", "report.html", "--", "none"});
  CHECK(ran.result["program"]["regions"].empty());
  CHECK(ran.result["note"].get<std::string>().starts_with(note));
  CHECK(has(ran.out, "\nnote      " + note));
  CHECK(has(report_data(folder / "report.html"), note));
  CHECK(has(
      run_atomesh({"explain", "regions.elf", "--set", kModes[1], "--", "none"}, folder.path()).out,
      note));

  const ProgramRun whole = passes({"regions.elf", "--", "none"});
  CHECK(whole.result["note"] == "");
  CHECK(has(whole.out, "\nregions   none\n"));
}

}  // namespace
}  // namespace atomesh::test
