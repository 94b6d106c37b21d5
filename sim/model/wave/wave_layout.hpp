// Where things are in a waveform, for its writer and for the views of it.
#pragma once

#include <string_view>

#include "gen/hardware/netlist.hpp"

namespace atomesh::sim {

/// A cycle starts with its rising edge, and shows the inputs that the next edge takes.
inline constexpr unsigned kCycleNs = 10;

inline constexpr std::string_view kTopScope = "TOP.model.atomesh_top";

/// The scope, within the top's, that holds a cache and its processor's signals.
inline std::string_view core_scope(const gen::Unit& cache) {
  return std::string_view(cache.instance).substr(0, cache.instance.rfind('.'));
}

struct ProcessorSignal {
  std::string_view name;
  unsigned width;
};

inline constexpr ProcessorSignal kPcSignal{"pc", 32};
inline constexpr ProcessorSignal kFunctionSignal{"function_name", 64 * 8};  ///< In ASCII.

}  // namespace atomesh::sim
