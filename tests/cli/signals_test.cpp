// SIGINT, SIGTERM and SIGHUP, while a command waits for an outside tool.
#include <csignal>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

struct StuckTools : RunFolder {
  /// The tool has a child, as a compiler does. Both note their processes, and never end.
  void jam(const std::string& tool, const std::string& first = "") {
    const std::string script = fmt::format("#!/bin/sh\n{}\nsleep 300 &\necho $$ $! >>'{}'\nwait\n",
                                           first, (path() / "tools").string());
    permissions(write("bin/" + tool, script), std::filesystem::perms::owner_all);
  }

  /// Sends the signals to the program alone, once a tool runs. Nothing may outlive it.
  int status_after(const std::string& signals, const std::string& command,
                   const std::string& variables = "ATOMESH_CACHE=cache") {
    create_directory(path() / "tmp");
    const Finished finished = shell(fmt::format(R"(
        PATH=$PWD/bin:$PATH TMPDIR=$PWD/tmp CXX=c++ {} "$0" {} & program=$!
        timeout 240 sh -c 'until [ -s tools ]; do sleep 0.02; done'
        for signal in {}; do kill -$signal $program; done
        wait $program)",
                                                variables, command, signals));
    INFO(command, " after ", signals, ": ", finished.err);
    REQUIRE(has("tools"));
    const Finished alive = shell(R"sh(
        for id in $(cat tools); do
          timeout 5 sh -c "while grep -qs 'State:.[^Z]' /proc/$id/status; do sleep 0.02; done" ||
            { echo $id; kill -KILL $id; }
        done)sh");
    CHECK(alive.out.empty());
    CHECK(is_empty(path() / "tmp"));
    remove(path() / "tools");
    return finished.status;
  }
};

const std::map<std::string, int> kStops{{"INT", SIGINT}, {"TERM", SIGTERM}, {"HUP", SIGHUP}};

TEST_CASE_FIXTURE(StuckTools, "a signal to stop ends every tool, and leaves no temporary file") {
  for (const char* tool : {"c++", "rumur", "yosys", "make", "tar"}) jam(tool);
  permissions(write("bin/verilator", "#!/bin/sh\n"), std::filesystem::perms::owner_all);
  write("models.toml", "workloads = ['counter']");
  write("programs.toml", "workloads = ['btree']");
  std::string signal = "TERM";
  for (const char* command :
       {"build", "run counter", "explain counter", "progress", "run btree", "cc a.c", "prove",
        "synth --target xc7", "regress models.toml", "sweep models.toml -o out",
        "regress programs.toml", "sweep programs.toml -o out"}) {
    CHECK(status_after(signal, command) == 128 + kStops.at(signal));
    CHECK(files("cache").size() == 1);
    signal = signal == "TERM" ? "HUP" : "TERM";
  }
  CHECK(status_after("INT", "sweep programs.toml -o out") == 130);
}

TEST_CASE_FIXTURE(StuckTools, "a run that is terminated writes its result") {
  jam("verilator");
  CHECK(status_after("TERM", "run counter --json result.json") == 128 + SIGTERM);
  CHECK(result()["status"] == "interrupted");
}

TEST_CASE_FIXTURE(StuckTools, "a tool that ignores SIGTERM is killed") {
  jam("rumur", "trap '' TERM");
  CHECK(status_after("INT", "prove") == 130);
}

TEST_CASE_FIXTURE(StuckTools, "under nohup, SIGHUP is ignored") {
  jam("rumur");
  CHECK(status_after("HUP INT", "prove", "nohup") == 130);
}

TEST_CASE_FIXTURE(StuckTools, "a signal to `cc` ends the compiler's passes") {
  jam("pass");
  write("a.c", "");
  for (const auto& [name, number] : kStops) {
    CHECK(status_after(name, "cc -wrapper pass -S a.c", "") == 128 + number);
  }
}

TEST_CASE_FIXTURE(RunFolder, "Ctrl-C stops a program that waits for its input") {
  write("ask.c", "#include <stdio.h>\nint main(void) { puts(\"?\"); fflush(stdout); getchar(); }");
  CHECK(shell(R"(
      "$0" cc ask.c -o ask.elf && mkfifo keys || exit
      "$0" run ask.elf <>keys >asked & program=$!
      timeout 240 sh -c 'until [ -s asked ]; do sleep 0.02; done'
      kill -INT $program
      timeout 60 sh -c "while grep -qs 'State:.[^Z]' /proc/$program/status; do sleep 0.02; done" ||
        kill -KILL $program
      wait $program)")
            .status == 130);
}

}  // namespace
}  // namespace atomesh::test
