// atomesh run, as a user runs it. Each system costs a model, so there are only two.
#include <algorithm>

#include <doctest/doctest.h>

#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(RunFolder, "run gives a summary, a result, and a history that check accepts") {
  const Finished finished = run(0, {"counter", "--set", "ops=25", "--history", "history.csv"});
  CHECK(finished.out.find("commits   100\n") != std::string::npos);
  CHECK(finished.err.empty());
  const nlohmann::json json = result();
  CHECK(json["status"] == "pass");
  CHECK(json["host"]["engine"] == "tiled");
  for (const auto& core : json["cores"]) {
    std::uint64_t sum = 0;
    for (const auto& part : core["cycles"]) sum += part.get<std::uint64_t>();
    CHECK(sum == json["cycles"]);
    CHECK(core["cycles"]["useful"] > 0);
  }
  const Finished check = run_atomesh({"check", "history.csv"}, path());
  CHECK(check.out.find("pass (requests " + json["requests"].dump()) != std::string::npos);
}

TEST_CASE_FIXTURE(RunFolder, "a run repeats exactly, with the checker or without") {
  const auto record = [&](const std::vector<std::string>& more) {
    std::vector<std::string> arguments{"bank",  "--preset",  "tiny",      "--set",      "ops=10",
                                       "--set", "stalls=30", "--history", "history.csv"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    run(0, arguments);
    nlohmann::json json = result();
    json.erase("host");
    return json.dump() + read("history.csv");
  };
  const std::string first = record({});
  CHECK(record({"--seed", "1"}) == first);
  CHECK(record({"--set", "stalls=0"}) != first);
  CHECK(record({"--no-check"}) == first);
}

TEST_CASE_FIXTURE(RunFolder, "each way to fail has its exit code, its status and a message") {
  struct Failure {
    std::string body;
    int code;
    std::string status;
    std::string says;
  };
  const std::string holder = "begin\n st 1, [0]\n await never\n end\ncore 1:\n wait 200\n";
  for (const Failure& failure : std::vector<Failure>{
           {"st 1, [0]\nfinal [0] == 2", 1, "wrong", "a.stream:3"},
           {"await never", 3, "deadlock", "a.stream:2"},
           {"spin:\n ld [0], %r1\n ba spin", 3, "livelock", "spins"},
           {holder + "ld [0], %r1", 3, "deadlock", "core 0 waits for a flag"},
           {holder + "begin\n ld [0], %r1\n end", 3, "deadlock", "core 0 waits for a flag"},
           {"begin\n abort\n end", 3, "livelock", "have aborted themselves"},
           {"logsize 32\n begin\n st 1, [0]\n abort\n end", 1, "wrong", "error:serial"},
           {"wait 4000000000", 3, "timeout", "--max-cycles"}}) {
    CAPTURE(failure.body);
    write("a.stream", "core 0:\n" + failure.body);
    const Finished finished = run(failure.code, {"a.stream", "--max-cycles", "3000000000"});
    CHECK(result()["status"] == failure.status);
    CHECK(finished.err.find(failure.says) != std::string::npos);
  }
}

TEST_CASE_FIXTURE(RunFolder, "stalls on nearly every cycle raise no alarm") {
  run(0, {"counter", "--preset", "tiny", "--set", "ops=3", "--set", "stalls=99"});
}

TEST_CASE_FIXTURE(RunFolder, "run refuses bad input in one line, before it builds a model") {
  write("a.stream", "core 0:\n membar");
  write("a.toml", "cores = 2");
  for (const std::string arguments :
       {"nothing", "counter --set ops", "counter --set =1", "counter --set stalls=100",
        "counter --seed x", "counter --max-cycles 0", "counter --history nowhere/h.csv",
        "counter --history result.json", "a.stream --wave a.stream", "a.stream --set ops=1",
        "counter --config a.toml --history a.toml", "traffic --set load=2", "traffic --engine flat",
        "traffic --wave w.fst", "traffic --wave w.fst --wave-around 1"}) {
    CAPTURE(arguments);
    const Finished finished =
        shell("ATOMESH_CACHE=cache \"$0\" run --json result.json " + arguments);
    CHECK(finished.status == 2);
    CHECK(std::count(finished.err.begin(), finished.err.end(), '\n') == 1);
    CHECK(files().size() == 2);
    CHECK_FALSE(has("cache"));
  }
}

TEST_CASE_FIXTURE(RunFolder, "a log that grows over data is bad input, and no file is changed") {
  write("result.json", "old");
  write("a.stream", "core 0:\n logaddr 0x1000\n ld [0x1004], %r1\n begin\n st 1, [0]\n end");
  const auto before = files();
  CHECK(run(2, {"a.stream", "--history", "history.csv"}).err.find("0x1004") != std::string::npos);
  CHECK(files() == before);
}

TEST_CASE_FIXTURE(RunFolder, "a result on standard output is not mixed with other text") {
  const Finished finished = shell("\"$0\" run counter --set ops=1 --json /dev/stdout >result.json");
  CHECK(result()["commits"] == 4);
  CHECK(finished.err.find("status    pass") != std::string::npos);
}

TEST_CASE_FIXTURE(RunFolder, "Ctrl-C keeps the results so far") {
  write("a.stream", "core all:\nagain:\n fetchadd [0], 1, %r1\n ba again");
  // The signal is sent once rows have come out, so nothing depends on how fast the machine is.
  const Finished finished = shell(
      "mkfifo rows; (read header; read row; kill -INT $$; cat) <rows >/dev/null & "
      "exec \"$0\" run a.stream --json result.json --history rows");
  CHECK(finished.status == 130);
  CHECK(result()["status"] == "interrupted");
  CHECK(result()["requests"] > 0);
}

TEST_CASE_FIXTURE(RunFolder, "a terminal shows a run's progress, and is left clean") {
  write("a.stream", "core all:\nagain:\n fetchadd [0], 1, %r1\n ba again");
  const Finished finished = interrupt_on_terminal("run a.stream", "running a.stream: cycle");
  CHECK(finished.status == 130);
  CHECK(finished.out.find("\r\x1b[Kworkload  a.stream") != std::string::npos);
}

TEST_CASE_FIXTURE(RunFolder, "traffic gives its curve as a table and in the result") {
  const Finished finished = run(0, {"traffic", "--set", "pattern=hot-spot", "--set", "hot=100",
                                    "--set", "load=1,0.1", "--set", "packet=2"});
  CHECK(finished.out.find("\n 1.0000       0.2500 ") != std::string::npos);
  CHECK(finished.out.ends_with("  saturated\n"));
  const nlohmann::json json = result();
  CHECK(json["cores"][0]["cycles"]["idle"] == json["cycles"]);
  CHECK(json["traffic"]["pattern"] == "hot-spot");
  const nlohmann::json& points = json["traffic"]["points"];
  REQUIRE(points.size() == 2);
  CHECK(points[0]["offered"] == 0.1);
  CHECK(points[0]["latency"] > 3);
  CHECK(points[0]["saturated"] == false);
  CHECK(points[1]["accepted"] == 0.25);
  CHECK(points[1]["packets"] == 5000);
  CHECK(run_atomesh({"list", "workloads"}).out.find("\ntraffic ") != std::string::npos);
}

}  // namespace
}  // namespace atomesh::test
