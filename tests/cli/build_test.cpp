// atomesh build and atomesh cache, each test with a cache of its own.
#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"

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

TEST_CASE("build fills the cache once, and clear takes only that away") {
  TempFolder folder;
  folder.write("cache/mine.txt", "mine");
  CHECK(with_own_cache(folder, {"cache", "path"}).out == (folder / "cache").string() + "\n");
  CHECK(with_own_cache(folder, {"cache", "list"}).out.empty());

  const std::vector<std::string> build{"build", "--cores", "1", "--tm", "off"};
  const Finished first = with_own_cache(folder, build);
  CHECK(first.status == 0);
  CHECK(first.out == "Built the model.\n");
  CHECK(first.err.empty());  // No progress line where there is no terminal.
  CHECK(with_own_cache(folder, build).out == "The model is in the cache already.\n");
  CHECK(has_text(with_own_cache(folder, {"cache", "list"}).out, "router"));

  CHECK(with_own_cache(folder, {"cache", "clear"}).status == 0);
  CHECK(with_own_cache(folder, {"cache", "list"}).out.empty());
  CHECK(folder.read("cache/mine.txt") == "mine");
}

TEST_CASE("a missing Verilator gives exit code 4, and says what to install") {
  const TempFolder folder;
  const Finished finished = with_own_cache(folder, {"build"}, {"PATH=" + folder.path().string()});
  CHECK(finished.status == 4);
  CHECK(has_text(finished.err, "install"));
  CHECK(has_text(finished.err, "verilator"));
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
