// Finds the loop in which a fast-forwarded core waits, so that its time slices can be skipped.
#pragma once

#include <optional>
#include <vector>

#include "sim/program/process_memory.hpp"

namespace atomesh::sim::sparc {

/// A loop that changes no memory, and returns the processor to the same state. It repeats until
/// another core changes something that it reads.
class WaitLoop {
 public:
  /// The loop that the processor is in, if any. It looks ahead on a copy of the processor, which
  /// must be outside any transaction.
  static std::optional<WaitLoop> find(const Cpu& cpu, const Memory& memory);

  /// Whether the loop would still read the same values.
  [[nodiscard]] bool continues(const Memory& memory) const;

  /// Accounts for instructions that the processor has not executed.
  void skip(std::uint64_t instructions) { behind_ = (behind_ + instructions) % length_; }

  /// Brings the processor to where the skipped instructions would have left it.
  void catch_up(Cpu& cpu, const Memory& memory) const;

 private:
  struct Read {
    Address address;
    unsigned size;
    tb::Value value;
  };

  /// False if the instruction cannot be part of a wait loop.
  bool add_instruction(Cpu& cpu, const Memory& memory);

  std::vector<Read> reads_;   ///< One for each access, in order.
  std::uint64_t length_ = 0;  ///< In instructions.
  std::uint64_t behind_ = 0;  ///< The skipped instructions, less whole iterations.
};

/// Whether a request accesses memory and leaves the value that it finds, as a `swap` on a lock that
/// is held does.
bool is_silent_access(const tb::Request& request, tb::Value found);

/// The most instructions in one iteration of a wait loop.
inline constexpr std::uint64_t kLongestWaitLoop = 512;

}  // namespace atomesh::sim::sparc
