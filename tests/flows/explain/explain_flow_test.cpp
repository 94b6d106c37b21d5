// When `explain --abort` finds a run in the cache, and when it must run again.
#include "flows/explain/explain_flow.hpp"

#include <array>
#include <stdexcept>

#include <doctest/doctest.h>
#include <unistd.h>

#include "analysis/explain/explain.hpp"
#include "flows/explain/saved_run.hpp"
#include "gen/config/settings.hpp"
#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

/// The folder's name is new, and so is every workload in it.
struct ExplainedRuns : tb::HistorySink {
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& /*row*/) override { simulated = true; }

  flows::Explanation explain(analysis::AbortNumber abort) {
    simulated = false;
    printed.clear();
    sim::RunOptions watched = options;
    watched.sink = this;
    watched.console.print = [&](std::string_view text, bool) { printed += text; };
    return flows::explain(watched, {.abort = abort});
  }

  void use(const std::filesystem::path& workload) {
    options.workload = workload;
    options.system = gen::system_from_toml(sim::workload_system(workload).text);
  }

  TempFolder folder;
  sim::RunOptions options;
  bool simulated = false;
  std::string printed;
};

TEST_CASE_FIXTURE(ExplainedRuns, "saved runs: each abort reads as if the run had been repeated") {
  const std::string stream = "core all:\n begin\n fetchadd [0x100], 1, %r1\n wait 200\n end\n";
  use(folder.write("a.stream", stream));
  const analysis::Recording run =
      flows::run(options, {.record = analysis::RecordOptions{}}).recording.value();
  REQUIRE(run.aborts.size() > 1);

  CHECK(explain(0).warning == "");
  for (const analysis::Abort& abort : run.aborts) {
    CHECK(explain(abort.number).text == analysis::abort_text(run, abort));
    CHECK_FALSE(simulated);
  }
  CHECK_THROWS_WITH_AS(explain(1000), doctest::Contains("--abort 1000: this run has aborts 1 to"),
                       std::invalid_argument);
  CHECK_FALSE(simulated);

  SUBCASE("another seed") { options.seed = 2; }
  SUBCASE("another setting") { options.set["stalls"] = "10"; }
  SUBCASE("another system") { options.system = gen::system_from_toml("cores = 2"); }
  SUBCASE("another stream") { folder.write("a.stream", "\n" + stream); }
  SUBCASE("a cycle limit") { options.max_cycles = run.aborts[0].reported + 1; }
  const flows::Explanation first = explain(1);
  CHECK(simulated);
  const flows::Explanation second = explain(1);
  CHECK_FALSE(simulated);
  CHECK(second.text == first.text);
  CHECK(second.outcome.verdict == first.outcome.verdict);
  CHECK(second.outcome.message == first.outcome.message);
}

TEST_CASE_FIXTURE(ExplainedRuns, "saved runs: a program runs again if its input may differ") {
  folder.write("a.c", R"(#include <atomesh/tm.h>
    #include <stdio.h>
    int main(int count, char** words) {
      putchar(getc(count > 1 ? fopen(words[1], "r") : stdin));
      atomesh_roi_begin();
      begin_transaction();
      if (transaction_tries() == 0) abort_transaction();
      end_transaction();
      atomesh_roi_end();
    })");
  REQUIRE(run_atomesh({"cc", "-O2", "a.c"}, folder.path()).status == 0);
  use(folder / "a.out");
  options.set["fast-forward"] = "on";
  const auto outcome = [&] {
    explain(1);
    return printed + (simulated ? " simulated" : " saved");
  };

  options.console.read = [] { return 'k'; };
  CHECK(outcome() == "k simulated");
  CHECK(outcome() == "k simulated");

  options.arguments = {folder.write("input", "a")};
  CHECK(outcome() == "a simulated");
  CHECK(outcome() == "a saved");
  folder.write("input", "b");
  CHECK(outcome() == "b simulated");
  CHECK(outcome() == "b saved");

  // Looking for a saved run must not empty a pipe.
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], "c", 1) == 1);
  close(ends[1]);
  std::filesystem::remove(folder / "input");
  std::filesystem::create_symlink("/dev/fd/" + std::to_string(ends[0]), folder / "input");
  CHECK(outcome() == "c simulated");
  close(ends[0]);
}

TEST_CASE("saved runs: texts come back by number, whatever their order and their bytes") {
  constexpr analysis::AbortNumber kCount = 2500;
  const auto text = [](unsigned number) { return std::string(number, '\xff') + '\0'; };
  flows::AbortTexts texts;
  for (analysis::AbortNumber number = kCount; number > 0; --number) texts.add(number, text(number));
  const TempFolder folder;
  texts.write(folder / "texts-");
  for (const analysis::AbortNumber number : {1U, 1024U, 1025U, kCount}) {
    CHECK(flows::AbortTexts::read(folder / "texts-", number) == text(number));
  }
}

}  // namespace
}  // namespace atomesh::test
