// Where each address lives. rtl_templates/directory/atomesh_address_map.v is the same map in
// hardware.
#pragma once

#include <cstdint>
#include <optional>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// Where each part of a program's memory starts. Code starts at 0, and the stacks end with the
/// memory.
struct Regions {
  static constexpr unsigned kFirstStackBank = 3;

  explicit Regions(const System& system);

  /// With less memory than this there is no heap, and the members mean nothing.
  static std::uint64_t least_memory(const System& system);

  [[nodiscard]] std::uint32_t stack_end(unsigned core) const {
    return stacks + (core + 1) * stack_bytes;
  }

  std::uint32_t data;
  std::uint32_t heap;
  std::uint32_t stacks;
  std::uint32_t stack_bytes;
};

/// The workload's memory starts at 0. It is interleaved over the banks by line, or each of its
/// regions has a bank. The cores' logs follow it, each wholly in bank `core % banks`.
class AddressMap {
 public:
  explicit AddressMap(const System& system);

  struct Place {
    unsigned bank;
    std::uint32_t word;  ///< Index into the bank's own memory.
  };

  /// For an address in the workload's memory.
  [[nodiscard]] Place place(std::uint32_t address) const;

  /// The distance between two cores' logs: a power of two, or 0 if there are none.
  [[nodiscard]] std::uint64_t log_stride() const { return log_stride_; }
  [[nodiscard]] std::uint64_t log_start(unsigned core) const {
    return memory_bytes_ + core * log_stride_;
  }
  /// The first address above the last log.
  [[nodiscard]] std::uint64_t end() const { return log_start(cores_); }

  /// The most lines of the workload's memory in one bank: each has a directory entry.
  [[nodiscard]] std::uint64_t shared_lines_per_bank() const;
  /// All the lines in one bank, logs included.
  [[nodiscard]] std::uint64_t lines_per_bank() const;

  // In DRAM the directories follow the logs, bank after bank, each in whole kibibytes.
  /// The words that an entry takes there: a power of two.
  [[nodiscard]] unsigned entry_words() const;
  [[nodiscard]] std::uint64_t directory_stride() const;
  [[nodiscard]] std::uint64_t directory_start(unsigned bank) const;
  /// The first address above the last directory.
  [[nodiscard]] std::uint64_t end_of_dram() const { return directory_start(banks_); }

 private:
  unsigned cores_;
  unsigned banks_;
  unsigned entry_bits_;
  unsigned line_bytes_;
  std::uint64_t memory_bytes_;
  std::uint64_t log_stride_;
  std::optional<Regions> regions_;
};

}  // namespace atomesh::gen
