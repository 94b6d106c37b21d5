// A waveform's file, in either format.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "sim/model/glue/abi.hpp"

namespace atomesh::sim {

/// All declarations come before the first time. The functions throw std::invalid_argument if the
/// file cannot be written.
class WaveFile {
 public:
  using Handle = unsigned;
  static constexpr Handle kNoHandle = 0;

  virtual ~WaveFile() = default;

  virtual void enter(const std::string& scope) = 0;
  virtual void leave() = 0;
  /// `name` has its range, as in "address_i [31:0]". With an `alias`, it is another name for that
  /// signal.
  virtual Handle declare(const std::string& name, unsigned width, Handle alias) = 0;

  virtual void advance_to(std::uint64_t ns) = 0;
  /// `bits` has a character for each bit, the most significant first.
  virtual void change(Handle signal, std::string_view bits) = 0;

  /// Completes the file. The destructor does so too, but reports no error.
  virtual void close() = 0;
};

std::unique_ptr<WaveFile> open_vcd(const std::filesystem::path& path);
std::unique_ptr<WaveFile> open_fst(const std::filesystem::path& path,
                                   const abi::FstLibrary& library);

}  // namespace atomesh::sim
