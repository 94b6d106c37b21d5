// Why a run cannot end, and what to do about it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// What has been seen since the run last got anywhere.
struct Symptoms {
  std::vector<bool> spins;        ///< For each core, whether it goes round a loop.
  std::uint64_t losses = 0;       ///< Aborts that nobody asked for.
  std::uint64_t self_aborts = 0;  ///< Those by `abort`.
  bool standstill = false;        ///< No cache or bank does anything.
};

/// The cause and a remedy, with which the account of a hang opens.
std::string cause_of_hang(const std::vector<CoreState>& cores, const Symptoms& symptoms);

}  // namespace atomesh::tb
