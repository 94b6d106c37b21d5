// What a synthesis is asked for, and what comes of it.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>

#include "flows/synth/area.hpp"

namespace atomesh::flows::synth {

struct FlowOptions {
  Synthesis synthesis;
  bool place = true;
  std::uint64_t seed = 1;
  /// For the design and the tools' files. Without one, they are kept only if a tool fails.
  std::optional<std::filesystem::path> folder;
  std::function<void(std::string_view)> progress;
  const std::atomic<bool>* interrupt = nullptr;
};

/// As far as the flow got.
struct FlowResult {
  std::optional<Utilization> utilization;
  std::string misfit;  ///< What the part has too few of, if anything.
  std::optional<double> fmax_mhz;
  std::optional<std::filesystem::path> bitstream;  ///< Only a design that meets its clock has one.
  bool lacks_vivado = false;
  bool interrupted = false;
};

}  // namespace atomesh::flows::synth
