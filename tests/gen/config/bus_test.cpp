// What `network = "bus"` means for the other keys.
#include <doctest/doctest.h>

#include "gen/config/describe.hpp"
#include "tests/gen/config/refusal.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a bus has one bank unless it is given more") {
  CHECK(with_flags({{"network", "bus"}, {"cores", "8"}}).banks == 1);
  CHECK(with_flags({{"network", "bus"}, {"banks", "4096"}}).banks == 4096);
  CHECK(gen::resolve({.preset = "tiny", .flags = {{"network", "bus"}}}).banks == 2);
}

TEST_CASE("a bus takes 64 cores, and none of a mesh's keys") {
  const auto on_bus = [](const char* key, const char* value) {
    return refusal({.flags = {{"network", "bus"}, {key, value}}});
  };
  CHECK(on_bus("cores", "64") == "accepted");
  CHECK(on_bus("cores", "65") ==
        "--cores 65: a bus has a wire for each cache that may snoop, and all take turns on it; "
        "allowed: up to 64 cores, or network mesh (given --network bus)");
  CHECK(on_bus("mesh", "2x2") ==
        "--mesh 2x2: a bus has no routers; allowed: leave it out (given --network bus)");
  CHECK(on_bus("hop-cycles", "1").starts_with("--hop-cycles 1: a bus has no routers; "));
}

TEST_CASE("the flag --network bus overrides a file's mesh, which is not written back") {
  TempFolder folder;
  const gen::System system =
      gen::resolve({.file = folder.write("a.toml", "mesh = '1x1'\nhop-cycles = 9"),
                    .flags = {{"network", "bus"}}});
  CHECK(system == with_flags({{"network", "bus"}}));
  CHECK(gen::system_from_toml(gen::to_toml(system)) == system);
  CHECK(refusal({.file = folder.write("b.toml", "network = 'bus'\nmesh = '2x2'")})
            .find("b.toml:2: mesh = 2x2: a bus has no routers") != std::string::npos);
}

}  // namespace
}  // namespace atomesh::test
