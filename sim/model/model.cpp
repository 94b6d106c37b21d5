#include "sim/model/model.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include "gen/emit/generate.hpp"
#include "gen/emit/top.hpp"
#include "sim/model/compile/builder.hpp"
#include "sim/model/engine/rtl_simulation.hpp"

namespace atomesh::sim {
namespace {

/// What a part is for, in the cache's list. Other systems may come to share it.
std::string describe_part(const gen::System& system, const gen::Interface& module) {
  std::string text = module.module;
  for (const auto& [name, value] : module.parameters) text += fmt::format(" {}={}", name, value);
  return fmt::format("{} for {} cores, {} banks", text, system.cores, system.banks);
}

}  // namespace

Waves wave_format(const std::filesystem::path& file) {
  return boost::iequals(file.extension().string(), ".vcd") ? Waves::Vcd : Waves::Fst;
}

Model::Model(const gen::System& system, const ModelOptions& options) {
  auto compiled = std::make_shared<Compiled>(system);
  compiled->flat = options.engine == Engine::Flat;
  compiled->interfaces = compiled->netlist.kinds;
  if (compiled->flat) {
    gen::Interface top = gen::top_interface(system);
    for (const gen::Port& port : gen::harness_ports(compiled->netlist)) top.ports.push_back(port);
    compiled->interfaces = {top};
  } else if (options.waves != Waves::None) {
    throw std::invalid_argument("waveforms need the flat engine");
  }

  gen::Files rtl = gen::generate_rtl(compiled->hardware, compiled->netlist);
  if (options.mutate) options.mutate(rtl);

  std::vector<Recipe> recipes{runtime_recipe()};
  if (options.waves != Waves::None) recipes.push_back(wave_writer_recipe(options.waves));
  const std::size_t first_module = recipes.size();
  for (const gen::Interface& module : compiled->interfaces) {
    recipes.push_back(module_recipe(rtl, module, options.waves));
    recipes.back().about = describe_part(system, module);
  }

  const std::vector<const void*> entries = load_parts(recipes, options);
  compiled->runtime = static_cast<const abi::Runtime*>(entries.front());
  for (std::size_t index = first_module; index < entries.size(); ++index) {
    compiled->modules.push_back(static_cast<const abi::Module*>(entries[index]));
  }
  compiled_ = std::move(compiled);
}

std::unique_ptr<Simulation> Model::start(const StartOptions& options) const {
  return start_simulation(compiled_, options);
}

}  // namespace atomesh::sim
