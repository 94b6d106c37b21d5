// What the program and its compiled models know of each other. Both are built from this text.
#pragma once

#include <cstdint>

namespace atomesh::abi {

/// What a model asks of the program.
struct Host {
  /// An assertion has failed. Throws.
  void (*fail)(const char* message);
  /// The words of a bank's directory or data.
  std::uint32_t (*read)(bool directory, unsigned bank, std::uint64_t index);
  void (*write)(bool directory, unsigned bank, std::uint64_t index, std::uint32_t word);
  void (*clear_directory)(unsigned bank);
};

/// Verilator's run-time library, loaded once for all models.
struct Runtime {
  /// The seed decides the state before reset, and the undefined data that RAMs return.
  void* (*create_context)(const Host* host, int seed);
  void (*destroy_context)(void* context);
};

/// One Verilated module.
struct Module {
  /// `identity` is the constant on a unit's first port.
  void* (*create)(void* context, const char* name, unsigned identity);
  void (*destroy)(void* instance);
  /// Where a port's bits are, least significant first. Port 0 is rst_i.
  void* (*port)(void* instance, unsigned index);
  /// What `tick` takes: the instance, or if that is quicker, its signals.
  void* (*signals)(void* instance);
  /// One rising clock edge.
  void (*tick)(void* signals);
  /// Records the cycles from `first` to `last`, counting from now, and says whether it could. Null
  /// unless built for waveforms.
  bool (*record)(void* instance, const char* path, std::uint64_t first, std::uint64_t last);
};

/// The name under which each library exports its Runtime or its Module.
inline constexpr const char* kEntry = "atomesh_entry";

}  // namespace atomesh::abi
