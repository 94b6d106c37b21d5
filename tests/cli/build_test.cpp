// atomesh build and atomesh cache, each test with a cache of its own.
#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

/// Runs the program in `folder`, with the cache in its "cache" and with `variables` set.
Finished with_own_cache(const TempFolder& folder, const std::vector<std::string>& arguments,
                        const std::vector<std::string>& variables = {}) {
  std::vector<std::string> command{"env", "ATOMESH_CACHE=" + (folder / "cache").string()};
  command.insert(command.end(), variables.begin(), variables.end());
  command.push_back(atomesh_program());
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run_process(command, folder.path());
}

/// Stands in for the compiler: it notes its process, and never ends.
void write_stuck_compiler(TempFolder& folder) {
  const auto script = folder.write(
      "stuck", "#!/bin/sh\necho $$ >>'" + (folder / "compilers").string() + "'\nexec sleep 300\n");
  permissions(script, std::filesystem::perms::owner_all);
}

TEST_CASE_FIXTURE(RunFolder, "builds at once fill the cache once, and clear takes only that away") {
  write("cache/mine.txt", "mine");
  const auto listed = [&] { return with_own_cache(*this, {"cache", "list"}).out; };
  CHECK(with_own_cache(*this, {"cache", "path"}).out == (path() / "cache").string() + "\n");
  CHECK(listed().empty());

  // The first is killed in mid-build. The compiler logs each part that it links.
  permissions(write("compiler", "#!/bin/sh\ntouch '" + (path() / "started").string() +
                                    "'\n[ $1 != -shared ] || echo >>'" +
                                    (path() / "links").string() + "'\nexec ${REAL:-c++} \"$@\"\n"),
              std::filesystem::perms::owner_all);
  const std::string variables = "export ATOMESH_CACHE=cache REAL=$CXX CXX=./compiler\n";
  const Finished crowd = shell(variables + R"(
      "$0" run traffic & victim=$!
      timeout 120 sh -c 'until [ -e started ]; do sleep 0.02; done'
      for n in 1 2 3; do "$0" run traffic --set load=0.1 >$n.txt & done
      kill -KILL $victim
      wait)");
  INFO(crowd.err);
  for (const char* summary : {"1.txt", "2.txt", "3.txt"}) CHECK(has_text(read(summary), "pass"));
  CHECK(read("links").size() == 2);
  CHECK(std::ranges::count(listed(), '\n') == 4);  // Two are Verilator's header, precompiled.
  CHECK(has_text(listed(), "atomesh_router"));

  // The whole system needs a cache and a bank besides.
  const Finished first = shell(variables + "\"$0\" build");
  CHECK(first.out == "Built the model.\n");
  CHECK(first.err.empty());  // No progress line where there is no terminal.
  CHECK(shell(variables + "\"$0\" build").out == "The model is in the cache already.\n");
  CHECK(read("links").size() == 4);

  // A part that was cut short is built again, and no other.
  CHECK(shell("truncate -s 5000 $(dirname $(grep -l atomesh_router cache/*/about.txt))/part.so")
            .status == 0);
  CHECK(shell(variables + "\"$0\" run counter").status == 0);
  CHECK(read("links").size() == 5);

  CHECK(with_own_cache(*this, {"cache", "clear"}).out.ends_with(": 6\n"));
  CHECK(files("cache") == std::map<std::string, std::string>{{"locks", ""}, {"mine.txt", "mine"}});
}

TEST_CASE_FIXTURE(RunFolder,
                  "Ctrl-C during a build ends its compilers, and leaves nothing half made") {
  write_stuck_compiler(*this);
  for (const std::string command : {"build", "run counter --json result.json"}) {
    const Finished finished = interrupt_on_terminal(
        command, "building .*, [1-9] s", "ATOMESH_CACHE=cache CXX=./stuck", "[ -s compilers ]");
    INFO(finished.out);
    CHECK(finished.status == 130);
    CHECK(files("cache").size() == 1);
    REQUIRE(has("compilers"));
    CHECK(shell("for id in $(cat compilers); do [ ! -e /proc/$id ] || exit 1; done").status == 0);
    remove(path() / "compilers");
  }
  CHECK(result()["status"] == "interrupted");
}

TEST_CASE("a compiler that fails gives exit code 4, and a log that is there") {
  const TempFolder folder;
  const Finished finished = with_own_cache(folder, {"build"}, {"CXX=false"});
  CHECK(finished.status == 4);
  const std::string log = finished.err.substr(finished.err.find('/'));
  CHECK(folder.has(log.substr(0, log.size() - 1)));
}

TEST_CASE("a missing Verilator gives exit code 4, and says what to install") {
  const TempFolder folder;
  const Finished finished = with_own_cache(folder, {"build"}, {"PATH=" + folder.path().string()});
  CHECK(finished.status == 4);
  CHECK(has_text(finished.err, "install"));
  CHECK(has_text(finished.err, "verilator"));
}

TEST_CASE("a Verilator that is too old gives exit code 4, and the message names the minimum") {
  TempFolder folder;
  for (const std::string version : {"4.038", "5.004"}) {
    permissions(
        folder.write("verilator", "#!/bin/sh\necho Verilator " + version + " 2022-12-14 rev\n"),
        std::filesystem::perms::owner_all);
    const Finished finished =
        with_own_cache(folder, {"build"}, {"CXX=/bin/false", "PATH=" + folder.path().string()});
    CHECK(finished.status == 4);
    CHECK(has_text(finished.err, "needs Verilator 5.006 or later"));
    CHECK(has_text(finished.err, "verilator is " + version));
  }
}

TEST_CASE("ATOMESH_CACHE_MB bounds the cache, and must be a number") {
  TempFolder folder;
  const std::string old = "cache/" + std::string(32, 'a');
  folder.write(old + "/about.txt", std::string(3 << 20, 'x'));
  CHECK(with_own_cache(folder, {"build"}, {"CXX=false", "ATOMESH_CACHE_MB=1G"}).status == 2);
  CHECK(folder.has(old));
  CHECK(with_own_cache(folder, {"run", "traffic"}, {"CXX=false", "ATOMESH_CACHE_MB=2"}).status ==
        4);
  CHECK_FALSE(folder.has(old));
}

TEST_CASE("a cache that cannot be written is bad input") {
  TempFolder folder;
  folder.write("cache", "a file");
  const Finished finished = with_own_cache(folder, {"build"});
  CHECK(finished.status == 2);
  CHECK(has_text(finished.err, "ATOMESH_CACHE"));
}

}  // namespace
}  // namespace atomesh::test
