// The kinds of value that a key can have: how each is read, and how it is described.
//
// parse() throws std::invalid_argument with what is wrong. Its caller adds the place and allowed().
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/catalog.hpp"
#include "gen/config/system.hpp"
#include "support/byte_size.hpp"

namespace atomesh::gen {

/// The size of the address space. It also bounds a bank, which holds a subset of its lines.
inline constexpr std::uint32_t kMostBytes = 1024 * support::kMebi;

/// The size of AXI's address space, and the boundary that a burst must not cross.
inline constexpr std::uint64_t kBusBytes = std::uint64_t{4096} * support::kMebi;
inline constexpr std::uint32_t kBusPage = 4 * support::kKibi;

struct Switch {
  static constexpr std::string_view kPlaceholder = "on|off";

  [[nodiscard]] static bool parse(std::string_view text);
  [[nodiscard]] static std::string allowed() { return "on or off"; }
};

struct Choice {
  static constexpr std::string_view kPlaceholder = "NAME";
  std::vector<Named> available;

  [[nodiscard]] std::string parse(std::string_view text) const;
  [[nodiscard]] std::string allowed() const;
};

struct Range {
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  bool powers_of_two = false;
};

struct Count {
  static constexpr std::string_view kPlaceholder = "N";
  Range range;

  [[nodiscard]] unsigned parse(std::string_view text) const;
  [[nodiscard]] std::string allowed() const;
};

struct Size {
  static constexpr std::string_view kPlaceholder = "BYTES";
  Range range;

  [[nodiscard]] Bytes parse(std::string_view text) const;
  [[nodiscard]] std::string allowed() const;
};

struct BusSize {
  static constexpr std::string_view kPlaceholder = "BYTES";

  [[nodiscard]] static BusBytes parse(std::string_view text);
  [[nodiscard]] static std::string allowed() { return "0 to 4096M"; }
};

struct PageAddress {
  static constexpr std::string_view kPlaceholder = "ADDRESS";

  [[nodiscard]] static BusAddress parse(std::string_view text);
  [[nodiscard]] static std::string allowed() { return "a multiple of 4K, up to 0xfffff000"; }
};

struct Grid {
  static constexpr std::string_view kPlaceholder = "WxH";
  unsigned most_nodes = 0;

  [[nodiscard]] MeshShape parse(std::string_view text) const;
  [[nodiscard]] std::string allowed() const;
};

struct Identifier {
  static constexpr std::string_view kPlaceholder = "NAME";
  unsigned longest = 0;

  [[nodiscard]] std::string parse(std::string_view text) const;
  [[nodiscard]] std::string allowed() const;
};

/// Throws std::invalid_argument if a file name is empty or has a control character.
void require_plain_name(std::string_view text);

/// "37K", "288.2M": rounded up, for people to read.
std::string rounded_size_text(std::uint64_t bytes);

/// A value as it is written on the command line.
inline std::string flag_text(bool value) { return value ? "on" : "off"; }
inline std::string flag_text(unsigned value) { return std::to_string(value); }
inline std::string flag_text(const std::string& value) { return value; }
inline std::string flag_text(Bytes value) { return support::size_text(value.count); }
inline std::string flag_text(BusBytes value) { return support::size_text(value.count); }
std::string flag_text(BusAddress value);
std::string flag_text(MeshShape value);

}  // namespace atomesh::gen
