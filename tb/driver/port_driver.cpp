#include "tb/driver/port_driver.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "tb/driver/core_messages.hpp"
#include "tb/driver/hang.hpp"
#include "tb/wrong.hpp"

namespace atomesh::tb {
namespace {

constexpr std::uint64_t kIterationsBetweenReports = 256;

}  // namespace

PortDriver::PortDriver(Design& design, const Platform& platform, const DriveOptions& options,
                       HistoryRecorder& recorder)
    : design_(design),
      platform_(platform),
      options_(options),
      recorder_(recorder),
      cores_(platform.cores) {}

void PortDriver::preload(const InitialWord& word, bool checked) {
  design_.preload(word.address, word.value);
  if (checked) touched_.insert(word.address);
  recorder_.initial(word.address, word.value);
}

void PortDriver::start_programs(std::span<const std::unique_ptr<Program>> programs) {
  watchdog_.restart(now_);
  design_.take_utilization();  // What came before is in no count.
  utilization_.reset();
  for (CoreId core = 0; core < cores_.size(); ++core) {
    if (core < programs.size() && programs[core]) {
      cores_[core].program = programs[core].get();
      event_queue_.wake_at(core, now_);
      ++running_;
    } else {
      statistics_.ended(core, now_);
      if (monitor_) monitor_->ended(core, now_);
    }
  }
}

Ending PortDriver::run(std::span<const std::unique_ptr<Program>> programs, Cycle limit,
                       const std::function<void(Cycle)>& clock) {
  start_programs(programs);
  for (;;) {
    acted_ = offered_ = false;
    if (parked_.all_are_due(now_)) unpark_all({now_});
    while (const auto core = parked_.next_with_flit()) unpark(*core, {now_});
    if (auto ending = deliver_responses()) return *ending;
    while (const auto core = event_queue_.take_due(now_)) take_turn({now_, true, *core});
    if (running_ == 0 && !utilization_) utilization_ = design_.take_utilization();
    if (running_ == 0 && in_flight_ == 0) return {};
    if (running_ == 0) limit = kNever;
    if (auto ending = supervise(limit)) return *ending;
    advance(limit, clock);
  }
}

Utilization PortDriver::take_utilization() {
  return utilization_ ? std::move(*utilization_) : design_.take_utilization();
}

void PortDriver::pause(Verdict verdict) {
  statistics_at_pause_ = statistics_;
  if (monitor_) monitor_->stopped(verdict, counts().last_cycle(), cores_);
  monitor_ = nullptr;
}

void PortDriver::resume() {
  statistics_ = statistics_at_pause_.value();
  statistics_.resume(now_);
  monitor_ = options_.monitor;
  if (monitor_) monitor_->resumed(now_);
}

std::optional<Ending> PortDriver::deliver_responses() {
  for (const auto& [core, start, end] : grown_) {
    log_guard_.grew(core, cores_[core].program, start, end);
  }
  grown_.clear();
  recorder_.release();

  // NOLINTNEXTLINE(modernize-loop-convert): a turn may unpark cores, which join the list.
  for (std::size_t index = 0; index < answered_.size(); ++index) {
    const CoreId core = answered_[index];
    CoreState& state = cores_[core];
    const Status status = state.response.status;
    if (is_error(status) && !state.program->expects(status)) {
      return Ending{Verdict::Wrong, explain_error(core, state, platform_, log_guard_.size(core))};
    }
    if (state.request.op == Op::LogAddress && status == Status::Ok) log_guard_.moved(core);
    if (state.request.op == Op::LogSize && status == Status::Ok) {
      log_guard_.resized(core, static_cast<Address>(state.request.value));
    }
    state.program->answered(state.response);
    take_turn({now_, false, core});
  }
  answered_.clear();
  return std::nullopt;
}

void PortDriver::take_turn(const Turn& turn) {
  act(turn.core);
  if (parked_.all_are_due(now_)) unpark_all(turn);
}

void PortDriver::act(CoreId core) {
  Action action = cores_[core].program->next(now_);
  if (const auto* park = std::get_if<Park>(&action)) {
    if (parked_.park(core, park->period, now_)) return;
    action = cores_[core].program->next(now_);
  }
  acted_ = true;
  watchdog_.acted(core, action, now_);
  if (const auto* request = std::get_if<Request>(&action)) {
    offer(core, *request);
  } else if (const auto* sleep = std::get_if<Sleep>(&action)) {
    event_queue_.wake_at(core, std::max(sleep->until, now_ + 1));
  } else if (const auto* signal = std::get_if<Signal>(&action)) {
    event_queue_.signal(core, signal->flag, now_);
  } else if (const auto* await = std::get_if<Await>(&action)) {
    event_queue_.await(core, *await, now_);
  } else {
    finish(core);
  }
}

void PortDriver::offer(CoreId core, Request request) {
  CoreState& state = cores_[core];
  if (accesses_memory(request.op) && !request.uncached &&
      request.address < platform_.memory_bytes) {
    for (Address offset = 0; offset < request.size; offset += 4) {
      log_guard_.check_access(core, *state.program, request.address + offset);
      touched_.insert(request.address + offset);
    }
  } else if (is_begin(request.op)) {
    statistics_.attempt_began(core, now_);
  }
  request.resume = is_abort(state.response.status);
  state.request = request;
  state.issued = now_;
  state.outstanding = true;
  ++in_flight_;
  offered_ = true;
  if (monitor_) monitor_->requested(core, state);
  design_.offer(core, request);
}

void PortDriver::finish(CoreId core) {
  CoreState& state = cores_[core];
  if (state.response.depth > 0) {
    throw std::invalid_argument(fmt::format(
        "{} ends inside a transaction; each begin needs its end", core_label(core, state.program)));
  }
  state.program = nullptr;
  statistics_.ended(core, now_);
  if (monitor_) monitor_->ended(core, now_);
  --running_;
}

void PortDriver::unpark(CoreId core, const Turn& present) {
  const std::optional<Turn> next = parked_.catch_up(core, present);
  if (!next) {
    ++in_flight_;
    if (monitor_) monitor_->requested(core, cores_[core]);
  } else if (next->is_scheduled) {
    event_queue_.wake_at(core, next->cycle);
  } else {
    answered_.insert(std::ranges::upper_bound(answered_, core), core);
  }
}

void PortDriver::unpark_all(const Turn& present) {
  while (!parked_.empty()) unpark(parked_.any(), present);
}

bool PortDriver::stands_still() const {
  return !offered_ && event_queue_.next() == kNever &&
         (in_flight_ == 0 || design_.quiet_until() == kNever);
}

// A hang is judged and described only by cores that run.
std::optional<Ending> PortDriver::supervise(Cycle limit) {
  if (options_.interrupt && options_.interrupt->load(std::memory_order_relaxed)) {
    unpark_all(Turn::after_all(now_));
    return Ending{Verdict::Interrupted, fmt::format("stopped in cycle {}", now_)};
  }
  if (++iterations_ % kIterationsBetweenReports == 0 && options_.progress) {
    options_.progress(now_, statistics_.requests());
  }

  if (!parked_.empty() && (now_ >= limit || stands_still())) unpark_all(Turn::after_all(now_));
  if (stands_still()) {
    const Symptoms symptoms{.spins = std::vector<bool>(cores_.size()), .standstill = true};
    return with_waits({Verdict::Deadlock, cause_of_hang(cores_, symptoms) +
                                              (in_flight_ == 0 ? "" : ". The design is idle")});
  }
  if (acted_ || in_flight_ > 0) {
    if (auto hang = watchdog_.examine(now_, design_)) {
      if (parked_.empty()) return with_waits(*hang);
      unpark_all(Turn::after_all(now_));
      parked_.refuse_from_now_on();
    }
  }
  if (now_ >= limit) {
    return with_waits({Verdict::Timeout,
                       fmt::format("the cores have not ended by cycle {} (--max-cycles)", limit)});
  }
  return std::nullopt;
}

void PortDriver::advance(Cycle limit, const std::function<void(Cycle)>& clock) {
  if (clock && running_ > 0) {
    clock(now_);
  } else if (!offered_) {
    // The watchdog must check in the same cycles on every engine. It rests while all cores sleep.
    const Cycle check = in_flight_ > 0 ? watchdog_.next_check()
                                       : now_ + std::min(design_.longest_skip(), kNever - now_);
    const Cycle target =
        std::min({event_queue_.next(), design_.quiet_until(), check, limit, parked_.deadline()});
    if (target > now_) {
      design_.skip_to(target);
      now_ = target;
      return;
    }
  }
  ++now_;
  design_.step(*this);
}

Ending PortDriver::with_waits(Ending ending) const {
  ending.message += describe_waits(cores_, design_);
  return ending;
}

void PortDriver::fail_port(CoreId core, std::string_view what) const {
  throw Wrong(fmt::format("in cycle {}, the port of core {} {}", now_, core, what));
}

void PortDriver::phase_changed(CoreId core, Phase phase, Cycle since) {
  if (cores_[core].phase == Phase::Rollback) watchdog_.rolled_back(core, now_);
  cores_[core].phase = phase;
  cores_[core].phase_since = now_;
  statistics_.phase_changed(core, phase, since);
  if (monitor_) monitor_->phase_changed(core, phase, since);
}

void PortDriver::log_grew(CoreId core, Address start, Address end) {
  grown_.push_back({.core = core, .start = start, .end = end});
}

void PortDriver::request_performed(CoreId core) {
  if (!cores_[core].outstanding) fail_port(core, "performs a request, but none is outstanding");
  recorder_.request_performed(core, now_);
}

void PortDriver::store_performed(CoreId core) {
  if (cores_[core].buffered == 0) fail_port(core, "performs a store from an empty write buffer");
  --cores_[core].buffered;
  --in_flight_;
  recorder_.store_performed(core, now_);
  watchdog_.store_performed(core, now_);
  if (monitor_) monitor_->store_performed(core);
}

void PortDriver::request_deferred(CoreId core) { watchdog_.request_deferred(core, now_); }

void PortDriver::serial_changed(CoreId core, bool granted) {
  cores_[core].serial = granted;
  if (cores_[core].program) cores_[core].program->serial_changed(granted);
}

void PortDriver::committed_serially(CoreId core) {
  statistics_.committed_serially();
  if (monitor_) monitor_->committed_serially(core);
}

void PortDriver::answered(CoreId core, const Response& response) {
  CoreState& state = cores_[core];
  if (!state.outstanding) fail_port(core, "gives a response, but no request is outstanding");
  state.outstanding = false;
  state.response = response;
  state.did_io = response.depth > 0 && (state.did_io || state.request.uncached);
  const Row row = recorder_.answered(core, state, now_);
  if (is_buffered(row)) {
    ++state.buffered;
  } else {
    --in_flight_;
  }
  statistics_.answered(row);
  watchdog_.answered(row);
  if (monitor_) monitor_->answered(row);
  answered_.push_back(core);
}

}  // namespace atomesh::tb
