// The output folder: what is written, what is removed, and what is never touched.
#include "gen/output/output.hpp"

#include <chrono>
#include <csignal>
#include <stdexcept>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include "gen/config/settings.hpp"
#include "gen/output/manifest.hpp"
#include "support/digest.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

namespace fs = std::filesystem;

const gen::Files kFirst{{"rtl/a.v", "a"}, {"rtl/b.v", "b"}, {"tb/deep/t.v", "t"}};
const gen::Files kSecond{{"rtl/a.v", "A"}, {"rtl/c.v", "c"}};

/// Checks that writing into "out" is refused on account of `name`, and that nothing changes.
void check_refused(const TempFolder& folder, const gen::Files& files, std::string_view name,
                   std::string_view reason) {
  const auto before = folder.files();
  const std::string start = (folder / name).string() + ": " + std::string(reason);
  CHECK_THROWS_WITH_AS(gen::write_design(folder / "out", {}, files),
                       doctest::Contains(start.c_str()), std::invalid_argument);
  CHECK(folder.files() == before);
}

TEST_CASE("a digest is XXH3's") {
  CHECK(support::digest("") == "99aa06d3014798d86001c324468d497f");
}

TEST_CASE("the manifest lists every other file, and atomesh.toml gives the system") {
  const TempFolder folder;
  const gen::System system = gen::system_from_toml("cores = 3");
  gen::write_design(folder / "new/out", system, kFirst);

  auto files = folder.files("new/out");
  const auto manifest = nlohmann::json::parse(files.at("manifest.json"));
  files.erase("manifest.json");
  CHECK(files.size() == 4);
  CHECK(manifest.at("format") == 1);
  CHECK(manifest.at("version") == ATOMESH_VERSION);
  CHECK(manifest.at("system").at("cores") == 3);
  CHECK(manifest.at("files").size() == files.size());
  for (const auto& [name, text] : files)
    CHECK(manifest.at("files").at(name) == support::digest(text));
  CHECK(files.at("tb/deep/t.v") == "t");
  CHECK(gen::system_from_toml(files.at("atomesh.toml")) == system);
}

TEST_CASE("a new design replaces the old one, and leaves the user's files") {
  TempFolder folder;
  gen::write_design(folder / "out", {}, kFirst);
  folder.write("out/rtl/mine.v", "mine");
  gen::write_design(folder / "out", {}, kSecond);

  gen::write_design(folder / "fresh", {}, kSecond);
  folder.write("fresh/rtl/mine.v", "mine");
  CHECK(folder.files("out") == folder.files("fresh"));
  CHECK_FALSE(folder.has("out/tb"));
}

TEST_CASE("a file that stays the same keeps its time stamp, and a missing one comes back") {
  const TempFolder folder;
  gen::write_design(folder / "out", {}, kFirst);
  const auto long_ago = fs::last_write_time(folder / "out/rtl/a.v") - std::chrono::hours(1);
  fs::last_write_time(folder / "out/rtl/a.v", long_ago);
  fs::remove(folder / "out/rtl/b.v");
  gen::write_design(folder / "out", {}, kFirst);
  CHECK((fs::last_write_time(folder / "out/rtl/a.v") == long_ago));
  CHECK(folder.read("out/rtl/b.v") == "b");
}

TEST_CASE("a file that is replaced keeps its permissions") {
  const TempFolder folder;
  gen::write_design(folder / "out", {}, kFirst);
  fs::permissions(folder / "out/rtl/a.v", fs::perms::owner_all);
  gen::write_design(folder / "out", {}, kSecond);
  CHECK(folder.read("out/rtl/a.v") == "A");
  CHECK(fs::status(folder / "out/rtl/a.v").permissions() == fs::perms::owner_all);
}

TEST_CASE("an update that was cut short can be finished") {
  TempFolder folder;
  gen::write_design(folder / "out", {}, kFirst);
  folder.write("out/rtl/a.v", "A");
  fs::remove(folder / "out/rtl/b.v");
  gen::write_design(folder / "out", {}, kSecond);
  gen::write_design(folder / "fresh", {}, kSecond);
  CHECK(folder.files("out") == folder.files("fresh"));
}

TEST_CASE("a signal during an update leaves a complete design") {
  gen::Files old_design;
  gen::Files new_design;
  for (int number = 1000; number < 1200; ++number) {
    old_design[fmt::format("rtl/{}.v", number)] = "old";
    new_design[fmt::format("rtl/{}.v", number)] = "new";
  }
  const TempFolder folder;
  gen::write_design(folder / "fresh", {}, new_design);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    gen::write_design(folder / "out", {}, old_design);
    const pid_t writer = fork();
    REQUIRE(writer >= 0);
    if (writer == 0) {
      std::signal(signal, SIG_DFL);
      gen::write_design(folder / "out", {}, new_design);
      _exit(0);
    }
    pid_t ended = 0;
    while (ended == 0 && folder.read("out/rtl/1000.v") == "old") {
      ended = waitpid(writer, nullptr, WNOHANG);
    }
    if (ended == 0) {
      kill(writer, signal);
      waitpid(writer, nullptr, 0);
    }
    REQUIRE((folder.files("out") == folder.files("fresh")));
  }
}

TEST_CASE("the user's file is not overwritten") {
  for (const char* name : {"out/rtl/b.v", "out/atomesh.toml", "out/manifest.json"}) {
    TempFolder folder;
    folder.write(name, "{}");
    check_refused(folder, kFirst, name, "atomesh did not write this file");
  }
}

TEST_CASE("an edited file is neither overwritten nor deleted") {
  for (const char* name : {"out/rtl/a.v", "out/rtl/b.v", "out/atomesh.toml", "out/manifest.json"}) {
    TempFolder folder;
    gen::write_design(folder / "out", {}, kFirst);
    folder.write(name, folder.read(name) + "\n");
    check_refused(folder, kSecond, name, "");
  }
}

TEST_CASE("a manifest that names a file outside the folder is refused") {
  TempFolder folder;
  const std::string outside = folder.write("precious", "x");
  for (const std::string& path : {outside, std::string("../precious"), std::string("")}) {
    folder.write("out/manifest.json", gen::manifest_text({}, {{path, "x"}}));
    check_refused(folder, kFirst, "out/manifest.json", "atomesh did not write this file");
  }
}

TEST_CASE("a deeply nested manifest is refused like any other") {
  TempFolder folder;
  folder.write("out/manifest.json", R"({"format": 1, "files": )" + std::string(200000, '[') +
                                        std::string(200000, ']') + "}");
  check_refused(folder, kFirst, "out/manifest.json", "atomesh did not write this file");
}

TEST_CASE("no link inside the folder is followed, though the folder may be one") {
  const TempFolder folder;
  fs::create_directory(folder / "real");
  fs::create_directory_symlink("real", folder / "out");
  gen::write_design(folder / "out", {}, kFirst);
  CHECK(folder.read("real/rtl/a.v") == "a");

  SUBCASE("to a folder with stale files") {
    fs::rename(folder / "out/tb", folder / "elsewhere");
    fs::create_directory_symlink("../elsewhere", folder / "out/tb");
    check_refused(folder, kSecond, "out/tb", "atomesh did not make this link");
  }
  SUBCASE("to nothing") {
    fs::create_symlink("../../nothing", folder / "out/rtl/c.v");
    check_refused(folder, kSecond, "out/rtl/c.v", "atomesh did not make this link");
  }
}

TEST_CASE("a file in place of a folder, or the reverse, is refused") {
  TempFolder folder;
  SUBCASE("the output folder") {
    folder.write("out", "");
    check_refused(folder, kFirst, "out", "not a folder");
  }
  SUBCASE("a folder in it") {
    folder.write("out/tb", "");
    check_refused(folder, kFirst, "out/tb", "atomesh did not make this");
  }
  SUBCASE("a file in it") {
    folder.write("out/rtl/b.v/mine", "");
    check_refused(folder, kFirst, "out/rtl/b.v", "atomesh did not make this");
  }
}

TEST_CASE("a write that fails leaves nothing behind") {
  const TempFolder folder;
  gen::Files files = kFirst;
  const std::string too_long = "tb/" + std::string(300, 'z');
  files[too_long] = "";
  check_refused(folder, files, "out/" + too_long, "cannot write here: File name too long");
  CHECK(fs::is_empty(folder.path()));
}

}  // namespace
}  // namespace atomesh::test
