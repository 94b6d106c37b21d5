// A random program that both the core's model and qemu-sparc can run.
#pragma once

#include <cstdint>

#include "tests/sim/sparc/elf_file.hpp"

namespace atomesh::test {

/// Linux's system call, which the program uses to print its data and to exit.
inline constexpr Word kSystemCall = 0x91d02010;

/// It logs each result to its data, and ends by storing all its registers there.
ElfFile random_sequence(std::uint32_t seed, unsigned steps);

}  // namespace atomesh::test
