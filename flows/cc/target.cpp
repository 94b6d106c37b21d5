#include "flows/cc/target.hpp"

namespace atomesh::flows::cc {

const Target& sparc_target() {
  // clang-format off
  static const Target target{
      .name = "SPARC",
      .triple = "sparc64-linux-gnu",
      .host = "sparc-elf",
      .emulation = "elf32_sparc",
      .script = "sparc/atomesh.ld",
      // Makes a compiler for 64-bit Linux target a bare V8, whose widest float is a double.
      .machine = {
          "-m32", "-mcpu=leon3", "-mno-v8plus", "-mlong-double-64", "-fno-pie", "-fno-stack-protector",
          "-U__linux__", "-U__linux", "-Ulinux", "-U__gnu_linux__"},
      // GCC's own code for two doubleword atomics is wrong: a store takes no lock, and this exchange
      // may set only one byte. sw/runtime/threads/atomics.c replaces both.
      .program_flags = {
          "-fno-inline-atomics",
          "-D__sync_lock_test_and_set(place,value,...)=__atomic_exchange_n(place,value,__ATOMIC_ACQUIRE)"}};
  // clang-format on
  return target;
}

}  // namespace atomesh::flows::cc
