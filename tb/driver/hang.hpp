// Why a run cannot end, and what to do about it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// What the watchdog has observed since the run last made progress.
struct Symptoms {
  std::vector<bool> spins;        ///< For each core, whether it repeats a loop.
  std::uint64_t losses = 0;       ///< Aborts that the programs did not ask for.
  std::uint64_t self_aborts = 0;  ///< Aborts by the `abort` operation.
  bool standstill = false;        ///< No cache or bank does anything.
};

/// The cause of a hang and a remedy: the first sentence of its message.
std::string cause_of_hang(const std::vector<CoreState>& cores, const Symptoms& symptoms);

}  // namespace atomesh::tb
