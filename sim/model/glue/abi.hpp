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
  /// The seed decides the state before reset, and the undefined data that RAMs return. With
  /// a seed of 0, both are zeros.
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
  /// Lets the signals follow the inputs, without a clock edge.
  void (*settle)(void* instance);
  /// Adds its signals to a Tracer's. Null unless it is built for waveforms.
  void (*trace)(void* instance, void* tracer);
};

/// Verilator's tracer. Its texts are VCD, and last until the next call.
struct Tracer {
  void* (*create)();
  void (*destroy)(void* tracer);
  /// Declares the signals. No instance can join after this.
  const char* (*header)(void* tracer);
  /// The values that have changed since the last call; at first, all.
  const char* (*changes)(void* tracer);
};

/// Writes FST files.
struct FstLibrary {
  /// The codes of the format.
  enum Direction : unsigned char { Internal, Input, Output };

  void* (*create)(const char* path);  ///< Null if it cannot.
  void (*finish)(void* file);
  void (*enter)(void* file, const char* scope);
  void (*leave)(void* file);
  /// Returns the signal's handle. An `alias` of 0 is none.
  unsigned (*declare)(void* file, const char* name, unsigned width, unsigned direction,
                      unsigned alias);
  void (*advance)(void* file, std::uint64_t ns);
  void (*change)(void* file, unsigned handle, const char* bits);
};

/// The name under which each library exports one of the structures above.
inline constexpr const char* kEntry = "atomesh_entry";

}  // namespace atomesh::abi
