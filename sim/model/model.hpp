// From a system's description to a running simulation of its RTL.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "gen/config/system.hpp"
#include "tb/design.hpp"

namespace atomesh::sim {

enum class Engine { Tiled, Flat };

struct ModelOptions {
  Engine engine = Engine::Tiled;
  bool waves = false;  ///< Able to write waveforms. Needs the flat engine.
  /// Told what is being built, each time that changes. Not called for a cached model.
  std::function<void(std::string_view)> progress;
};

struct StartOptions {
  std::uint64_t seed = 1;                     ///< For the state before reset, and for the stalls.
  unsigned stall_percent = 0;                 ///< How often each link refuses a flit: 0 to 99.
  std::optional<std::filesystem::path> wave;  ///< FST, or VCD by its extension.
};

/// The compiled RTL of one system.
class Model {
 public:
  /// Takes the model from the cache, building what is missing.
  Model(const gen::System& system, const ModelOptions& options);
  ~Model();

  /// A new instance, brought through reset to cycle 0.
  [[nodiscard]] std::unique_ptr<tb::Design> start(const StartOptions& options) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace atomesh::sim
