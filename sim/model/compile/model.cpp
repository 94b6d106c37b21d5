#include "sim/model/model.hpp"

#include <boost/algorithm/string/predicate.hpp>

#include "gen/emit/generate.hpp"
#include "gen/hardware/top_ports.hpp"
#include "sim/model/compile/loader.hpp"
#include "sim/model/compile/user_recipe.hpp"
#include "sim/model/engine/fabric.hpp"
#include "sim/model/engine/rtl_simulation.hpp"
#include "sim/model/engine/shared_port.hpp"

namespace atomesh::sim {

Waves wave_format(const std::filesystem::path& file) {
  return boost::iequals(file.extension().string(), ".vcd") ? Waves::Vcd : Waves::Fst;
}

Engine engine_for(const gen::System& system, Engine wanted) {
  return system.rtl ? Engine::Flat : wanted;
}

Model::Model(const gen::System& system, const ModelOptions& options) {
  auto compiled = std::make_shared<Compiled>(system);
  compiled->flat = engine_for(system, options.engine) == Engine::Flat;
  compiled->clears_directories = has_edited_ram(system);
  if (compiled->flat) {
    compiled->interfaces = {gen::harness_interface(system, compiled->netlist)};
  } else {
    // A waveform shows each flit at its own width.
    for (const gen::Interface& kind : compiled->netlist.kinds) {
      compiled->interfaces.push_back(options.waves == Waves::None ? tile_interface(kind) : kind);
    }
  }
  if (const auto share = shared_port_interface(system)) compiled->interfaces.push_back(*share);

  load_modules(*compiled, system.rtl ? gen::Files{} : gen::generate_rtl(compiled->hardware),
               options);
  compiled_ = std::move(compiled);
}

std::unique_ptr<Simulation> Model::start(const StartOptions& options) const {
  return start_simulation(compiled_, options);
}

}  // namespace atomesh::sim
