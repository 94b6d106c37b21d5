#include "flows/run/wave_around.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fmt/core.h>

#include "support/signals.hpp"

namespace atomesh::flows {
namespace {

constexpr tb::Cycle kCyclesBefore = 20;
constexpr tb::Cycle kCyclesAfter = 100;

/// After a fork, each page that the run writes is copied once. So snapshots are this many protocol
/// events apart, or this fraction of the run so far if that is more.
constexpr std::uint64_t kLeastEventsApart = 1 << 15;
constexpr std::uint64_t kRunsFraction = 16;

/// The first, which serves any window, and the two latest.
constexpr std::size_t kMostSnapshots = 3;

sim::WaveWindow window_around(const analysis::Recording& recording, const analysis::Abort& abort) {
  tb::Cycle first = recording.cores[abort.core].attempts[abort.attempt - 1].began;
  for (const analysis::Conflict& conflict : abort.conflicts) {
    first = std::min({first, conflict.holder.access.issued, conflict.requester.access.issued});
  }
  return {first - std::min(first, kCyclesBefore), abort.reported + kCyclesAfter};
}

}  // namespace

void WaveAround::start(sim::Simulation& simulation, const analysis::Recording& recording,
                       sim::FunctionNames function_at) {
  simulation_ = &simulation;
  recording_ = &recording;
  function_at_ = std::move(function_at);
  device_log_.is_on = true;
  take_snapshot(0);
}

void WaveAround::poll(tb::Cycle now) {
  if (order_) {
    if (now > order_->window.last) end_snapshot();
    return;
  }
  const std::uint64_t distance = std::max(kLeastEventsApart, events_ / kRunsFraction);
  if (++events_ - events_at_snapshot_ >= distance && abort() == nullptr) take_snapshot(now);
}

std::optional<sim::WaveWindow> WaveAround::finish(const tb::Outcome& outcome,
                                                  support::OutputFile& file) {
  if (order_) end_snapshot();
  if (abort() == nullptr) {
    if (options_.interrupted()) return std::nullopt;
    tb::Outcome counted = outcome;
    counted.aborts = recording_->aborts.size();
    analysis::check_abort_number(counted, number_, "--wave-around");
  }
  sim::WaveWindow window = window_around(*recording_, *abort());
  window.last = std::min(window.last, simulation_->now());

  while (snapshots_.size() > 1 && snapshots_.back().cycle + sim::kWaveWarmUp >= window.first) {
    snapshots_.pop_back();
  }
  resume(snapshots_.back().snapshot, {file.scratch(), window, abort()->reported});
  snapshots_.clear();
  return window;
}

void WaveAround::fail(std::string_view error) const {
  if (snapshots_.empty() || !snapshots_.back().snapshot.is_copy()) return;
  snapshots_.back().snapshot.exit(error);
}

const analysis::Abort* WaveAround::abort() const {
  return number_ <= recording_->aborts.size() ? &recording_->aborts[number_ - 1] : nullptr;
}

void WaveAround::take_snapshot(tb::Cycle now) {
  const support::HeldSignals held;
  if (options_.interrupted()) return;  // The snapshot would stop at once.
  events_at_snapshot_ = events_;
  if (snapshots_.size() == kMostSnapshots) snapshots_.erase(std::next(snapshots_.begin()));
  const Snapshot& snapshot = snapshots_.emplace_back(now).snapshot;
  if (!snapshot.is_copy()) return;

  std::istringstream bytes(snapshot.order());
  Order order;
  cereal::BinaryInputArchive{bytes}(order, device_log_.responses);
  simulation_->record({order.path, order.window, function_at_});
  order_ = order;
}

void WaveAround::resume(Snapshot& snapshot, const Order& order) {
  if (options_.progress) {
    options_.progress(
        fmt::format("recording cycles {} to {}", order.window.first, order.window.last));
  }
  std::ostringstream bytes;
  cereal::BinaryOutputArchive{bytes}(order, device_log_.responses);
  // An interrupt that has ended the run leaves the waveform to be written.
  const auto waiting = [this, was_interrupted = options_.interrupted()] {
    if (options_.interrupted() && !was_interrupted) throw support::Interrupted();
  };
  if (const auto error = snapshot.resume(bytes.str(), waiting)) {
    throw std::invalid_argument(fmt::format("--wave-around {}: {}", number_, *error));
  }
}

void WaveAround::end_snapshot() {
  simulation_->finish_wave();
  const bool has_repeated = abort() != nullptr && abort()->reported == order_->reported;
  snapshots_.back().snapshot.exit(has_repeated ? ""
                                               : "the run went differently when it was repeated");
}

}  // namespace atomesh::flows
