// The built-in programs, their regions of interest, and their names in explanations.
#include <set>

#include <doctest/doctest.h>

#include "sw/sources.hpp"
#include "tests/support/report_data.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(CPrograms,
                  "each program prints the same with transactions, a lock, and in software") {
  for (const sw::BuiltinProgram& program : sw::kPrograms) {
    std::set<std::string> outputs;
    for (const std::string sync : {"tm", "lock", "stm"}) {
      const ProgramRun ran = passes({std::string(program.name), "--set", "sync=" + sync});
      outputs.insert(ran.printed);
      CHECK((ran.result["commits"] > 0) == (sync == "tm"));
    }
    CHECK_MESSAGE(outputs.size() == 1, program.name);
  }
}

void check_warnings(const TempFolder& folder, const std::string& cpu,
                    const std::set<std::string>& other_folders) {
  const std::filesystem::path sources = ATOMESH_SOURCE_DIR "/sw";
  Words words{"cc", "--cpu", cpu, "-c", "-O1", "-Wall", "-Wextra", "-Werror", "-fno-builtin"};
  words.insert(words.end(), {"-iquote", sources / "runtime"});
  for (const auto& file : std::filesystem::recursive_directory_iterator(sources)) {
    if (other_folders.contains(file.path().parent_path().filename())) continue;
    if (file.path().extension() == ".c") words.push_back(file.path());
  }
  const Finished finished = run_atomesh(words, folder.path());
  CHECK_MESSAGE(finished.status == 0, finished.err);
  CHECK(folder.has("stm.o"));
}

TEST_CASE_FIXTURE(CPrograms, "the runtime and the programs compile without a warning") {
  check_warnings(folder, "sparc", {"riscv", "cluster"});
}

TEST_CASE_FIXTURE(CPrograms, "riscv: the runtime and the programs compile without a warning" *
                                 doctest::skip()) {
  check_warnings(folder, "vexriscv", {"sparc", "cxx"});
}

TEST_CASE_FIXTURE(CPrograms, "a program's bytes do not depend on where its library was built") {
  folder.write("a.c",
               "#include <stdio.h>\nint main(int n, char** w) { printf(\"%f\", n / 3.0); }\n");
  REQUIRE(run_atomesh({"cc", "a.c", "-o", "a.elf"}, folder.path()).status == 0);
  const bool names_a_source =
      has(folder.read("a.elf"), "/atomesh-toolchain/sources/newlib/libc/stdlib/dtoa.c");
  CHECK(names_a_source);
}

TEST_CASE("no two sources of the runtime would compile to one object file") {
  std::set<std::string> objects;
  for (const auto& file : sw::runtime_files()) {
    if (!file.first.ends_with(".c") && !file.first.ends_with(".S")) continue;
    CHECK_MESSAGE(objects.insert(std::filesystem::path(file.first).stem()).second, file.first);
  }
}

TEST_CASE_FIXTURE(CPrograms, "fast-forwarding skips all but the region, and changes no output") {
  const ProgramRun whole = passes({"graph", "--set", "fast-forward=off", "--", "100"});
  const ProgramRun region = passes({"graph", "--", "100"});
  CHECK(whole.printed == region.printed);
  CHECK(whole.result["program"]["fast_forwarded"] == 0);
  CHECK(region.result["program"]["fast_forwarded"] > 0);
  CHECK(whole.result["program"]["region_cycles"] < whole.result["cycles"]);
  CHECK(region.result["cycles"].get<int>() < whole.result["cycles"].get<int>() / 2);

  // The tree's first keys are inserted by transactions too.
  CHECK(passes({"btree", "--", "10"}).result["commits"] == 40);
  CHECK(passes({"btree", "--set", "fast-forward=off", "--", "10"}).result["commits"] == 50);
}

TEST_CASE_FIXTURE(CPrograms, "explain and the report name functions and variables") {
  const Finished overview = run_atomesh({"explain", "kmeans"});
  CHECK(has(overview.out, "\n  kmeans.c:"));
  CHECK(has(overview.out, "holds\n"));
  const Finished explanation = run_atomesh({"explain", "kmeans", "--abort", "1"});
  CHECK(has(explanation.out, " (sums"));
  CHECK(has(explanation.out, ", in work+0x"));
  CHECK(has(run_atomesh({"explain", "reservation"}).out, " heap\n"));

  CHECK(passes({"kmeans", "--report", "report.html"}).result["aborts"] > 0);
  for (const char* name : {"work+0x", "sums+0x"})
    CHECK(has(report_data(folder / "report.html"), name));
}

TEST_CASE_FIXTURE(CPrograms,
                  "long: the engines agree on a program, with stalls" * doctest::skip()) {
  const auto cycles = [&](const std::string& engine, const std::string& skips) {
    const ProgramRun ran =
        passes({"btree", "--engine", engine, "--set", "fast-forward=off", "--set", "stalls=20",
                "--set", "skip-waits=" + skips, "--history", engine + ".csv", "--", "20"});
    CHECK(ran.result["commits"] == 100);
    return ran.result["cores"];
  };
  CHECK(cycles("tiled", "on") == cycles("flat", "on"));
  // The flat engine parks no core, so its history has every wait loop.
  cycles("tiled", "off");
  CHECK((folder.read("tiled.csv") == folder.read("flat.csv")));
}

}  // namespace
}  // namespace atomesh::test
