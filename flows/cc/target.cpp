#include "flows/cc/target.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::flows::cc {
namespace {

const std::vector<Target>& targets() {
  // clang-format off
  // GCC's own code for two doubleword atomics is wrong: a store takes no lock, and this exchange may
  // set only one byte. sw/runtime/threads/atomics.c replaces both.
  static const Words library_atomics{
      "-fno-inline-atomics",
      "-D__sync_lock_test_and_set(place,value,...)=__atomic_exchange_n(place,value,__ATOMIC_ACQUIRE)"};

  static const std::vector<Target> all{
      {.cpu = "sparc",
       .name = "SPARC",
       .triple = "sparc64-linux-gnu",
       .host = "sparc-elf",
       .emulation = "elf32_sparc",
       .folders = {"sparc/"},
       .specs = "",
       // Makes a compiler for 64-bit Linux target a bare V8, whose widest float is a double.
       .machine = {
           "-m32", "-mcpu=leon3", "-mno-v8plus", "-mlong-double-64", "-fno-pie", "-fno-stack-protector",
           "-U__linux__", "-U__linux", "-Ulinux", "-U__gnu_linux__"},
       .program_flags = library_atomics,
       .archives = {},
       .unwind_flags = {"-Wl,--eh-frame-hdr"}},
      {.cpu = "vexriscv",
       .name = "RISC-V",
       .triple = "riscv64-unknown-elf",
       .host = "riscv32-elf",
       .emulation = "elf32lriscv",
       .folders = {"riscv/", "cluster/"},
       .specs = "riscv/gcc.specs",
       // As on SPARC, char is signed, int32_t is int, and small variables are not packed together.
       .machine = {
           "-march=rv32im", "-mabi=ilp32", "-mstrict-align", "-msmall-data-limit=0", "-fsigned-char",
           "-U__INT32_TYPE__", "-D__INT32_TYPE__=int", "-U__UINT32_TYPE__", "-D__UINT32_TYPE__=unsigned",
           "-U__INT_LEAST32_TYPE__", "-D__INT_LEAST32_TYPE__=int",
           "-U__UINT_LEAST32_TYPE__", "-D__UINT_LEAST32_TYPE__=unsigned",
           "-iwithprefix", "include-fixed"},
       .program_flags = library_atomics,
       .archives = {"-lgcc"},
       .unwind_flags = {}}};
  // clang-format on
  return all;
}

}  // namespace

const Target& sparc_target() { return targets().front(); }

std::vector<std::string_view> cpu_names() {
  std::vector<std::string_view> names(targets().size());
  std::ranges::transform(targets(), names.begin(), &Target::cpu);
  return names;
}

const Target& target_of(std::string_view cpu) {
  const auto found = std::ranges::find(targets(), cpu, &Target::cpu);
  if (found != targets().end()) return *found;
  throw std::invalid_argument(fmt::format("--cpu {}: unknown name; allowed: {}", gen::echo(cpu),
                                          fmt::join(cpu_names(), " or ")));
}

bool is_for_other_cpu(std::string_view file, const Target& target) {
  const auto holds_file = [&](const std::string& folder) { return file.starts_with(folder); };
  return std::ranges::any_of(targets(), [&](const Target& other) {
    return other.cpu != target.cpu && std::ranges::any_of(other.folders, holds_file);
  });
}

}  // namespace atomesh::flows::cc
