#include "tests/support/ideal_design.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

namespace atomesh::test {

using tb::Address;
using tb::CoreId;
using tb::Cycle;
using tb::Op;
using tb::Phase;
using tb::Request;
using tb::Response;
using tb::Status;
using tb::Value;

tb::Platform ideal_platform(unsigned cores) {
  tb::Platform platform{.cores = cores, .banks = cores};
  platform.end_of_logs = platform.memory_bytes + cores * platform.log_bytes;
  return platform;
}

std::optional<unsigned> IdealDesign::Core::level_of(std::set<Address> Level::*lines,
                                                    Address line) const {
  for (unsigned level = 0; level < levels.size(); ++level) {
    if ((levels[level].*lines).contains(line)) return level;
  }
  return std::nullopt;
}

std::size_t IdealDesign::Core::log_entries(unsigned from_level) const {
  std::size_t entries = 0;
  for (unsigned level = from_level; level < levels.size(); ++level) {
    entries += levels[level].written_lines.size();
  }
  return entries;
}

IdealDesign::IdealDesign(const tb::Platform& platform, const IdealOptions& options)
    : platform_(platform), options_(options), cores_(platform.cores), random_(options.seed) {
  platform_.end_of_logs = std::max(platform.end_of_logs, platform.memory_bytes);
  for (CoreId id = 0; id < platform.cores; ++id) {
    cores_[id].log_start = platform.memory_bytes + id * platform.log_bytes;
    cores_[id].log_bytes = platform.log_bytes;
  }
}

void IdealDesign::preload(Address address, tb::Word value) { poke(address, 4, value); }

void IdealDesign::offer(CoreId id, const Request& request) {
  Core& core = cores_.at(id);
  if (core.request) throw std::logic_error("a second request on one port");
  core.request = request;
  core.request_due = due();
  const bool backs_off = core.abort_reported && request.resume && core.retries > 0;
  if (core.abort_reported && request.resume) {
    core.abort = Status::Ok;
    core.abort_reported = false;
    core.phase = core.depth > 0 ? Phase::Transaction : Phase::Plain;
  }
  if (core.abort != Status::Ok || !platform_.transactional) return;
  if (is_begin(request.op)) {
    core.phase = Phase::Transaction;
    if (backs_off && options_.backoff_base > 0) {
      const Cycle bound = options_.backoff_base << std::min(core.retries, 24U);
      core.request_due += random_below(std::min(bound, options_.backoff_max));
      core.phase = Phase::Backoff;
    }
  } else if (core.depth == 1 && request.op == Op::End) {
    core.phase = Phase::Commit;
  }
}

void IdealDesign::step(tb::Observer& observer) {
  ++now_;
  ++steps_;
  for (Core& core : cores_) core.ending_phase = core.phase;
  for (CoreId id = 0; id < cores_.size(); ++id) step_core(id, observer);
}

void IdealDesign::step_core(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  if (core.reported_phase != core.ending_phase)
    observer.phase_changed(id, core.ending_phase, now_ - 1);
  core.reported_phase = core.ending_phase;
  if (core.rollback_due <= now_) finish_rollback(core);

  std::optional<Response> response;
  if (core.request && core.request_due <= now_ && core.rollback_due == tb::kNever) {
    response = serve(id, observer);
  }
  if (!core.buffer.empty() && core.buffer_due <= now_) drain(id, observer);
  if (response) {
    last_activity_ = now_;
    core.request.reset();
    observer.answered(id, *response);
  }
}

Cycle IdealDesign::quiet_until() const {
  Cycle event = tb::kNever;
  for (const Core& core : cores_) {
    if (core.reported_phase != core.phase) return now_;
    if (!core.buffer.empty()) event = std::min(event, core.buffer_due);
    if (core.rollback_due != tb::kNever) {
      event = std::min(event, core.rollback_due);
    } else if (core.request) {
      event = std::min(event, core.request_due);
    }
  }
  return event == tb::kNever ? event : std::max(now_, event - 1);
}

void IdealDesign::skip_to(Cycle cycle) {
  if (cycle < now_ || cycle > quiet_until())
    throw std::logic_error("skip_to() would skip pending work");
  now_ = cycle;
}

std::vector<std::string> IdealDesign::waits() const {
  std::vector<std::string> waits;
  for (CoreId id = 0; id < cores_.size(); ++id) {
    if (const auto& line = cores_[id].refused) {
      waits.push_back(fmt::format("cache {} was refused line {:#x}", id, *line));
    }
  }
  return waits;
}

void IdealDesign::end_level(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  if (core.depth-- > core.levels.size()) return;
  Level child = std::move(core.levels.back());
  core.levels.pop_back();
  core.child_conflicts = 0;
  if (core.depth > 0 && !child.open) {
    Level& parent = core.levels.back();
    parent.read_lines.merge(child.read_lines);
    parent.written_lines.merge(child.written_lines);
    parent.undo.insert(parent.undo.end(), child.undo.begin(), child.undo.end());
    return;
  }
  observer.request_performed(id);
  if (core.depth > 0) return;
  core.retries = 0;
  core.phase = Phase::Plain;
}

void IdealDesign::doom(Core& core, Status cause, unsigned kept) {
  if (core.abort != Status::Ok && kept >= core.kept) return;
  if (cause == Status::AbortConflict && ++core.child_conflicts > options_.nesting_retries) kept = 0;
  if (kept == 0) core.child_conflicts = 0;
  core.abort = cause;
  core.abort_reported = false;
  core.kept = kept;
  core.phase = Phase::Rollback;
  core.rollback_due = now_ + 1 + options_.rollback_cycles * core.log_entries(kept);
  core.reservation.reset();
  ++core.retries;
}

void IdealDesign::finish_rollback(Core& core) {
  for (; core.levels.size() > core.kept; core.levels.pop_back()) {
    for (std::vector<Request>& undo = core.levels.back().undo; !undo.empty(); undo.pop_back()) {
      poke(undo.back().address, undo.back().size, undo.back().value);
    }
  }
  core.depth = core.kept;
  core.rollback_due = tb::kNever;
  core.phase = Phase::Aborted;
  last_activity_ = now_;
}

void IdealDesign::drain(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  core.buffer_due = due();
  if (!acquire(id, core.buffer.front().address, true)) return;
  perform(core, core.buffer.front());
  core.buffer.pop_front();
  observer.store_performed(id);
}

std::optional<Response> IdealDesign::serve(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  if (core.abort != Status::Ok) {
    core.abort_reported = true;
    return Response{.status = core.abort, .depth = static_cast<std::uint8_t>(core.depth)};
  }
  const Status error = check(core, *core.request);
  std::optional<Response> response = Response{.status = error};
  if (error == Status::Ok) {
    response = accesses_memory(core.request->op) ? access(id, observer) : control(id, observer);
  }
  if (response) response->depth = static_cast<std::uint8_t>(core.depth);
  return response;
}

Status IdealDesign::check(const Core& core, const Request& request) const {
  const auto unless = [](bool fine, Status error) { return fine ? Status::Ok : error; };
  if (accesses_memory(request.op)) {
    if (request.address % request.size != 0) return Status::ErrorAlignment;
    if (request.address >= platform_.memory_bytes) return Status::ErrorAddress;
    const auto writer = core.level_of(&Level::written_lines, line_of(request.address));
    if (!writer || request.op == Op::Load || request.op == Op::LoadLinked) return Status::Ok;
    return unless(std::none_of(core.levels.begin() + *writer + 1, core.levels.end(),
                               [](const Level& level) { return level.open; }),
                  Status::ErrorOpen);
  }
  if (request.op == Op::Membar || request.op == Op::Release) return Status::Ok;
  if (!platform_.transactional) return Status::ErrorMisuse;
  switch (request.op) {
    case Op::Begin:
    case Op::BeginOpen: return unless(core.depth < tb::kMaxDepth, Status::ErrorDepth);
    case Op::LogAddress:
      if (request.value % platform_.line_bytes != 0) return Status::ErrorAlignment;
      if (request.value >= platform_.end_of_logs) return Status::ErrorAddress;
      [[fallthrough]];
    case Op::LogSize: return unless(core.depth == 0, Status::ErrorMisuse);
    case Op::Validate: return Status::Ok;
    default: return unless(core.depth > 0, Status::ErrorMisuse);
  }
}

std::optional<Response> IdealDesign::control(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  const Request& request = *core.request;
  switch (request.op) {
    case Op::Begin:
    case Op::BeginOpen:
      if (!core.buffer.empty()) return std::nullopt;
      if (++core.depth <= platform_.nesting_levels) {
        core.levels.push_back({.open = platform_.open_nesting && request.op == Op::BeginOpen});
      }
      core.phase = Phase::Transaction;
      break;
    case Op::End: end_level(id, observer); break;
    case Op::Abort:
    case Op::Cancel:
      doom(core, Status::AbortExplicit, request.op == Op::Cancel ? 0 : core.innermost());
      if (request.op == Op::Cancel) core.retries = 0;
      return std::nullopt;
    case Op::LogAddress: core.log_start = static_cast<Address>(request.value); break;
    case Op::LogSize: core.log_bytes = static_cast<Address>(request.value); break;
    case Op::Validate: return Response{.value = 1};
    case Op::Release:
      if (core.depth > 0 && core.depth == core.levels.size()) {
        core.levels.back().read_lines.erase(line_of(request.address));
      }
      break;
    default:
      if (!core.buffer.empty()) return std::nullopt;
  }
  return Response{};
}

std::optional<Response> IdealDesign::access(CoreId id, tb::Observer& observer) {
  Core& core = cores_[id];
  const Request& request = *core.request;
  const bool narrow = request.size < 8;
  if (request.op == Op::Store && narrow && core.depth == 0 && options_.write_buffer > 0) {
    if (core.buffer.size() == options_.write_buffer) return std::nullopt;
    if (core.buffer.empty()) core.buffer_due = due();
    core.buffer.push_back(request);
    return Response{};
  }
  if (!core.buffer.empty() && !(request.op == Op::Load && narrow)) return std::nullopt;
  if (request.op == Op::StoreConditional && core.reservation != request.address) {
    core.reservation.reset();
    observer.request_performed(id);
    return Response{.value = 1};
  }

  const bool writing = request.op != Op::Load && request.op != Op::LoadLinked;
  if (!acquire(id, request.address, writing)) {
    core.request_due = due();
    if (core.depth > 0) doom(core, Status::AbortConflict, core.innermost());
    if (core.depth == 0) core.phase = Phase::Stall;
    return std::nullopt;
  }
  if (core.depth > 0 && writing && !log_line(id, request.address, observer)) {
    doom(core, Status::AbortCapacity, 0);
    return std::nullopt;
  }
  if (core.depth > 0) core.levels.back().read_lines.insert(line_of(request.address));
  if (core.depth == 0) core.phase = Phase::Plain;
  observer.request_performed(id);
  return Response{.value = perform(core, request)};
}

bool IdealDesign::acquire(CoreId id, Address address, bool writing) {
  const Address line = line_of(address);
  Core& core = cores_[id];
  last_activity_ = now_;
  core.refused = line;
  for (const Core& other : cores_) {
    if (&other != &core && other.level_of(&Level::written_lines, line)) return false;
  }
  core.refused.reset();
  for (Core& other : cores_) {
    if (&other == &core || !writing) continue;
    if (const auto level = other.level_of(&Level::read_lines, line)) {
      doom(other, Status::AbortConflict, *level);
    }
    if (other.reservation && line_of(*other.reservation) == line) other.reservation.reset();
  }
  return true;
}

bool IdealDesign::log_line(CoreId id, Address address, tb::Observer& observer) {
  Core& core = cores_[id];
  if (core.levels.back().written_lines.contains(line_of(address))) return true;
  const auto entries = static_cast<Address>(core.log_entries() + 1);
  const Address bytes = entries * (platform_.line_bytes + 4);
  if (bytes > core.log_bytes) return false;
  core.levels.back().written_lines.insert(line_of(address));
  observer.log_grew(id, core.log_start, core.log_start + bytes);
  return true;
}

Value IdealDesign::perform(Core& core, const Request& request) {
  const Value old = peek(request.address, request.size);
  Value value = request.value;
  switch (request.op) {
    case Op::LoadLinked: core.reservation = request.address; [[fallthrough]];
    case Op::Load: return load(core, request);
    case Op::Ldstub: value = 0xff; break;
    case Op::Cas: value = old == request.expected ? value : old; break;
    case Op::FetchAdd: value += old; break;
    case Op::StoreConditional: core.reservation.reset(); break;
    default: break;
  }
  if (core.depth > 0) {
    core.levels.back().undo.push_back(
        {.address = request.address, .size = request.size, .value = old});
  }
  poke(request.address, request.size, value);
  return request.op == Op::Store || request.op == Op::StoreConditional ? 0 : old;
}

Value IdealDesign::load(const Core& core, const Request& request) const {
  Value value = 0;
  for (Address byte = request.address; byte < request.address + request.size; ++byte) {
    Value newest = peek(byte, 1);
    for (const Request& store : core.buffer) {
      const Address end = store.address + store.size;
      if (store.address <= byte && byte < end) newest = store.value >> 8 * (end - 1 - byte) & 0xff;
    }
    value = value << 8 | newest;
  }
  return value;
}

Value IdealDesign::peek(Address address, unsigned size) const {
  Value value = 0;
  for (unsigned i = 0; i < size; ++i) {
    const auto found = memory_.find(address + i);
    value = value << 8 | (found == memory_.end() ? 0 : found->second);
  }
  return value;
}

void IdealDesign::poke(Address address, unsigned size, Value value) {
  for (unsigned i = size; i-- > 0; value >>= 8) {
    memory_[address + i] = static_cast<std::uint8_t>(value);
  }
}

Cycle IdealDesign::random_below(Cycle bound) {
  random_ = random_ * 6364136223846793005 + 1442695040888963407;
  return (random_ >> 32) % bound;
}

Cycle IdealDesign::due() { return now_ + options_.latency + random_below(options_.jitter + 1); }

Address IdealDesign::line_of(Address address) const {
  return address - address % platform_.line_bytes;
}

}  // namespace atomesh::test
