// From a system's description to a running simulation of its RTL.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"
#include "sim/model/simulation.hpp"

namespace atomesh::sim {

enum class Engine : std::uint8_t {
  Tiled,  ///< Each kind of unit is compiled once, and a unit with nothing to do is skipped.
  Flat,   ///< atomesh_top as a whole, every cycle: the reference.
};

/// The user's own Verilog may break the rules that the tiled engine rests on, so it runs flat.
Engine engine_for(const gen::System& system, Engine wanted);

enum class Waves : std::uint8_t { None, Fst, Vcd };

/// VCD for a name that ends in .vcd, else FST.
Waves wave_format(const std::filesystem::path& file);

struct ModelOptions {
  Engine engine = Engine::Tiled;
  Waves waves = Waves::None;                   ///< What it can record.
  std::optional<std::filesystem::path> cache;  ///< If not the usual one.
  /// Told what is being built, a few times a second. Not called for a cached model.
  std::function<void(std::string_view)> progress;
  /// Once this is set, a build ends with BuildInterrupted.
  const std::atomic<bool>* interrupt = nullptr;
  /// Changes a copy of the RTL before it is built: for planting faults.
  std::function<void(gen::Files&)> mutate;
};

struct BuildInterrupted : std::runtime_error {
  BuildInterrupted() : std::runtime_error("interrupted while building the model") {}
};

/// The compiled RTL of one system.
class Model {
 public:
  /// Takes the model from the cache, building what is missing. Throws ToolError if that fails.
  Model(const gen::System& system, const ModelOptions& options);

  /// A new instance, brought through reset to cycle 0. It may outlive the model.
  [[nodiscard]] std::unique_ptr<Simulation> start(const StartOptions& options) const;

 private:
  std::shared_ptr<const struct Compiled> compiled_;
};

}  // namespace atomesh::sim
