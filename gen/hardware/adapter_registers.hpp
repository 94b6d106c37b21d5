// The registers of atomesh_wishbone_adapter. Programs are built against them, so they never move.
#pragma once

#include <cstdint>

#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {

/// At the top of the address space, so that a negative offset from a zero register reaches them.
inline constexpr std::uint32_t kFirstRegister = 0xffffff00;

/// A code is the index of a word, from kFirstRegister.
const Encoding& adapter_registers();

constexpr std::uint32_t register_address(unsigned code) { return kFirstRegister + 4 * code; }

}  // namespace atomesh::gen
