// How busy a design's banks, links and DRAM were.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::tb {

/// A bank reads a line before it knows whether the command needs it. Such a read is a hit or a
/// miss only if the command then uses its data.
struct L2Counts {
  std::uint64_t hits = 0;
  std::uint64_t misses = 0;
  std::uint64_t reads = 0;  ///< Used or not.
  std::uint64_t writes = 0;
  std::uint64_t fills = 0;        ///< Lines read from DRAM.
  std::uint64_t write_backs = 0;  ///< Lines written to DRAM.

  bool operator==(const L2Counts&) const = default;
};

struct BankLoad {
  std::uint64_t commands = 0;
  Cycle busy = 0;        ///< Some register is in use.
  Cycle full = 0;        ///< All are.
  Cycle port_waits = 0;  ///< A command has arrived, and the bank does not take it.
  unsigned peak_registers = 0;
  std::uint64_t register_cycles = 0;  ///< The registers in use, summed over the cycles.
  std::uint64_t memory_cycles = 0;    ///< Likewise, those that wait for memory.

  // With DRAM.
  std::uint64_t entry_misses = 0;  ///< In the directory cache.
  std::uint64_t read_beats = 0;
  std::uint64_t write_beats = 0;
  L2Counts l2;

  bool operator==(const BankLoad&) const = default;
};

/// Mesh node i, counted row by row, has a router on each plane, and may have core i and bank i.
/// A bus is node 0.
struct LinkLoad {
  enum class End : std::uint8_t { Router, Cache, Bank, Bus };

  std::string_view plane;  ///< "request", "forward" or "reply".
  End from = End::Router;
  End to = End::Router;
  unsigned from_node = 0;
  unsigned to_node = 0;
  std::uint64_t flits = 0;  ///< A link carries at most one in a cycle.

  bool operator==(const LinkLoad&) const = default;
};

/// "router", "cache", "bank" or "bus".
std::string_view name(LinkLoad::End end);

/// Empty for a design that reports none of it.
struct Utilization {
  std::vector<BankLoad> banks;
  std::vector<LinkLoad> links;

  /// Adds the counts of other cycles of the same design.
  Utilization& operator+=(const Utilization& other);

  /// The sums over the banks, and the highest peak.
  [[nodiscard]] BankLoad all_banks() const;

  bool operator==(const Utilization&) const = default;
};

}  // namespace atomesh::tb
