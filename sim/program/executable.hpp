// A program for the harness's cores, as read from an ELF file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "sim/program/address_space.hpp"

namespace atomesh::sim {

/// False for a pipe, which is left unread.
bool file_starts_with(const std::filesystem::path& path, std::string_view magic);

bool is_elf_file(const std::filesystem::path& path);

enum class CpuKind : std::uint8_t { Sparc, VexRiscv };

/// As users write them, in the order of CpuKind.
inline const std::vector<std::string_view> kCpuNames{"sparc", "vexriscv"};

inline std::string_view name(CpuKind cpu) { return kCpuNames.at(static_cast<std::size_t>(cpu)); }

struct Executable {
  struct Segment {
    Address address = 0;
    std::string bytes;
  };
  struct Symbol {
    Span span;
    std::string name;  ///< As support::source_name() gives it.
  };

  /// Throws std::invalid_argument, which names the file, unless the cores can run it.
  explicit Executable(const std::filesystem::path& path);
  /// Likewise, from the bytes of a file. The message has no name.
  static Executable from_image(std::string image);

  /// Null if none covers the address.
  [[nodiscard]] const Symbol* symbol_at(Address address) const;

  /// "main+0x1c", or nothing if no symbol covers the address.
  [[nodiscard]] std::string name_of(Address address) const;

  /// "main+0x1c (pc 0x2f3c)".
  [[nodiscard]] std::string place(Address pc) const;

  /// The symbols that have a byte in the span: "head, table+0x20". A long list is truncated.
  [[nodiscard]] std::string names_in(Span span) const;

  CpuKind cpu = CpuKind::Sparc;
  /// The program's address for the memory's first byte. The design's addresses count from there.
  Address base = 0;
  Address entry = 0;
  Span code;
  Span constants;  ///< All that cannot be written, the code included.
  Span data;       ///< Above the constants.
  std::vector<Segment> segments;
  std::vector<Symbol> symbols;  ///< By address, and without overlaps.
  std::string image;            ///< The bytes of the ELF file.

 private:
  Executable() = default;
};

}  // namespace atomesh::sim
