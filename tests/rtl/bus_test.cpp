// A design on a bus, as `gen` packages it.
#include "tests/support/generated_design.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("the bus lints and synthesizes from a list of its own, and its design has no router") {
  Design design("--network bus --cores 3 --banks 2 --prefix left");
  Design::check_silent(
      design.run("verilator --lint-only -Wall -Irtl -f units/bus.f --top-module left_bus"));
  Design::check_silent(
      design.yosys("synth -top left_bus -run :fine; check -assert", "units/bus.f"));
  CHECK(boost::contains(design.folder().read("README.md"), "One bus joins them"));
  for (const auto& file : design.folder().files()) {
    CHECK_MESSAGE(!boost::contains(file.first, "router"), file.first);
  }
}

}  // namespace
}  // namespace atomesh::test
