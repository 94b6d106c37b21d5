#include "sim/model/engine/rtl_simulation.hpp"

#include <fmt/format.h>

#include "sim/model/engine/cache_traffic.hpp"
#include "sim/model/engine/core_pins.hpp"
#include "sim/model/engine/device_pins.hpp"
#include "sim/model/engine/dram.hpp"
#include "sim/model/engine/fetch_pins.hpp"
#include "sim/model/engine/host.hpp"
#include "sim/model/engine/load_meter.hpp"
#include "sim/model/engine/reports.hpp"
#include "sim/model/engine/wave_recorder.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

/// The cycles that a user's edits may add to reset.
constexpr tb::Cycle kResetAllowance = 1 << 18;

class RtlSimulation final : public Simulation {
 public:
  RtlSimulation(std::shared_ptr<const Compiled> compiled, const StartOptions& options)
      : compiled_(std::move(compiled)),
        keeps_rules_(!compiled_->hardware.system.rtl),
        cores_(compiled_->hardware.system.cores),
        endpoints_(cores_ + compiled_->hardware.system.banks),
        sleeping_(compiled_->hardware.rest["sleeping"]),
        until_(compiled_->hardware.rest["until"]),
        trace_(options.trace),
        stalls_(options),
        host_(*compiled_->runtime, compiled_->hardware.system.banks, options),
        fabric_(
            (compiled_->flat ? flat_fabric : tiled_fabric)(*compiled_, host_.context(), options)),
        wake_queue_(compiled_->netlist.units.size()),
        traffic_(compiled_->netlist, cores_) {
    const gen::System& system = compiled_->hardware.system;
    pcs_.resize(cores_);
    for (tb::CoreId core = 0; core < cores_; ++core) {
      ports_.emplace_back(*fabric_, core);
      if (system.has_icache()) fetch_ports_.emplace_back(system, *fabric_, core);
    }
    for (std::size_t unit = 0; unit < compiled_->netlist.units.size(); ++unit) {
      observed_.push_back(fabric_->observation(unit));
    }
    if (system.uses_axi()) dram_.emplace(*compiled_, host_.context(), *fabric_, options);
    if (system.devices) devices_.emplace(system, *fabric_, stalls_);
    reset();
  }

  void reset() override {
    withdraw_offers();
    reports_.emplace(compiled_->hardware, trace_);
    loads_.emplace(compiled_->hardware, compiled_->netlist);
    wake_queue_ = WakeQueue(observed_.size());
    wake_queue_.wake_all();
    host_.make_current();
    if (dram_) dram_->reset();
    if (devices_) devices_->reset();
    fabric_->set_reset(true);
    // Registers without a reset take from their wires what they would in the chip.
    if (compiled_->tracer != nullptr) fabric_->settle({});
    fabric_->tick(wake_queue_, {});
    fabric_->set_reset(false);

    const gen::System& system = compiled_->hardware.system;
    tb::Cycle timeout = 2 * (system.cache_size.count + system.icache_size.count);
    if (dram_) timeout += system.directory_cache + compiled_->hardware.map.directory_stride();
    timeout += system.l2_size.count / system.line_bytes();
    if (compiled_->clears_directories)
      timeout += tb::Cycle{1} << compiled_->hardware.widths.bank_line;
    if (!keeps_rules_) timeout = 4 * timeout + kResetAllowance;
    for (now_ = {}; !has_left_reset();) {
      if (now_.time > timeout) {
        throw tb::Wrong(keeps_rules_
                            ? "the design does not become idle after reset"
                            : fmt::format("ready_o is still low after {} cycles", timeout));
      }
      if (dram_) dram_->serve_at_once();
      if (!keeps_rules_) settle_before_edge();
      fabric_->tick(wake_queue_, now_);
      ++now_.time;
      wake_queue_.for_each_awake([&](std::size_t unit) { schedule(unit); });
    }
  }

  void preload(tb::Address address, tb::Word value) override {
    if (dram_) return dram_->preload(address, value);
    const auto [bank, word] = compiled_->hardware.map.place(address);
    host_.words(false, bank).write(word, value);
  }

  [[nodiscard]] tb::Cycle now() const override { return now_.cycle; }

  void offer(tb::CoreId core, const tb::Request& request) override {
    ports_[core].offer(request);
    offering_.push_back(core);
    wake_queue_.wake(core);
  }

  void fetch(tb::CoreId core, tb::Address address, bool fresh) override {
    fetch_ports_.at(core).offer(address, fresh);
    fetching_.push_back(core);
    wake_queue_.wake(core);
  }

  [[nodiscard]] std::optional<Fetched> fetched(tb::CoreId core) const override {
    return fetch_ports_.at(core).fetched();
  }

  void executing(tb::CoreId core, tb::Address pc) override { pcs_[core] = pc; }

  void attach(tb::Devices& devices) override { devices_.value().attach(devices); }

  [[nodiscard]] tb::Cycle quiet_since(tb::CoreId core) const override {
    const Pin& port = observed_[core];
    return port.is_set() && port[sleeping_] == 0 ? traffic_.quiet_since(core) : tb::kNever;
  }

  [[nodiscard]] std::span<const tb::CoreId> cores_with_flits() const override {
    return traffic_.with_flits();
  }

  std::optional<tb::Response> step_alone(tb::CoreId core, tb::Cycle cycle) override {
    host_.make_current();
    fabric_->tick_alone(core, now_.time - (now_.cycle - cycle));
    ports_[core].withdraw();
    fetch_ports_[core].withdraw();
    fetch_ports_[core].sample();
    wake_queue_.wake(core);
    schedule(core);
    return ports_[core].responding() ? std::optional(ports_[core].response()) : std::nullopt;
  }

  [[nodiscard]] tb::Cycle parks_until() const override { return all_clocked_from(); }

  void step(tb::Observer& observer) override {
    host_.make_current();
    wake_queue_.advance_to(now_.time);
    if (dram_) dram_->serve(now_.cycle);
    if (devices_) devices_->serve(now_.cycle);
    if (!keeps_rules_) settle_and_check_ports();
    if (wave_) wave_->before_tick(wake_queue_, now_);
    fabric_->tick(wake_queue_, now_);
    if (dram_) dram_->tick();
    withdraw_offers();
    ++now_.time;
    ++now_.cycle;
    if (!keeps_rules_) fabric_->settle(now_);
    if (!fetch_ports_.empty()) traffic_.note(fabric_->offered_links(), now_.cycle);

    wake_queue_.for_each_awake([&](std::size_t unit) {
      schedule(unit);
      if (unit < cores_) {
        const auto core = static_cast<tb::CoreId>(unit);
        // A policy's verdict, and so the row that fires, may depend on the time.
        if (reports_->policy_decides(observed_[unit])) fabric_->settle_alone(unit, now_.time);
        reports_->read_cache(observed_[unit], core, now_.cycle, observer);
        if (ports_[core].responding()) observer.answered(core, ports_[core].response());
        if (!fetch_ports_.empty()) fetch_ports_[core].sample();
      } else if (unit < endpoints_) {
        const auto bank = static_cast<unsigned>(unit - cores_);
        reports_->read_bank(observed_[unit], bank, now_.cycle, observer);
        loads_->read_bank(observed_[unit], bank, now_.cycle);
      }
    });
  }

  [[nodiscard]] tb::Cycle quiet_until() const override {
    if (!keeps_rules_) return now_.cycle;
    const tb::Cycle time = wake_queue_.next_work(now_.time);
    return time == tb::kNever ? time : now_.cycle + (time - now_.time);
  }

  void skip_to(tb::Cycle cycle) override {
    host_.make_current();
    if (dram_) dram_->rest();
    if (wave_) {
      wave_->idle(now_, cycle - now_.cycle);
    } else {
      fabric_->idle(cycle - now_.cycle);
    }
    now_.time += cycle - now_.cycle;
    now_.cycle = cycle;
  }

  [[nodiscard]] tb::Cycle longest_skip() const override {
    constexpr tb::Cycle kLongestSlowSkip = 64;
    const tb::Cycle slow = all_clocked_from();
    return slow == tb::kNever ? slow : std::max(slow - now_.cycle, kLongestSlowSkip);
  }

  [[nodiscard]] tb::Cycle last_activity() const override { return reports_->last_decision(); }

  tb::Utilization take_utilization() override {
    return loads_->take(now_.cycle, fabric_->take_flits());
  }

  [[nodiscard]] std::vector<std::string> waits() const override {
    std::vector<std::string> waits;
    for (unsigned unit = 0; unit < endpoints_; ++unit) {
      if (unit < cores_) {
        reports_->cache_waits(observed_[unit], unit, waits);
      } else {
        reports_->bank_waits(observed_[unit], unit - cores_, waits);
      }
    }
    return waits;
  }

  [[nodiscard]] bool abort_line(tb::CoreId core) const override {
    return ports_[core].abort_line();
  }

  [[nodiscard]] std::map<std::string, std::uint64_t> row_counts() const override {
    return reports_->row_counts();
  }

  [[nodiscard]] std::map<std::string, std::uint64_t> race_counts() const override {
    return reports_->race_counts();
  }

  void record(const WaveOptions& options) override {
    if (compiled_->tracer == nullptr) throw std::logic_error("the model cannot record waveforms");
    wave_.emplace(*compiled_, *fabric_, pcs_, options);
  }

  void finish_wave() override {
    host_.make_current();
    if (wave_) wave_->finish(now_);
    wave_.reset();
  }

 private:
  /// The first cycle from now on in which no unit is skipped, or kNever.
  [[nodiscard]] tb::Cycle all_clocked_from() const {
    if (compiled_->flat) return now_.cycle;
    return wave_ ? wave_->next_cycle(now_.cycle) : tb::kNever;
  }

  /// A generated unit is not idle until it has cleared its RAMs.
  [[nodiscard]] bool has_left_reset() const {
    if (keeps_rules_) return wake_queue_.next_work(now_.time) == tb::kNever;
    return fabric_->core_pin(0, {"ready_o"}).is_set();
  }

  void settle_before_edge() {
    fabric_->settle(now_);
    if (dram_) dram_->note_refusals();
  }

  /// The cores chose this cycle's requests from the outputs. Those must still be the same at the
  /// clock edge, where a processor would take them.
  void settle_and_check_ports() {
    const auto outputs_of = [&](tb::CoreId core) {
      return std::pair(ports_[core].outputs(),
                       fetch_ports_.empty() ? 0 : fetch_ports_[core].outputs());
    };
    seen_outputs_.clear();
    for (tb::CoreId core = 0; core < cores_; ++core) seen_outputs_.push_back(outputs_of(core));
    settle_before_edge();
    for (tb::CoreId core = 0; core < cores_; ++core) {
      if (outputs_of(core) == seen_outputs_[core]) continue;
      throw tb::Wrong(
          fmt::format("in cycle {}, an output to core {} depends on an input of that cycle; a "
                      "processor's ports "
                      "allow no such path",
                      now_.cycle, core));
    }
  }

  void withdraw_offers() {
    for (const tb::CoreId core : offering_) ports_[core].withdraw();
    offering_.clear();
    for (const tb::CoreId core : fetching_) fetch_ports_[core].withdraw();
    fetching_.clear();
  }

  /// Schedules a unit as its observation port asks: awake, idle, or asleep until some time.
  void schedule(std::size_t unit) {
    const Pin& port = observed_[unit];
    if (port.is_set()) wake_queue_.rest(unit);
    if (unit < endpoints_ && port[sleeping_] != 0) {
      wake_queue_.wake_at(unit, now_.time + (port[until_] - now_.time) % (1U << until_.width));
    }
  }

  std::shared_ptr<const Compiled> compiled_;
  /// False for the user's own Verilog. Then no report of being idle is believed, and no output is
  /// taken to be independent of the inputs.
  bool keeps_rules_;
  unsigned cores_;
  unsigned endpoints_;  ///< Caches and banks, which are the first units.
  gen::Field sleeping_;
  gen::Field until_;
  Reports::Trace trace_;
  Stalls stalls_;

  ModelHost host_;
  std::unique_ptr<Fabric> fabric_;
  std::vector<CorePins> ports_;
  std::optional<Dram> dram_;
  std::vector<FetchPins> fetch_ports_;
  std::optional<DevicePins> devices_;
  std::vector<Pin> observed_;
  std::vector<tb::Address> pcs_;
  std::optional<WaveRecorder> wave_;

  WakeQueue wake_queue_;
  CacheTraffic traffic_;
  std::optional<Reports> reports_;
  std::optional<LoadMeter> loads_;
  std::vector<tb::CoreId> offering_;
  std::vector<tb::CoreId> fetching_;
  std::vector<std::pair<std::array<std::uint64_t, 2>, std::uint64_t>> seen_outputs_;
  Instant now_;
};

}  // namespace

std::unique_ptr<Simulation> start_simulation(std::shared_ptr<const Compiled> compiled,
                                             const StartOptions& options) {
  return std::make_unique<RtlSimulation>(std::move(compiled), options);
}

}  // namespace atomesh::sim
