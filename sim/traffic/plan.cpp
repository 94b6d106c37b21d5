#include "sim/traffic/plan.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "sim/model/mesh.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"

namespace atomesh::sim::traffic {
namespace {

const std::vector<std::string_view> kPatternNames{"uniform", "transpose", "hot-spot"};

std::vector<double> read_loads(workloads::Settings& settings) {
  std::vector<double> loads;
  const std::string* given = settings.read("load");
  for (std::size_t at = 0; given != nullptr && at <= given->size();) {
    const std::size_t end = std::min(given->find(',', at), given->size());
    double& load = loads.emplace_back();
    const char* stop = std::from_chars(given->data() + at, given->data() + end, load).ptr;
    const bool in_range = load > 0 && load <= 1;
    if (stop != given->data() + end || !in_range) {
      settings.refuse("load",
                      "traffic takes flits a node a cycle, above 0 and up to 1: 0.3, or 0.1,0.2");
    }
    at = end + 1;
  }
  return loads;
}

}  // namespace

std::string_view name(Pattern pattern) {
  return kPatternNames.at(static_cast<std::size_t>(pattern));
}

Plan make_plan(const gen::System& system, const std::map<std::string, std::string>& settings,
               std::uint64_t seed) {
  require_mesh(system);
  workloads::Settings given(kInfo.name, settings);
  Plan plan{.mesh = system.mesh, .hop_cycles = system.hop_cycles, .seed = seed};
  plan.pattern = static_cast<Pattern>(given.choice("pattern", kPatternNames, 0));
  plan.hot_percent = given.number("hot", plan.hot_percent, 0, 100);
  plan.packet_flits = given.number("packet", plan.packet_flits, 1, 64);
  plan.cycles = given.number("cycles", plan.cycles, 1000, 1'000'000'000);
  plan.loads = read_loads(given);
  given.refuse_unread_keys();

  if (plan.pattern != Pattern::HotSpot && settings.contains("hot")) {
    given.refuse("hot", "it is only for pattern=hot-spot");
  }
  if (plan.pattern == Pattern::Transpose && plan.mesh.width != plan.mesh.height) {
    given.refuse("pattern", fmt::format("it needs a square --mesh, and this one is {}x{}",
                                        plan.mesh.width, plan.mesh.height));
  }
  return plan;
}

}  // namespace atomesh::sim::traffic
