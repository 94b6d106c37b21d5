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

  static nlohmann::json figures(const ProgramRun& ran) {
    nlohmann::json result = ran.result;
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
    CHECK(figures(resumed) == figures(whole_runs[index]));
    CHECK(resumed.printed == whole_runs[index].printed);
    CHECK(has(resumed.err, "a warning"));
  }
}

TEST_CASE_FIXTURE(Checkpoints,
                  "a checkpoint is refused on a system where its set-up might differ") {
  save("nest");
  is_refused({"saved", "--cores", "2"},
             "saved: the program's set-up depends on cores, which was 4");
  is_refused({"saved", "--stack-size", "1M"}, "give --stack-size 8M");
  is_refused({"saved", "--nesting", "closed"}, "give --nesting flat");
  is_refused({"saved", "--tm", "off"}, "give --tm on");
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
  check("atomesh checkpoint 99 0\n", "a checkpoint of format 99");
  using namespace std::string_literals;
  check("atomesh checkpoint 1 0\n\x78\x9c\x03\0\0\0\0\x01"s,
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
