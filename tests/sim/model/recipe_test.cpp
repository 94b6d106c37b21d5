// Which units two systems have in common. Equal recipes are one part in the cache.
#include "sim/model/compile/recipe.hpp"

#include <set>

#include <doctest/doctest.h>

#include "gen/config/settings.hpp"
#include "gen/emit/generate.hpp"

namespace atomesh::test {
namespace {

std::map<gen::Files, std::string> unit_recipes(std::string_view toml) {
  const gen::Hardware hardware(gen::system_from_toml(toml));
  const gen::Netlist netlist(hardware);
  const gen::Files rtl = gen::generate_rtl(hardware);
  std::map<gen::Files, std::string> modules;
  for (const gen::Interface& kind : netlist.kinds) {
    modules[sim::module_recipe(hardware, rtl, kind, sim::Waves::None).files] = kind.module;
  }
  return modules;
}

using Modules = std::set<std::string>;

/// What must be built for this system if the default one is in the cache.
Modules rebuilt_for(std::string_view toml) {
  static const auto usual = unit_recipes("");
  Modules modules;
  for (const auto& [files, module] : unit_recipes(toml)) {
    if (!usual.contains(files)) modules.insert(module);
  }
  return modules;
}

TEST_CASE("a change of system rebuilds only the units that it touches") {
  CHECK(rebuilt_for("prefix = 'other'").empty());
  CHECK(rebuilt_for("ways = 2") == Modules{"atomesh_l1_unit"});
  CHECK(rebuilt_for("cache-size = '4K'") == Modules{"atomesh_l1_unit"});
  CHECK(rebuilt_for("stack-size = '1K'\npromise-cycles = 5\ncommit-slots = 2").empty());
  CHECK(rebuilt_for("backoff = 'off'") == Modules{"atomesh_l1_unit"});
  CHECK(rebuilt_for("memory-latency = 9") == Modules{"atomesh_bank_unit"});
  CHECK(rebuilt_for("hop-cycles = 2") == Modules{"atomesh_router"});
  CHECK(rebuilt_for("fifo-depth = 2").size() == 3);
}

TEST_CASE("a thousand cores take no more parts than a cache, a bank and a router for each plane") {
  CHECK(unit_recipes("cores = 1024").size() <= 2 + gen::kPlanes.size());
}

}  // namespace
}  // namespace atomesh::test
