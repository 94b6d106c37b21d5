// A program goes on from a checkpoint as if it had never stopped, or the file is refused.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct Checkpoints : CPrograms {
  Checkpoints() {
    compile("set_up");
    folder.write("input.txt", "ab");
  }

  void save(const std::string& argument) const {
    static_cast<void>(passes({"set_up.elf", "--checkpoint", "saved", "--", argument}));
  }

  void is_refused(Words words, std::string_view cause) const {
    words.insert(words.begin(), "run");
    const Finished finished = run_atomesh(words, folder.path());
    CHECK(finished.status == 2);
    CHECK_MESSAGE(has(finished.err, cause), finished.err);
  }

  static nlohmann::json figures(nlohmann::json result) {
    for (const char* key : {"workload", "set", "host"}) result.erase(key);
    return result;
  }
};

TEST_CASE_FIXTURE(Checkpoints,
                  "a checkpoint gives the result of a whole run, on other systems too") {
  save("plain");
  const std::vector<Words> systems{{}, {"--protocol", "lazy"}, {"--nesting", "closed"}};
  std::vector<ProgramRun> whole_runs;
  for (Words flags : systems) {
    flags.insert(flags.end(), {"set_up.elf", "--set", kModes[1], "--", "plain"});
    whole_runs.push_back(passes(flags));
  }
  CHECK(has(whole_runs[0].printed, "set-up read a\nunflushed, plain b"));

  std::filesystem::remove(folder / "set_up.elf");
  std::filesystem::remove(folder / "input.txt");
  for (std::size_t index = 0; index < systems.size(); ++index) {
    Words words = systems[index];
    words.emplace_back("saved");
    const ProgramRun resumed = passes(words);
    CHECK(figures(resumed.result) == figures(whole_runs[index].result));
    CHECK(resumed.result["host"]["from_checkpoint"] == true);
    CHECK(resumed.printed == whole_runs[index].printed);
    CHECK(has(resumed.err, "a warning"));
  }
}

TEST_CASE_FIXTURE(Checkpoints, "a set-up that might differ on the new system runs again") {
  folder.write("typed", "xy");
  const auto with_input = [&](Words words) {
    words.insert(words.begin(), {"sh", "-c", R"("$0" run "$@" <typed)", atomesh_program()});
    words.insert(words.end(), {"--", "nest"});
    const Finished finished = run_process(words, folder.path());
    REQUIRE_MESSAGE(finished.status == 0, finished.err);
  };
  with_input({"set_up.elf", "--checkpoint", "first"});
  static_cast<void>(passes({"first", "--checkpoint", "saved"}));
  const std::vector<Words> systems{{"--nesting", "closed"}, {"--memory-size", "4M"}};
  for (Words flags : systems) {
    flags.insert(flags.end(), {"set_up.elf", "--set", kModes[1], "--json", flags[1] + ".json"});
    with_input(flags);
  }

  std::filesystem::remove(folder / "set_up.elf");
  std::filesystem::remove(folder / "input.txt");
  for (const Words& flags : systems) {
    const ProgramRun resumed = passes({"saved", flags[0], flags[1]});
    CHECK(figures(resumed.result) ==
          figures(nlohmann::json::parse(folder.read(flags[1] + ".json"))));
    CHECK(has(resumed.printed, "typed x\n"));
    CHECK(has(resumed.err, "set-up runs again, as " + flags[0].substr(2) + " was "));
  }
}

TEST_CASE_FIXTURE(Checkpoints, "a checkpoint is refused with other cores or other arguments") {
  save("plain");
  is_refused({"saved", "--preset", "paper"},
             "saved: the program was saved on 4 cores, and this system has 16; give --cores 4");
  is_refused({"saved", "--", "more"}, "already has its arguments");
  is_refused({"saved", "--set", kModes[0]}, "a checkpoint is of a fast-forwarded run");
  is_refused({"saved", "--json", "saved"}, "the checkpoint");
}

TEST_CASE_FIXTURE(Checkpoints, "a checkpoint's files are written under the new working folder") {
  std::filesystem::create_directory(folder / "logs");
  save("log");
  std::filesystem::remove(folder / "logs/log.txt");

  std::filesystem::create_directory(folder / "other");
  const auto resume = [&] { return run_atomesh({"run", "../saved"}, folder / "other"); };
  CHECK(has(resume().err, "changes logs/log.txt, which it cannot do in this working folder"));
  std::filesystem::create_directory(folder / "other/logs");
  REQUIRE(resume().status == 0);
  CHECK(folder.read("other/logs/log.txt") == "set-up region");
  CHECK(!folder.has("logs/log.txt"));
}

TEST_CASE_FIXTURE(Checkpoints, "a damaged checkpoint is refused with the cause") {
  save("plain");
  const std::string saved = folder.read("saved");
  const auto check = [&](const std::string& bytes, const std::string& cause) {
    folder.write("bad", bytes);
    is_refused({"bad"}, "bad: " + cause);
  };
  std::string flipped = saved;
  flipped[saved.size() / 2] ^= 1;
  check(flipped, "a damaged checkpoint, which is cut short or fails its checksum");
  check(saved.substr(0, saved.size() - 1), "a damaged checkpoint, which is cut short");
  check("atomesh checkpoint 1", "a damaged checkpoint, with no whole header");
  check("atomesh checkpoint 99\n", "a checkpoint of format 99");
  using namespace std::string_literals;
  check("atomesh checkpoint 1\n\x78\x9c\x03\0\0\0\0\x01"s,
        "a damaged checkpoint, whose contents cannot be read");
}

TEST_CASE_FIXTURE(Checkpoints,
                  "a run that has nothing to save leaves an earlier checkpoint alone") {
  folder.write("saved", "earlier");
  is_refused({"set_up.elf", "--checkpoint", "saved", "--", "no-region"}, "without a region");
  is_refused({"counter", "--checkpoint", "saved"}, "only a program can be saved");
  CHECK(run({"set_up.elf", "--checkpoint", "saved", "--max-cycles", "99", "--", "plain"})
            .result["status"] == "timeout");
  CHECK(folder.read("saved") == "earlier");
  is_refused({"set_up.elf", "--checkpoint", "input.txt", "--", "plain"}, "the program reads");
  CHECK(folder.read("input.txt") == "ab");
}

}  // namespace
}  // namespace atomesh::test
