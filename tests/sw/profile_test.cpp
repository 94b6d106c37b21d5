// What `explain` says about the source lines and the data of a C program.
#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/read_file.hpp"
#include "support/symbol_names.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct ProfiledProgram : CPrograms {
  /// Compiles a copy of profiled.c that has this name.
  void compile_as(const std::string& name, Words flags) {
    folder.write(name, code);
    flags.insert(flags.begin(), {"cc", name, "-o", "profiled.elf"});
    REQUIRE(run_atomesh(flags, folder.path()).status == 0);
  }

  /// Sets `text` and `profile`.
  void explain(const std::string& mode) {
    const Finished finished = run_atomesh(
        {"explain", "profiled.elf", "--set", mode, "--json", "profile.json"}, folder.path());
    REQUIRE_MESSAGE(finished.status == 0, finished.err);
    text = finished.out;
    profile = nlohmann::json::parse(folder.read("profile.json"));
  }

  /// The line that ends with this comment.
  [[nodiscard]] std::string line(const std::string& comment) const {
    const std::string before = code.substr(0, code.find("// " + comment + "\n"));
    return fmt::format("src/a.c:{}", std::ranges::count(before, '\n') + 1);
  }

  [[nodiscard]] nlohmann::json entry(const char* list, const char* key,
                                     const std::string& value) const {
    for (const nlohmann::json& found : profile.at(list)) {
      if (found.at(key) == value) return found;
    }
    FAIL("no ", value, " in\n", text);
    return {};
  }

  std::string code = support::read_file(source("profiled"), std::string::npos);
  std::string text;
  nlohmann::json profile;
};

TEST_CASE_FIXTURE(ProfiledProgram, "profile: transactions and data are named by the user's lines") {
  for (const std::string& mode : kModes) {
    INFO(mode);
    compile_as("src/a.c", {mode == kModes[0] ? "-O0" : "-O2"});
    explain(mode);
    for (const char* comment : {"deposit begins", "slots", "text"}) {
      const nlohmann::json transaction = entry("transactions", "site", line(comment));
      CHECK(transaction["commits"] == 40);
      CHECK(transaction["aborted_by"][0]["site"] == line(comment));
    }

    const nlohmann::json account = entry("data", "name", line("account allocated"));
    CHECK(account["kind"] == "allocation");
    CHECK(account["collisions"][0]["sharing"] == "true sharing");
    for (const char* side : {"victim", "rival"}) {
      CHECK(account["collisions"][0][side]["site"] == line("deposit adds"));
      CHECK(account["collisions"][0][side]["offset"] == 4);
    }

    const nlohmann::json slots = entry("data", "name", "slots");
    CHECK(slots["kind"] == "variable");
    CHECK(slots["collisions"][0]["sharing"] == "false sharing");

    const nlohmann::json in_library =
        entry("data", "name", line("text allocated"))["collisions"][0]["victim"];
    CHECK(in_library["site"] == line("text"));
    CHECK(in_library["routine"] == "memset");

    CHECK(has(text, "allocated at " + line("account allocated")));
    CHECK_FALSE(has(text, "no line information"));
    const Finished one = run_atomesh(
        {"explain", "profiled.elf", "--set", mode, "--abort", account["costliest_abort"].dump()},
        folder.path());
    CHECK(has(one.out, "offset 4 in a block allocated at " + line("account allocated")));
    CHECK(profile["cycles"] == passes({"profiled.elf", "--set", mode}).result["cycles"]);
  }
}

TEST_CASE_FIXTURE(ProfiledProgram, "profile: a checkpoint gives the profile of a whole run") {
  compile_as("src/a.c", {"-O2"});
  explain(kModes[1]);
  const nlohmann::json whole = profile;
  static_cast<void>(passes({"profiled.elf", "--checkpoint", "saved"}));
  std::filesystem::rename(folder / "saved", folder / "profiled.elf");
  explain(kModes[1]);
  CHECK(profile == whole);
}

TEST_CASE_FIXTURE(ProfiledProgram, "profile: a wrapper's transactions are named by its callers") {
  code = support::read_file(source("wrapped"), std::string::npos);
  for (const char* level : {"-fno-lto", "-flto", "-O0"}) {
    INFO(level);
    compile_as("src/a.c", {"-O2", level, "--sync=elide"});
    explain(kModes[1]);
    CHECK(profile["transactions"].size() == 6);
    for (const char* comment : {"inlined", "called", "two deep", "mutex"}) {
      CHECK(entry("transactions", "site", line(comment))["commits"] == 1);
    }
    for (const char* comment : {"first block", "second block"}) {
      CHECK(entry("transactions", "site", line(comment))["commits"] == 20);
    }
  }
}

TEST_CASE("profile: symbols have the names of the source") {
  CHECK(support::source_name("_ZN4bank5totalE") == "bank::total");
  CHECK(support::source_name("größe") == "größe");
  CHECK(support::source_name("a\x9b[2J") == R"("a\x9b[2J")");
  CHECK(support::source_name("_ZNSt6vectorISt4pairIiiESaIS1_EE9push_backERKS1_") ==
        "std::vector<...>::push_back(...)");
  CHECK(support::source_name("_ZNSt6vectorISt4pairIiiESaIS1_EElsERKS1_") ==
        "std::vector<...>::operator<<(...)");
}

TEST_CASE_FIXTURE(ProfiledProgram, "profile: without lines, places are functions and addresses") {
  compile_as("a.c", {"-O2", "-g0"});
  explain(kModes[1]);
  CHECK(has(text, "compile it with `atomesh cc -g`"));
  CHECK(profile["transactions"][0]["site"].get<std::string>().starts_with("work+0x"));
  CHECK(has(text, "allocated at main+0x"));

  compile_as("a.c", {"-O2", "-s"});
  explain(kModes[1]);
  CHECK(profile["transactions"][0]["site"].get<std::string>().starts_with("pc 0x"));
  CHECK(profile["data"][0]["kind"] == "line");
}

TEST_CASE_FIXTURE(ProfiledProgram, "profile: a file's name cannot control the terminal") {
  compile_as("a\x1b[2J{}.c", {"-O2"});
  explain(kModes[1]);
  CHECK(has(text, R"("a\x1b[2J{}.c":)"));
  CHECK_FALSE(has(text, "\x1b"));
}

}  // namespace
}  // namespace atomesh::test
