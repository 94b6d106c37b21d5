// No output takes the place of an input, or of a user's work.
#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(RunFolder, "an output may not be the file on standard input") {
  write("in.txt", "mine");
  const Finished finished = shell(R"("$0" run counter --history in.txt <in.txt)");
  CHECK(finished.status == 2);
  CHECK(has_text(finished.err, "it is also standard input"));
  CHECK(read("in.txt") == "mine");
}

TEST_CASE_FIXTURE(RunFolder,
                  "a regression's output may not be a file that its configuration names") {
  write("image.raw", "mine");
  write("system.toml", "memory-init = 'image.raw'");
  write("a.stream", "core 0:\n wait 1\n");
  write("suite.toml", "workloads = ['a.stream']\nsystem = { config = 'system.toml' }");
  check_refused(*this, {"regress", "suite.toml", "--junit", "image.raw"},
                "--junit: cannot write image.raw: it is also an input");
}

TEST_CASE_FIXTURE(RunFolder,
                  "a failure's files that were edited stay, and the new ones get a number") {
  write("bad.stream", "core 0:\n ld [0x100], %r1\n expect %r1 == 1\n");
  write("suite.toml", "workloads = ['bad.stream']");
  const std::string regress = R"("$0" regress suite.toml --failures f --shrink-seconds 3600)";
  CHECK(shell(regress).status == 1);
  const auto first = files("f");
  REQUIRE(first.size() == 2);
  CHECK(shell(regress).status == 1);
  CHECK(files("f") == first);

  for (const auto& [name, text] : first) write("f/" + name, "mine");
  CHECK(has_text(shell(regress).out, "-2.stream"));
  CHECK(files("f").size() == 4);
  for (const auto& [name, text] : first) CHECK(read("f/" + name) == "mine");
}

}  // namespace
}  // namespace atomesh::test
