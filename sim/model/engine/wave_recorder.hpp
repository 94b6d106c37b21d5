// Records a window of a simulation. Within it, every unit is clocked and every wire is driven in
// each cycle, as in the chip. Outside it, the engine runs as it does without a waveform.
#pragma once

#include <memory>
#include <span>

#include "sim/model/engine/fabric.hpp"
#include "sim/model/engine/harness_signals.hpp"
#include "sim/model/wave/traced_signals.hpp"

namespace atomesh::sim {

class WaveRecorder {
 public:
  /// The references must outlive the recorder. `pcs` has an entry for each core.
  WaveRecorder(const Compiled& compiled, Fabric& fabric, std::span<const tb::Address> pcs,
               const WaveOptions& options);

  /// The first cycle from `now` on in which all units are clocked, or kNever.
  [[nodiscard]] tb::Cycle next_cycle(tb::Cycle now) const {
    return now > window_.last ? tb::kNever : std::max(now, start_);
  }

  /// Call this before each clock edge, once the chip's inputs are set.
  void before_tick(WakeQueue& wake_queue, Instant now);

  /// Takes the place of Fabric::idle().
  void idle(Instant now, tb::Cycle cycles);

  /// Shows the start of the cycle that no edge has ended, and completes the file.
  void finish(Instant now);

 private:
  void write_rise(tb::Cycle cycle);

  Fabric& fabric_;
  WaveWindow window_;
  tb::Cycle start_;      ///< Of the warm-up.
  tb::Cycle unwritten_;  ///< The first cycle that may yet be written.
  WakeQueue idle_units_;

  std::unique_ptr<WaveFile> file_;
  WaveFile::Handle clock_ = WaveFile::kNoHandle;
  TracedSignals traced_;
  HarnessSignals harness_;
};

}  // namespace atomesh::sim
