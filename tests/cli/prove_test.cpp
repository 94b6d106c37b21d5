#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("prove writes the model that it is asked for") {
  const TempFolder folder;
  REQUIRE(run_atomesh({"prove", "--tm", "off", "--write-buffer", "0", "--caches", "3", "--lines",
                       "1", "--emit", "model.m"},
                      folder.path())
              .status == 0);
  const std::string model = folder.read("model.m");
  for (const char* part : {"TM: false;", "WRITE_BUFFER: false;", "CACHES: 3;", "LINES: 1;"}) {
    CHECK(has_text(model, part));
  }
  CHECK(has_text(model, "L1Row_evict_dirty"));
  CHECK(!has_text(model, "L1Row_log_line"));
}

TEST_CASE("the model's bank has the system's registers, up to one for each cache or line") {
  const TempFolder folder;
  const auto model = [&](const char* banks, const char* registers, const char* caches) {
    REQUIRE(run_atomesh({"prove", "--banks", banks, "--bank-mshrs", registers, "--caches", caches,
                         "--emit", "model.m"},
                        folder.path())
                .status == 0);
    return folder.read("model.m");
  };
  CHECK(has_text(model("1", "1", "2"), "REGISTERS: 1;\n  SEVERAL_BANKS: false;"));
  CHECK(has_text(model("2", "1", "2"), "REGISTERS: 1;\n  SEVERAL_BANKS: true;"));
  CHECK(has_text(model("2", "16", "2"), "REGISTERS: 2;\n  SEVERAL_BANKS: false;"));
  CHECK(has_text(model("1", "16", "3"), "REGISTERS: 3;"));
}

TEST_CASE("Rumur's front end accepts the models of the protocols that keep second copies") {
  const TempFolder folder;
  for (const std::string protocol : {"lazy", "herlihy-moss"}) {
    CAPTURE(protocol);
    REQUIRE(
        run_atomesh({"prove", "--protocol", protocol, "--emit", "model.m"}, folder.path()).status ==
        0);
    CHECK(has_text(folder.read("model.m"),
                   protocol == "lazy" ? "L1Row_lock_line" : "L1Row_move_line"));
    const Finished parsed = run_process({"murphi2murphi", (folder.path() / "model.m").string()});
    CHECK_MESSAGE(parsed.status == 0, parsed.err);
  }
}

TEST_CASE("prove refuses a model of no size, and an output that is its input") {
  TempFolder folder;
  folder.write("system.toml", "cores = 2\n");
  check_refused(folder, {"prove", "--caches", "0"}, "--caches");
  check_refused(folder, {"prove", "--lines", "two"}, "--lines");
  check_refused(folder, {"prove", "--steps", "0"}, "--steps");
  check_refused(folder, {"prove", "--config", "system.toml", "--emit", "system.toml"}, "--emit");
}

TEST_CASE("prove and mutate say why they take no Verilog") {
  TempFolder folder;
  check_refused(folder, {"prove", "--rtl", "design"}, "--rtl: a proof checks a protocol's tables");
  check_refused(folder, {"mutate", "--rtl=design"},
                "--rtl: the faults are planted in a protocol's");
}

TEST_CASE("prove says what to install") {
  const Finished finished = run_process({"env", "PATH=", atomesh_program(), "prove"});
  CHECK(finished.status == 4);
  CHECK(has_text(finished.err, "apt-get install rumur"));
}

}  // namespace
}  // namespace atomesh::test
