// The files that a program changes: what reaches the disk, when, and what never does.
#include <filesystem>

#include <doctest/doctest.h>

#include "sim/program/host_files.hpp"
#include "support/digest.hpp"
#include "sw/runtime/include/atomesh/machine.h"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct FileCommands : CPrograms {
  FileCommands() { compile("file_commands"); }

  static Words with_commands(Words words, const Words& commands) {
    words.insert(words.end(), {"file_commands.elf", "--set", "fast-forward=on", "--"});
    words.insert(words.end(), commands.begin(), commands.end());
    return words;
  }

  [[nodiscard]] ProgramRun change(const Words& commands) const {
    return passes(with_commands({}, commands));
  }
};

TEST_CASE_FIXTURE(FileCommands, "a run saves and lists what the program has changed") {
  namespace fs = std::filesystem;
  for (const char* name : {"written", "appended", "deleted", "moved", "target", "kept"})
    folder.write(name, "old\n");
  fs::permissions(folder / "moved", fs::perms::owner_all);
  fs::create_directory(folder / "inner");
  fs::create_symlink("target", folder / "link");
  fs::create_symlink("kept", folder / "deleted link");

  const ProgramRun ran =
      change({"w", "inner/../written", "a", folder / "appended", "d", "deleted", "m", "moved",
              "inner/moved", "w", "link", "d", "deleted link", "w", "brief", "d", "brief"});
  CHECK(folder.read("written") == "new\n");
  CHECK(folder.read("appended") == "old\nnew\n");
  CHECK(folder.read("inner/moved") == "old\n");
  CHECK(fs::status(folder / "inner/moved").permissions() == fs::perms::owner_all);
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(folder.read("target") == "new\n");
  CHECK(folder.read("kept") == "old\n");
  for (const char* name : {"deleted", "moved", "deleted link", "brief"}) CHECK(!folder.has(name));

  const nlohmann::json& outputs = ran.result["program"]["outputs"];
  CHECK(outputs.size() == 7);
  CHECK(outputs[0] ==
        nlohmann::json{{"path", "appended"}, {"digest", support::digest("old\nnew\n")}});
  CHECK(outputs[1] == nlohmann::json{{"path", "deleted"}, {"digest", nullptr}});
  CHECK(has(ran.out, "files     7 written or removed\n"));
}

TEST_CASE_FIXTURE(FileCommands, "a program changes nothing outside the working folder") {
  namespace fs = std::filesystem;
  TempFolder outside;
  outside.write("file", "old\n");
  folder.write("own", "own\n");
  fs::create_symlink(outside / "file", folder / "link");
  fs::create_symlink(outside / "absent", folder / "dangling");
  fs::create_directory_symlink(outside.path(), folder / "door");
  const std::string upwards = fs::relative(outside / "file", folder.path());

  const ProgramRun ran =
      change({"w", upwards, "a", outside / "file", "w", "link", "w", "dangling", "w", "door/file",
              "d", "door/file", "m", "own", upwards, "m", upwards, "own"});
  std::string refusals;
  for (int count = 0; count < 8; ++count) refusals += "Permission denied\n";
  CHECK(ran.printed == refusals);
  CHECK(outside.read("file") == "old\n");
  CHECK(!outside.has("absent"));
  CHECK(folder.read("own") == "own\n");
}

TEST_CASE_FIXTURE(FileCommands, "a program that would change one of the run's files is bad input") {
  folder.write("system.toml", "cores = 4\n");
  std::filesystem::create_hard_link(folder / "system.toml", folder / "alias");
  const std::string program = folder.read("file_commands.elf");
  for (const auto& [commands, role] : std::vector<std::pair<Words, std::string>>{
           {{"w", "./file_commands.elf"}, "the program"},
           {{"a", "alias"}, "the file of --config"},
           {{"d", "system.toml"}, "the file of --config"},
           {{"w", "first", "m", "first", "out.json"}, "the file of --json"}}) {
    const Finished refused = run_atomesh(
        with_commands({"run", "--config", "system.toml", "--json", "out.json"}, commands),
        folder.path());
    CHECK(refused.status == 2);
    CHECK(has(refused.err, "it is also " + role));
  }
  CHECK(folder.read("file_commands.elf") == program);
  CHECK(folder.read("system.toml") == "cores = 4\n");
  CHECK(!folder.has("first"));
}

TEST_CASE_FIXTURE(FileCommands, "only `run` saves a program's files") {
  folder.write("input", "old\n");
  const Finished explained =
      run_atomesh(with_commands({"explain"}, {"d", "input", "w", "output"}), folder.path());
  CHECK(explained.status == 0);
  CHECK(has(explained.out + explained.err, "done\ndone\n"));
  folder.write("suite.toml", R"([[group]]
name = "files"
workloads = ["file_commands.elf"]
set = { args = "d input w output", fast-forward = "on" }
)");
  const Finished regressed = run_atomesh({"regress", "suite.toml"}, folder.path());
  CHECK_MESSAGE(regressed.status == 0, regressed.err);
  CHECK(folder.read("input") == "old\n");
  CHECK(!folder.has("output"));
}

TEST_CASE_FIXTURE(CPrograms, "what a transaction writes to a file appears once") {
  for (const char* sync : {"tm", "stm"}) {
    compile("file_commands", {"-O2", "--sync", sync});
    CHECK(passes({"file_commands.elf", "--", "t", sync}).printed == "done\n");
    CHECK(folder.read(sync) == "0123456789abcdef");
  }
}

TEST_CASE("runs that append to one file keep each other's lines") {
  const TempFolder folder;
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(folder.path());
  std::vector<sim::HostFiles> runs(2, sim::HostFiles({}));
  std::filesystem::current_path(before);
  for (sim::HostFiles& files : runs) {
    const auto mode = ATOMESH_OPEN_WRITE | ATOMESH_OPEN_CREATE | ATOMESH_OPEN_APPEND;
    files.write(*files.find(files.open("log", mode)), "line\n");
  }
  for (const sim::HostFiles& files : runs) files.save();
  CHECK(folder.read("log") == "line\nline\n");
}

}  // namespace
}  // namespace atomesh::test
