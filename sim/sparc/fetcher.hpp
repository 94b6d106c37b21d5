// Fetches a processor's instructions through its instruction cache.
#pragma once

#include <algorithm>

#include <fmt/core.h>

#include "sim/sparc/guest_process.hpp"
#include "tb/cpu_ports.hpp"

namespace atomesh::sim::sparc {

/// Fetches a cycle ahead. Only a miss replaces a line, so the rest of the line that was fetched
/// last would hit: those fetches are left out, at no cost in accuracy.
class Fetcher {
 public:
  Fetcher(const Process& process, tb::CpuPorts& ports, tb::CoreId core, Address line_bytes)
      : memory_(process.memory),
        base_(process.executable->base),
        ports_(ports),
        core_(core),
        line_bytes_(line_bytes) {}

  /// False while the core must wait for this instruction.
  bool has(Address address) {
    if (awaited_) {
      const auto fetched = ports_.fetched(core_);
      if (!fetched) return stall();
      if (fetched->error || fetched->word != memory_.word(last_)) {
        throw Fault(fmt::format("the instruction cache gave {:#x} for {:#x}, which holds {:#x}",
                                fetched->word, last_, memory_.word(last_)));
      }
      awaited_ = false;
    }
    request(address);
    if (awaited_) return stall();
    stalls_ = 0;
    return true;
  }

  void request(Address address) {
    if ((address ^ last_) < line_bytes_) return;
    ports_.fetch(core_, address - base_, /*fresh=*/false);
    last_ = address;
    awaited_ = true;
  }

  /// For the watchdog, which counts a stall as progress until it is longer than any miss.
  [[nodiscard]] std::uint64_t stalls() const { return stalls_; }

 private:
  bool stall() {
    constexpr std::uint64_t kLongestMiss = 1 << 22;
    stalls_ = std::min(stalls_ + 1, kLongestMiss);
    return false;
  }

  const Memory& memory_;
  Address base_;
  tb::CpuPorts& ports_;
  tb::CoreId core_;
  Address line_bytes_;
  Address last_ = kDevices;
  bool awaited_ = false;
  std::uint64_t stalls_ = 0;
};

}  // namespace atomesh::sim::sparc
