// A loaded program: its processors, its memory and its devices. It passes from fast-forwarding to
// the RTL and back.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gen/config/address_map.hpp"
#include "gen/config/system.hpp"
#include "sim/sparc/executable.hpp"
#include "sim/sparc/heap_blocks.hpp"
#include "sim/sparc/host_devices.hpp"
#include "sim/sparc/process_memory.hpp"

namespace atomesh::sim::sparc {

/// The static data of a small program, as the runtime's linker script places it.
inline constexpr Span kSmallestData{256 << 10, 256 << 10};

/// The default settings for a program with this static data, as TOML.
std::string system_for(const Span& data);

/// Throws std::invalid_argument unless the system can run the program of this name.
void check_fit(const Executable& executable, const std::string& name, const gen::System& system);

struct Process {
  /// `arguments` start with the program's name. The system must have passed check_fit().
  Process(std::shared_ptr<const Executable> program, const gen::System& system,
          const std::vector<std::string>& arguments, Console console);

  /// "main+0x1c (pc 0x2f3c)".
  [[nodiscard]] std::string place(Address pc) const;

  /// "main+0x1c (pc 0x2f3c): core 2: division by zero".
  [[nodiscard]] std::string describe(tb::CoreId core, const Fault& fault) const;

  /// Throws Fault unless the processor's request to wake a core names one.
  [[nodiscard]] tb::CoreId core_to_wake(const Cpu& cpu) const;

  /// Describes the threads that cannot run because they have no core, and the remedy. Empty if
  /// there are none.
  [[nodiscard]] std::string core_shortage() const;

  /// Call this after a region marker, and after a commit. A region may begin inside a transaction,
  /// but markers count only once they cannot be rolled back.
  void apply_markers(Cpu& cpu);

  /// Ends every sleep, for the next stage of the run. A wake that no sleep has consumed stays
  /// pending.
  void wake_all();

  std::shared_ptr<const Executable> executable;
  Memory memory;
  HostDevices devices;
  HeapBlocks heap_blocks;  ///< Those that a HeapTracker has seen.
  std::vector<Cpu> cpus;
  /// For each core, its wakes minus its sleeps. The core sleeps while that is negative.
  std::vector<std::int64_t> wakes;
  bool in_region = false;
  unsigned open_markers = 0;  ///< Begin markers that have no matching end yet.
  bool has_nested = false;    ///< Whether a fast-forwarded transaction has had a child.
};

}  // namespace atomesh::sim::sparc
