// The FuseSoC core, and the units on their own.
#include "tests/support/generated_design.hpp"

namespace atomesh::test {
namespace {

const std::string kPackaged =
    "--prefix left --cores 1 --line-words 2 --cache-size 32 --memory-size 64 --log-size 64 "
    "--log-buffer 8 --policy " ATOMESH_SOURCE_DIR "/docs/examples/policies/favour_overflow.v";

std::string fusesoc(const Design& design, const std::string& target) {
  const auto program = std::filesystem::path(atomesh_program()).parent_path() / "venv/bin/fusesoc";
  REQUIRE_MESSAGE(exists(program), "scripts/test installs FuseSoC");
  const Finished finished =
      run_process({program.string(), "--cores-root", ".", "run", "--target", target, "::left_top"},
                  design.path());
  CHECK_MESSAGE(finished.status == 0, finished.out, finished.err);
  return finished.out;
}

TEST_CASE("long: FuseSoC lints and simulates the core, under its prefix" * doctest::skip()) {
  TempFolder images;
  const Design design(kPackaged + " --memory-init " + images.write("image.bin", "data").string());
  CHECK(boost::contains(fusesoc(design, "lint"), "verilator"));
  CHECK(boost::contains(fusesoc(design, "lint_bench"), "verilator"));
  CHECK(boost::contains(fusesoc(design, "sim"), "\nPASS"));
}

TEST_CASE("long: FuseSoC synthesizes the core" * doctest::skip()) {
  CHECK(boost::contains(fusesoc(Design(kPackaged), "synth"), "LUT6"));
}

TEST_CASE("long: a router, a cache and a bank each lint and synthesize from a list of their own" *
          doctest::skip()) {
  const std::vector<std::pair<std::string, std::string>> units{
      {"router", "left_router"}, {"cache", "left_l1_unit"}, {"bank", "left_bank_unit"}};
  Design design(kPackaged);
  for (const auto& unit : units) {
    const std::string list = "units/" + unit.first + ".f";
    INFO(list);
    Design::check_silent(design.run(
        fmt::format("verilator --lint-only -Wall -Irtl -f {} --top-module {}", list, unit.second)));
    // Verilator would find a module that the list lacks; Yosys does not.
    Design::check_silent(
        design.yosys(fmt::format("synth -top {} -run :fine; check -assert", unit.second), list));
    for (const auto& other : units) {
      CHECK(boost::contains(design.folder().read(list), other.second + ".v") == (other == unit));
    }
  }
}

}  // namespace
}  // namespace atomesh::test
