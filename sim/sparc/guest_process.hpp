// A loaded program with its SPARC processors. It passes from fast-forwarding to the RTL and back.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/program/loaded_program.hpp"
#include "sim/sparc/isa/cpu.hpp"

namespace atomesh::sim::sparc {

/// The static data of a small program, as the runtime's linker script places it.
inline constexpr Span kSmallestData{256 << 10, 256 << 10};

/// The default settings for a program with this static data, as TOML.
std::string system_for(const Span& data);

class Process final : public LoadedProgram, private Cpu::Observer {
 public:
  Process(std::shared_ptr<const Executable> program, const gen::System& system,
          const std::vector<std::string>& arguments, const Console& console);

  void follow_calls() override;
  [[nodiscard]] Address pc(tb::CoreId core) const override { return cpus[core].registers().pc; }
  [[nodiscard]] std::vector<Address> calls(tb::CoreId core) override;

  /// "main+0x1c (pc 0x2f3c): core 2: division by zero".
  [[nodiscard]] std::string describe(tb::CoreId core, const Fault& fault) const;

  /// Throws Fault unless the processor's request to wake a core names one.
  [[nodiscard]] tb::CoreId core_to_wake(const Cpu& cpu) const;

  /// Describes the threads that cannot run because they have no core, and the remedy. Empty if
  /// there are none.
  [[nodiscard]] std::string core_shortage() const;

  /// Call this after a region marker, and after a commit.
  void apply_markers(Cpu& cpu);

  /// Ends every sleep, for the next stage of the run. A wake that no sleep has consumed stays
  /// pending.
  void wake_all();

  std::vector<Cpu> cpus;
  /// For each core, its wakes minus its sleeps. The core sleeps while that is negative.
  std::vector<std::int64_t> wakes;
  bool has_nested = false;  ///< Whether a fast-forwarded transaction has had a child.

 private:
  // process_calls.cpp
  void window_changed(const Cpu& cpu, bool saves) override;
  void beginning(const Cpu& cpu) override;
  void rolled_back(const Cpu& cpu) override;
  [[nodiscard]] tb::CoreId core_of(const Cpu& cpu) const;
  [[nodiscard]] bool has_own_window(Address pc);

  std::unordered_map<Address, bool> own_window_;
};

}  // namespace atomesh::sim::sparc
