// The codes that travel on ports and in messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::gen {

struct Encoding {
  struct Value {
    std::string_view name;
    unsigned code;
    std::string_view meaning;
  };

  std::string name;
  unsigned width;
  std::vector<Value> values;

  /// Both throw std::out_of_range for what the encoding does not have.
  [[nodiscard]] unsigned code(std::string_view value) const;
  [[nodiscard]] std::string_view name_of(unsigned code) const;
};

struct Encodings {
  // The core port. CPUs are built against these codes, so they never change.
  Encoding op;
  Encoding status;
  Encoding phase;
  // Extended VCI.
  Encoding cmd;
  Encoding pktid;
  Encoding response;
  Encoding inval;
  Encoding snoop_rsp;
  // Inside the design.
  Encoding port;
};

const Encodings& encodings();

/// Responses with this code or a higher one carry data.
inline constexpr std::string_view kFirstResponseWithData = "Data";

Encoding state_encoding(const Table& table);
Encoding event_encoding(const Table& table);
/// Code 0, "None", leaves the resource alone.
Encoding action_encoding(const Table& table, std::string_view resource);

/// The bits that an index below `count` needs; at least one.
unsigned index_width(std::uint64_t count);

}  // namespace atomesh::gen
