#include "sim/model/engine/wave_recorder.hpp"

#include <algorithm>
#include <map>

#include "sim/model/wave/wave_layout.hpp"

namespace atomesh::sim {

WaveRecorder::WaveRecorder(const Compiled& compiled, Fabric& fabric,
                           std::span<const tb::Address> pcs, const WaveOptions& options)
    : fabric_(fabric),
      window_(options.window),
      start_(window_.first - std::min(window_.first, kWaveWarmUp)),
      unwritten_(window_.first),
      idle_units_(compiled.netlist.units.size()),
      file_(compiled.fst ? open_fst(options.path, *compiled.fst) : open_vcd(options.path)),
      traced_(*compiled.tracer) {
  Scope root;
  Scope& top = root[kTopScope];
  std::map<std::string_view, std::string_view> places;
  if (!compiled.flat) {
    for (const gen::Unit& unit : compiled.netlist.units) places[unit.name] = unit.instance;
    top.add("clk_i", 1, clock_);
    harness_.add_top_ports(top, compiled.hardware.system, fabric);
  }
  if (options.function_at) harness_.add_processors(top, compiled.netlist, pcs, options.function_at);
  fabric.trace(traced_.tracer());
  traced_.add_to(
      [&](std::string_view name) -> Scope& { return compiled.flat ? top : top[places.at(name)]; },
      clock_);
  root.declare(*file_);
}

void WaveRecorder::before_tick(WakeQueue& wake_queue, Instant now) {
  if (next_cycle(now.cycle) != now.cycle) return;
  wake_queue.wake_all();
  fabric_.settle(now);
  if (now.cycle < window_.first) return;
  write_rise(now.cycle);
  file_->advance_to(kCycleNs * now.cycle + kCycleNs / 2);
  file_->change(clock_, "0");
}

void WaveRecorder::idle(Instant now, tb::Cycle cycles) {
  for (const tb::Cycle end = now.cycle + cycles; now.cycle < end;) {
    tb::Cycle passed = std::min(next_cycle(now.cycle), end) - now.cycle;
    if (passed > 0) {
      fabric_.idle(passed);
    } else {
      before_tick(idle_units_, now);
      fabric_.tick(idle_units_, now);
      passed = 1;
    }
    now = {now.time + passed, now.cycle + passed};
  }
}

void WaveRecorder::finish(Instant now) {
  if (now.cycle >= unwritten_ && now.cycle <= window_.last) {
    fabric_.settle(now);
    write_rise(now.cycle);
  }
  file_->close();
}

void WaveRecorder::write_rise(tb::Cycle cycle) {
  file_->advance_to(kCycleNs * cycle);
  file_->change(clock_, "1");
  harness_.write_changes(*file_);
  traced_.write_changes(*file_);
  unwritten_ = cycle + 1;
}

}  // namespace atomesh::sim
