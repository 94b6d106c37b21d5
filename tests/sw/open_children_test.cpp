// Open nesting in C, where a child and its ancestors have one stack.
#include <doctest/doctest.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(CPrograms,
                  "an open child shares the stack, but not what an ancestor has written") {
  const auto chosen = [&](const std::string& name, const std::string& mode) {
    return run({"open_children.elf", "--nesting", "open", "--set", mode, "--", name});
  };
  for (const std::string level : {"-O0", "-O2"}) {
    compile("open_children", {level});
    for (const std::string name : {"calls", "frames", "windows", "neighbours"}) {
      for (const std::string& mode : kModes) {
        const ProgramRun ran = chosen(name, mode);
        INFO(level, " ", name, " ", mode, ran.err);
        CHECK(ran.status == 0);
        CHECK(ran.result["serial_commits"] == 0);
      }
    }
    for (const std::string name : {"global", "local"}) {
      for (const std::string& mode : kModes) {
        const ProgramRun ran = chosen(name, mode);
        CHECK(has(ran.err, "wrong: both_write+0x"));
        CHECK(has(ran.err, "error:open"));
      }
    }
  }
}

}  // namespace
}  // namespace atomesh::test
