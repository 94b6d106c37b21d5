// atomesh regress and atomesh coverage, as a user runs them, on models that other tests build too.
#include <algorithm>
#include <set>
#include <sstream>

#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

using Lines = std::vector<std::string>;

/// Never ends, and looks like work to the watchdog.
constexpr std::string_view kEndless = "core 0:\nagain: add %r1, 1, %r1\nst %r1, [0]\nba again\n";

Lines lines_of(const std::string& text) {
  std::istringstream stream(text);
  Lines lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

struct SuiteFolder : RunFolder {
  void suite(const std::string& text) { write("s.toml", text + "\n[system]\npreset = 'tiny'\n"); }

  /// Runs `atomesh regress ARGUMENTS`, expects this exit code, and gives what it printed.
  std::string regress(int status, Lines arguments) {
    arguments.insert(arguments.begin(), "regress");
    const Finished finished = run_atomesh(arguments, path());
    INFO(finished.out, finished.err);
    CHECK(finished.status == status);
    return finished.out;
  }

  /// The arguments of each job of s.toml.
  Lines listed(const std::string& shard = "1/1") {
    Lines jobs = lines_of(regress(0, {"s.toml", "--list", "--shard", shard}));
    for (std::string& job : jobs) job.erase(0, job.find(" run ") + 5);
    return jobs;
  }

  /// Each test case of r.xml as a real XML parser reads it: "NAME: ELEMENT TYPE".
  Lines junit() {
    constexpr const char* kReader = R"py(
import xml.etree.ElementTree as tree
for case in tree.parse("r.xml").iter("testcase"):
    print(case.get("name") + ":", *[f"{child.tag} {child.get('type')}" for child in case]))py";
    const Finished read = run_process({"python3", "-X", "utf8", "-c", kReader}, path());
    CHECK(read.err == "");
    return lines_of(read.out);
  }

  [[nodiscard]] nlohmann::json values(const std::string& file) const {
    return nlohmann::json::parse(read(file)).at("values");
  }
};

TEST_CASE_FIXTURE(SuiteFolder, "the built-in suite passes, and reaches every row of every table") {
  const std::string out = regress(0, {"--coverage", "all.json", "--junit", "r.xml"});
  CHECK(has_text(out, " rows, 100%\n"));
  CHECK(std::ranges::count(junit(), "every row is reached:") == 1);
  CHECK(std::ranges::count(junit(), "every race is reached:") == 1);
  const nlohmann::json protocols = values("all.json");
  for (const char* protocol : {"write-back", "write-through", "lazy", "herlihy-moss",
                               "write-back --tm off", "write-through --tm off"}) {
    CHECK(protocols.at(protocol).size() > 15);
    for (const auto& row : protocols.at(protocol).items())
      CHECK_MESSAGE(row.value() > 0, row.key());
  }
  CHECK(has_text(out, "races in a bank: 9 of 9\n"));
  CHECK(!has("atomesh-failures"));
  write("copy.toml", regress(0, {"--print-suite"}));
  CHECK(regress(0, {"copy.toml", "--list"}) == regress(0, {"--list"}));
}

TEST_CASE_FIXTURE(SuiteFolder, "a fraction keeps its digits in a job's name") {
  write("s.toml", "workloads = ['traffic']\nset.load = [0.3, 1.0]");
  const std::string jobs = regress(0, {"s.toml", "--list"});
  CHECK(has_text(jobs, " load=0.3 "));
  CHECK(has_text(jobs, " load=1.0 "));
}

TEST_CASE_FIXTURE(SuiteFolder,
                  "each list is an axis, and a setting goes to the workloads that have it") {
  write("in/mine.stream", "core 0:\nld [0], %r1");
  write("in/base.toml", "ways = 2");
  write("in/s.toml", R"(
    workloads = ["counter", "mine.stream"]
    seeds = [7, { from = 1, to = 2 }]
    system = { protocol = ["write-back", "write-through"], config = "base.toml" }
    set.ops = [100, 1000])");
  const Lines jobs = lines_of(regress(0, {"in/s.toml", "--list"}));
  REQUIRE(jobs.size() == 2 * (2 + 1) * 3);
  CHECK(jobs.front().ends_with(
      " run counter --config in/base.toml --protocol write-back --set ops=100 --seed 7"));
  CHECK(jobs.back().ends_with(
      " run in/mine.stream --config in/base.toml --protocol write-through --seed 2"));

  write("s.toml", R"(
    workloads = "bank"
    system = { cores = 2, ways = 2 }
    [[group]]
    system = [{ cores = 8 }, { tm = false }]
    [[group]]
    workloads = "queue"
    engine = "flat"
    max-cycles = 99)");
  CHECK(listed() == Lines{"bank --cores 8 --ways 2 --seed 1",
                          "bank --cores 2 --tm false --ways 2 --seed 1",
                          "queue --cores 2 --ways 2 --engine flat --max-cycles 99 --seed 1"});
}

TEST_CASE_FIXTURE(SuiteFolder, "a mistake in a suite is refused at its line") {
  write("bad.stream", "core 0:\nload");
  write("good.stream", "core 0:\nmembar");
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "1: there are no workloads"},
           {"seed = 1", "1: seed = 1: unknown key; did you mean seeds?"},
           {"workloads = []", "1: workloads: an empty list"},
           {"workloads = [\n'countr']",
            "2: workloads = countr: unknown name; did you mean counter?"},
           {"workloads = 'no.stream'", "1: workloads = no.stream: there is no file"},
           {"workloads = ['bank', 'bad.stream']",
            "1: workloads = bad.stream fits no job: bad.stream:2"},
           {"workloads = 'bank'\nseeds = [1, -2]", "2: seeds = -2: expected a whole number"},
           {"workloads = 'bank'\nseeds = {from = 1, to = 999999999}", "2: too many jobs"},
           {"workloads = 'bank'\nsystem = 4", "2: system = 4: expected a table"},
           {"workloads = 'bank'\nsystem.cores = [2, 0]", "2: cores = 0: too small"},
           {"workloads = 'bank'\nsystem.core = 2", "2: core = 2: unknown key; did you mean cores?"},
           {"workloads = 'bank'\nset.opz = 2", "2: opz = 2 fits no job"},
           {"workloads = ['good.stream', 'bank']\nset.ops = [1, 'x']",
            "2: ops = x fits no job: --set ops=x: bank takes"},
           {"workloads = 'bank'\n[[group]]\nworkloads = 'queue'",
            "1: workloads = bank: each group has its own"}}) {
    write("s.toml", text);
    check_refused(*this, {"regress", "s.toml", "--junit", "r.xml"}, "s.toml:" + message);
  }
}

TEST_CASE_FIXTURE(SuiteFolder, "bad flags and files are refused before anything runs") {
  suite("workloads = 'counter'");
  write("new.json", R"({"format": 2, "kind": "baseline", "values": {}})");
  for (const auto& [flags, message] : std::vector<std::pair<Lines, std::string>>{
           {{"--shard", "0/2"}, "--shard 0/2: expected I/N"},
           {{"--shard", "3/2"}, "--shard 3/2: expected I/N"},
           {{"--jobs", "0"}, "--jobs 0: expected a whole number"},
           {{"--junit", "s.toml"}, "--junit: cannot write s.toml: it is also an input"},
           {{"--junit", "a", "--coverage", "a"}, "--coverage: cannot write a: it is also the file"},
           {{"--failures", "s.toml/x"}, "--failures s.toml/x: "},
           {{"--update-baseline"}, "--update-baseline: needs --baseline"},
           {{"--baseline", "b.json"}, "--baseline b.json: there is no such file"},
           {{"--baseline", "s.toml", "--update-baseline"}, "s.toml: parse error at line 1"},
           {{"--baseline", "new.json"}, "new.json: this version reads only format 1"},
           {{"--baseline", "new.json", "--tolerance", "nan"}, "--tolerance nan: expected"}}) {
    Lines arguments{"regress", "s.toml"};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    check_refused(*this, arguments, message);
  }
  check_refused(*this, {"coverage", "new.json"}, "new.json: it is another kind of file");
}

TEST_CASE_FIXTURE(SuiteFolder, "shards run every job once, and keep systems together") {
  write("s.toml", "workloads = ['bank', 'queue']\nseeds = [1, 2, 3]\nsystem.cores = [2, 3, 4, 5]");
  const Lines all = listed();
  for (const unsigned count : {2U, 4U, 7U, 30U}) {
    Lines joined;
    for (unsigned index = 1; index <= count; ++index) {
      const Lines jobs = listed(std::to_string(index) + "/" + std::to_string(count));
      joined.insert(joined.end(), jobs.begin(), jobs.end());
      if (4 % count != 0) continue;
      std::set<char> systems;
      for (const std::string& job : jobs) systems.insert(job.at(job.find("--cores") + 8));
      CHECK(systems.size() == 4 / count);
    }
    CHECK(std::ranges::is_permutation(joined, all));
  }
}

TEST_CASE_FIXTURE(SuiteFolder, "coverage adds up over shards, and a gap fails") {
  suite("workloads = ['counter', 'queue']\nrequire-coverage = true\nset.ops = 5");
  CHECK(has_text(regress(1, {"s.toml", "--coverage", "all.json"}), "never reached: l1."));
  regress(0, {"s.toml", "--shard", "1/2", "--coverage", "1.json"});
  regress(0, {"s.toml", "--shard", "2/2", "--coverage", "2.json"});
  CHECK(shell(R"("$0" coverage 1.json 2.json -o sum.json)").status == 0);
  CHECK(read("sum.json") == read("all.json"));
  CHECK(shell(R"("$0" coverage 1.json 2.json --complete)").status == 1);

  nlohmann::json edited = nlohmann::json::parse(read("1.json"));
  for (auto& count : edited["values"]["write-back"]) count = 1;
  write("full.json", edited.dump());
  CHECK(shell(R"("$0" coverage --complete 1.json full.json)").status == 0);
  edited["values"]["write-back"]["l1.new_row"] = 1;
  write("other.json", edited.dump());
  check_refused(*this, {"coverage", "1.json", "other.json"},
                "other.json: write-back has other rows");

  // A shard knows the protocols of the others.
  write("s.toml", "workloads = 'counter'\nsystem = [{preset = 'tiny'}, {tm = 'off'}]");
  regress(0, {"s.toml", "--shard", "1/2", "--coverage", "1.json"});
  CHECK(values("1.json").contains("write-back"));
  CHECK(values("1.json").contains("write-back --tm off"));
}

TEST_CASE_FIXTURE(SuiteFolder, "a race that never happens fails only a suite that requires them") {
  suite("workloads = 'counter'\nset.ops = 5");
  CHECK(has_text(regress(0, {"s.toml"}), "  reads_out_of_order       0\n"));
  suite("workloads = 'counter'\nrequire-races = true\nset.ops = 5");
  CHECK(has_text(regress(1, {"s.toml"}), "failed: the suite has require-races"));
}

TEST_CASE_FIXTURE(SuiteFolder, "a baseline holds cycles within a tolerance, and updates add up") {
  suite("workloads = 'counter'\nseeds = [1, 2]\nset.ops = 5");
  const std::string job = "counter --preset tiny --set ops=5 --seed 1";
  regress(0, {"s.toml", "--baseline", "b.json", "--update-baseline", "--shard", "1/2"});
  CHECK(has_text(regress(1, {"s.toml", "--baseline", "b.json"}), "the baseline lacks this job"));
  regress(0, {"s.toml", "--baseline", "b.json", "--update-baseline", "--shard", "2/2"});
  regress(0, {(path() / "s.toml").string(), "--baseline", "b.json"});
  run(0, {"counter", "--preset", "tiny", "--set", "ops=5"});
  const unsigned cycles = result()["cycles"];
  CHECK(values("b.json")["cycles"][job] == cycles);

  for (const unsigned percent : {90U, 110U}) {
    nlohmann::json edited = nlohmann::json::parse(read("b.json"));
    edited["values"]["cycles"][job] = cycles * percent / 100;
    write("c.json", edited.dump());
    CHECK(has_text(regress(1, {"s.toml", "--baseline", "c.json", "--tolerance", "8"}),
                   "jobs: 1 pass, 1 drifted"));
    regress(0, {"s.toml", "--baseline", "c.json", "--tolerance", "12.5%"});
  }
  shell(R"(for i in 1 2; do "$0" regress s.toml --baseline d.json --update-baseline --shard $i/2 &
           done; wait)");
  CHECK(read("d.json") == read("b.json"));
}

TEST_CASE_FIXTURE(SuiteFolder,
                  "a failure leaves its command, and a short stream that fails in the same way") {
  write("it's <a&b> \x01\xef\xbf\xbf.stream",
        "init [4] = 9\ncore 0:\nst 1, [64]\nst 5, [0]\nld [0], %r1\nmembar\nexpect %r1 == 6\n"
        "core 1:\nld [8], %r1 # \xff");
  write("stuck.stream", "core 0:\nst 1, [0]\nawait a\nawait b\ncore 1:\nsignal a");
  write("s.toml", R"(
    workloads = ["it's <a&b> \u0001\uffff.stream", "stuck.stream", "counter"]
    system = { preset = "tiny", cache-size = [8, 128], line-words = 8 })");
  const std::string out = regress(1, {"s.toml", "--junit", "r.xml", "--failures", "f"});
  CHECK(has_text(out, "jobs: 1 pass, 1 wrong, 1 deadlock; illegal combinations: 3"));
  CHECK(has_text(out, "\n  --cache-size 8: a cache needs 2 lines"));
  const Lines cases = junit();
  REQUIRE(cases.size() == 6);
  CHECK(has_text(cases[0], "<a&b>"));
  CHECK(cases[0].ends_with(": failure wrong"));
  CHECK(cases[5].ends_with(": skipped None"));

  const auto left = files("f");
  REQUIRE(left.size() == 4);
  for (const auto& [name, text] : left) {
    const bool is_stream = name.ends_with(".stream");
    const bool stuck = name.starts_with("stuck");
    const std::string command =
        is_stream ? lines_of(text).front().substr(2) : lines_of(text).back();
    const Finished again = run_process({"bash", "-c", command}, path());
    CHECK(again.status == (stuck ? 3 : 1));
    CHECK(has_text(again.err, stuck ? "(await b)" : "the left side is 5 "));
    if (!is_stream) continue;
    CHECK(text.ends_with(stuck ? "\ncore 0:\nawait b\n"
                               : "\ncore 0:\nst 5, [0]\nld [0], %r1\nexpect %r1 == 6\n"));
  }
}

TEST_CASE_FIXTURE(SuiteFolder, "a shrunk hang is the same hang, on a scenario's own system") {
  write("spin.stream",
        "core 0:\nmov 2, %r2\ncount: sub %r2, 1, %r2\ncmp %r2, 0\nbne count\n"
        "core 1:\nst 1, [8]\nspin: ld [0], %r1\nba spin");
  write("s.toml", R"(
    [[group]]
    workloads = "spin.stream"
    system.preset = "tiny"
    [[group]]
    workloads = "readers-share"
    system = { protocol = "write-through", cores = 4 })");
  regress(3, {"s.toml", "--failures", "f", "--shrink-seconds", "3600"});
  const auto left = files("f");
  REQUIRE(left.size() == 4);
  const std::string& waits = std::next(left.begin())->second;
  CHECK(has_text(waits, ".stream --protocol write-through --seed 1\n"));
  CHECK(has_text(waits, "ld [0x100]"));
  CHECK(left.rbegin()->second.ends_with(":\nspin: ld [0], %r1\nba spin\n"));
  CHECK(!has_text(left.rbegin()->second, "count"));
}

TEST_CASE_FIXTURE(SuiteFolder, "a job that hangs or is killed is reported, and the others go on") {
  write("endless.stream", kEndless);
  write("short.stream", "core 0:\nmembar");
  suite("workloads = ['endless.stream', 'short.stream']");
  CHECK(has_text(regress(3, {"s.toml", "--jobs", "1", "--time-limit", "3", "--junit", "r.xml"}),
                 "jobs: 1 pass, 1 hung"));
  CHECK(junit().front().ends_with(": error hung"));

  const Finished limited = shell(R"(ulimit -c 0; ulimit -t 1; "$0" regress s.toml --jobs 1)");
  CHECK(limited.status == 1);
  CHECK(has_text(limited.out, "jobs: 1 pass, 1 crashed"));
}

TEST_CASE_FIXTURE(SuiteFolder, "Ctrl-C keeps the results so far") {
  write("endless.stream", kEndless);
  suite("workloads = ['counter', 'endless.stream', 'bank']");
  const Finished stopped = interrupt_on_terminal(
      "regress s.toml --jobs 1 --junit r.xml --coverage c.json --baseline b.json --update-baseline",
      "pass");
  CHECK(stopped.status == 130);
  CHECK(junit() == Lines{"counter --preset tiny --seed 1:",
                         "endless.stream --preset tiny --seed 1: skipped None",
                         "bank --preset tiny --seed 1: skipped None"});
  CHECK(values("b.json")["cycles"].size() == 1);
  CHECK(has("c.json"));
}

TEST_CASE_FIXTURE(SuiteFolder, "a tool that is missing or fails gives exit code 4") {
  suite("workloads = 'counter'");
  CHECK(shell(R"(CXX=absent "$0" regress s.toml --junit r.xml)").status == 4);
  CHECK(!has("r.xml"));
  CHECK(shell(R"(CXX=false ATOMESH_CACHE=cache "$0" regress s.toml --junit r.xml)").status == 4);
  CHECK(junit().at(0).ends_with(": error unbuilt"));
}

}  // namespace
}  // namespace atomesh::test
