// A running instance of a system's RTL.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>

#include "gen/hardware/netlist.hpp"
#include "sim/model/trace.hpp"
#include "tb/design.hpp"

namespace atomesh::sim {

/// A flit that is offered on a link.
struct OfferedFlit {
  const gen::Link& link;
  bool is_tail;
  tb::Cycle cycle;
  std::size_t index;  ///< Of the link, in the netlist.
  /// The sender only asks for the bus. The flit is offered again when it can move.
  bool is_bid = false;
};

/// The cycles that a waveform shows, both included.
struct WaveWindow {
  tb::Cycle first = 0;
  tb::Cycle last = tb::kNever;
};

/// For this many cycles before the window, the engine already clocks every unit. Registers that
/// mean nothing in an idle unit then have the chip's values too.
inline constexpr tb::Cycle kWaveWarmUp = 8;

/// The name of the function that holds an instruction. Empty if there is none.
using FunctionNames = std::function<std::string(tb::Address pc)>;

struct WaveOptions {
  std::filesystem::path path;  ///< In the format that the model was built for.
  WaveWindow window;
  /// If set, the waveform shows what tb::CpuPorts::executing() is told.
  FunctionNames function_at;
};

struct StartOptions {
  std::uint64_t seed = 1;      ///< For the state before reset, and for the stalls.
  unsigned stall_percent = 0;  ///< How often each link refuses a flit: 0 to 99.
  bool random_state = true;    ///< Else all that the RTL leaves undefined is 0, on either engine.
  std::function<void(const TraceEvent&)> trace;
  /// Stalls the flits that it returns true for, to stage a race. Needs the tiled engine, and
  /// must stall none while a waveform is recorded.
  std::function<bool(const OfferedFlit&)> hold;
};

class Simulation : public tb::Design, public tb::CpuPorts {
 public:
  /// Resets the design, whatever it is doing, and brings it to a new cycle 0. Memory keeps its
  /// words.
  virtual void reset() = 0;

  [[nodiscard]] tb::CpuPorts* cpu_ports() override { return this; }

  /// How often each row that can fire has, by "table.row".
  [[nodiscard]] virtual std::map<std::string, std::uint64_t> row_counts() const = 0;
  /// How often the banks have seen each of gen::bank_races().
  [[nodiscard]] virtual std::map<std::string, std::uint64_t> race_counts() const = 0;

  /// Starts a waveform: in cycle 0, or more than kWaveWarmUp cycles before its window. The model
  /// must be built for that.
  virtual void record(const WaveOptions& options) = 0;
  /// Completes the waveform, if there is one.
  virtual void finish_wave() = 0;
};

}  // namespace atomesh::sim
