// The recording of a run, and the files that are made from it.
#include "flows/run/run_flow.hpp"

#include <stdexcept>

#include <doctest/doctest.h>

#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

/// A stream with one abort, in a folder with the outputs of an earlier run.
struct AnalysedStream {
  /// Also checks that the folder is left as it was.
  void check_refused(const char* phrase) const {
    const auto before = folder.files();
    CHECK_THROWS_WITH_AS(flows::run(options, analyses), doctest::Contains(phrase),
                         std::invalid_argument);
    CHECK(folder.files() == before);
  }

  TempFolder folder;
  sim::RunOptions options{.workload = folder.write("a.stream", "core 0:\n begin\n cancel\n end"),
                          .json = folder.write("result.json", "old"),
                          .history = folder.write("history.csv", "old")};
  flows::AnalysisOptions analyses{.report = folder.write("report.html", "old"),
                                  .trace = folder.write("trace.json", "old")};
};

TEST_CASE_FIXTURE(AnalysedStream, "a run is recorded only if something needs the recording") {
  const flows::AnalysedRun plain = flows::run(options);
  CHECK_FALSE(plain.recording.has_value());

  const flows::AnalysedRun analysed = flows::run(options, analyses);
  CHECK(analysed.result.outcome == plain.result.outcome);
  REQUIRE(analysed.recording.has_value());
  CHECK(analysed.recording->aborts.size() == 1);
  CHECK(folder.read("report.html").find("<html") != std::string::npos);
  CHECK(folder.read("trace.json").find("traceEvents") != std::string::npos);
}

TEST_CASE_FIXTURE(AnalysedStream, "if the last output cannot be written, no other is replaced") {
  analyses.trace = "/dev/full";
  check_refused("--trace: cannot write");
}

TEST_CASE_FIXTURE(AnalysedStream, "the analysis's outputs are checked before the run") {
  options.mutate = [](gen::Files& /*files*/) { FAIL("a model is being built"); };
  analyses.report = options.workload;
  check_refused("it is also the stream");
  analyses.report = options.json;
  check_refused("it is also the file of --json");

  options.wave = folder / "wave.fst";
  analyses.report = folder / "wave.gtkw";
  check_refused("it is also the file of --report");
}

TEST_CASE_FIXTURE(AnalysedStream, "a workload without cores cannot be analysed") {
  options.workload = "traffic";
  check_refused("no cores or transactions");
}

}  // namespace
}  // namespace atomesh::test
