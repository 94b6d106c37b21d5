// The built-in programs, their regions of interest, and their names in explanations.
#include <set>

#include <doctest/doctest.h>

#include "sw/sources.hpp"
#include "tests/sw/workshop.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(Workshop,
                  "each program gives one answer with transactions, a lock, and in software") {
  for (const sw::BuiltinProgram& program : sw::kPrograms) {
    std::set<std::string> answers;
    for (const std::string sync : {"tm", "lock", "stm"}) {
      const Ran ran = passes({std::string(program.name), "--set", "sync=" + sync});
      answers.insert(ran.printed);
      CHECK((ran.result["commits"] > 0) == (sync == "tm"));
    }
    CHECK_MESSAGE(answers.size() == 1, program.name);
  }
}

TEST_CASE_FIXTURE(Workshop, "the runtime and the programs compile without a warning") {
  Words words{"cc", "-c", "-O1", "-Wall", "-Wextra", "-Werror", "-fno-builtin"};
  for (const auto& file : std::filesystem::recursive_directory_iterator(ATOMESH_SOURCE_DIR "/sw")) {
    if (file.path().extension() == ".c") words.push_back(file.path());
  }
  const Finished finished = run_atomesh(words, folder.path());
  CHECK_MESSAGE(finished.status == 0, finished.err);
  CHECK(folder.has("stm.o"));
}

TEST_CASE_FIXTURE(Workshop,
                  "fast-forwarding leaves out what is not the region, and changes no answer") {
  const Ran whole = passes({"graph", "--set", "fast-forward=off", "--", "100"});
  const Ran region = passes({"graph", "--", "100"});
  CHECK(whole.printed == region.printed);
  CHECK(whole.result["program"]["fast_forwarded"] == 0);
  CHECK(region.result["program"]["fast_forwarded"] > 0);
  CHECK(whole.result["program"]["region_cycles"] < whole.result["cycles"]);
  CHECK(region.result["cycles"].get<int>() < whole.result["cycles"].get<int>() / 2);

  // The tree's first keys are inserted by transactions too.
  CHECK(passes({"btree", "--", "10"}).result["commits"] == 40);
  CHECK(passes({"btree", "--set", "fast-forward=off", "--", "10"}).result["commits"] == 50);
}

TEST_CASE_FIXTURE(Workshop, "explain and the report name functions and variables") {
  const Finished overview = run_atomesh({"explain", "kmeans"});
  CHECK(has(overview.out, "work+0x"));
  CHECK(has(overview.out, "holds\n"));
  const Finished story = run_atomesh({"explain", "kmeans", "--abort", "1"});
  CHECK(has(story.out, " (sums"));
  CHECK(has(story.out, "at work+0x"));
  CHECK(has(run_atomesh({"explain", "reservation"}).out, " heap\n"));

  CHECK(passes({"kmeans", "--report", "report.html"}).result["aborts"] > 0);
  for (const char* name : {"work+0x", "sums+0x"}) CHECK(has(folder.read("report.html"), name));
}

TEST_CASE_FIXTURE(Workshop, "long: the engines agree on a program, with stalls" * doctest::skip()) {
  for (const std::string engine : {"tiled", "flat"}) {
    CHECK(passes({"btree", "--engine", engine, "--set", "fast-forward=off", "--set", "stalls=20",
                  "--history", engine + ".csv", "--", "20"})
              .result["commits"] == 100);
  }
  CHECK((folder.read("tiled.csv") == folder.read("flat.csv")));
}

}  // namespace
}  // namespace atomesh::test
