#include "sim/sparc/stack_buffer.hpp"

#include <algorithm>
#include <functional>
#include <span>

namespace atomesh::sim::sparc {
namespace {

/// From a frame's %sp: its window, a structure's address and six arguments, as the ABI has it.
constexpr Address kSaveAreaBytes = 92;

/// %g7, which the ABI keeps for the system.
constexpr unsigned kThreadPointer = 7;

/// How many of a request's bytes the map has.
template <typename Map>
unsigned bytes_in(const Map& map, const tb::Request& request) {
  return static_cast<unsigned>(std::distance(map.lower_bound(request.address),
                                             map.lower_bound(request.address + request.size)));
}

}  // namespace

const tb::Request& StackBuffer::request_in_transaction() {
  follow_stack_pointer();
  holding_ = false;
  const tb::Request& request = cpu_.request();
  const bool holds =
      may_hold() && (would_outlive_its_frame(request.address) || bytes_in(held_, request) > 0);
  return holds ? hold() : request;
}

bool StackBuffer::may_hold() const {
  const tb::Request& request = cpu_.request();
  if (!tb::accesses_memory(request.op) || request.op == tb::Op::Load) return false;
  const Level* const child = open_child();
  if (child == nullptr || !cpu_.bounds().stack.holds(request.address)) return false;
  return is_in_save_area(request.address) ||
         std::none_of(writes_.lower_bound(request.address),
                      writes_.lower_bound(request.address + request.size), [&](const auto& write) {
                        return write.second.when < child->began && !write.second.read_back;
                      });
}

const tb::Request& StackBuffer::hold() {
  holding_ = true;
  substitute_load_ = {.address = cpu_.request().address, .size = cpu_.request().size};
  return substitute_load_;
}

tb::Value StackBuffer::track(tb::Value value) {
  const tb::Request& request = cpu_.request();
  if (tb::is_begin(request.op)) begin_level(request.op == tb::Op::BeginOpen);
  if (request.op == tb::Op::End) end_level();
  const bool on_stack =
      tb::accesses_memory(request.op) && cpu_.bounds().stack.holds(request.address);
  if (!on_stack || levels_.empty()) return value;
  // The C library reads this count to keep a state for each open level: see `struct context` in
  // sw/runtime/platform/context.h.
  if (request.op == tb::Op::Load && request.address == cpu_.registers().r[kThreadPointer]) {
    return static_cast<tb::Value>(std::ranges::count(levels_, true, &Level::open));
  }
  return access(request, value);
}

tb::Value StackBuffer::access(const tb::Request& request, tb::Value value) {
  const Address end = request.address + request.size;
  const auto shift = [&](Address address) { return 8 * (end - 1 - address); };
  for (auto held = held_.lower_bound(request.address); held != held_.lower_bound(end); ++held) {
    const auto [address, byte] = *held;
    value = (value & ~(tb::Value{0xff} << shift(address))) | tb::Value{byte} << shift(address);
  }
  const bool writes =
      request.op != tb::Op::Load && (request.op != tb::Op::Cas || value == request.expected);
  const tb::Value written = request.op == tb::Op::Ldstub ? 0xff : request.value;
  for (Address address = request.address; address < end; ++address) {
    if (request.op != tb::Op::Store) read(address);
    if (writes) write(address, static_cast<std::uint8_t>(written >> shift(address)));
  }
  return value;
}

// A child that reads what an ancestor has written shows that it is still in use.
void StackBuffer::read(Address address) {
  const auto write = writes_.find(address);
  if (write == writes_.end()) return;
  const Level* const child = open_child();
  write->second.read_back = child == nullptr || write->second.when >= child->began;
}

void StackBuffer::write(Address address, std::uint8_t value) {
  const bool is_variable = !is_in_save_area(address);
  if (holding_ || held_.contains(address)) change(address, value, is_variable);
  if (!is_variable) return;
  Write& write = writes_.try_emplace(address, Write{clock_}).first->second;
  if (write.read_back) write = {clock_};
}

void StackBuffer::change(Address address, std::uint8_t value, bool is_variable) {
  const auto [byte, is_new] = held_.try_emplace(address);
  changes_.push_back({address, is_new ? std::nullopt : std::optional(byte->second), is_variable});
  byte->second = value;
}

void StackBuffer::begin_level(bool asks_open) {
  follow_stack_pointer();
  levels_.push_back({.open = asks_open && !levels_.empty() && levels_.size() < open_levels_,
                     .first_sp = sp(),
                     .highest_sp = sp(),
                     .changes = changes_.size(),
                     .began = ++clock_});
}

void StackBuffer::end_level() {
  const Level level = std::move(levels_.back());
  levels_.pop_back();
  if (levels_.empty()) return writes_.clear();

  Bytes& persistent = levels_.back().persistent;
  for (const auto& [address, byte] : level.persistent) persistent[address] = byte;
  if (!level.open) return;
  forget_writes(level);
  for (const Change& change : std::span(changes_).subspan(level.changes)) {
    if (change.is_variable && change.address >= levels_.back().highest_sp) {
      persistent[change.address] = held_.at(change.address);
    }
  }
  if (open_child() != nullptr) return;
  held_.erase(held_.begin(), held_.lower_bound(sp()));
  store(std::exchange(held_, {}));
  changes_.clear();
}

void StackBuffer::roll_back(unsigned depth) {
  follow_stack_pointer();
  cpu_.roll_back(depth);
  if (depth >= levels_.size()) return;

  const Level& lost = levels_[depth];
  Bytes persistent;
  for (const Level& level : std::span(levels_).subspan(depth)) {
    for (const auto& [address, byte] : level.persistent) {
      if (address >= lost.highest_sp) persistent[address] = byte;
    }
  }
  for (; changes_.size() > lost.changes; changes_.pop_back()) {
    const auto& [address, before, is_variable] = changes_.back();
    if (before) {
      held_[address] = *before;
    } else {
      held_.erase(address);
    }
  }
  forget_writes(lost);
  levels_.resize(depth);
  stores_.clear();

  const bool in_child = open_child() != nullptr;
  for (const auto& [address, byte] : persistent) {
    if (depth > 0) levels_.back().persistent[address] = byte;
    if (in_child) change(address, byte, /*is_variable=*/true);
  }
  if (!in_child) store(persistent);
}

std::optional<tb::Request> StackBuffer::take_store() {
  if (stores_.empty()) return std::nullopt;
  const tb::Request store = stores_.front();
  stores_.pop_front();
  return store;
}

// Queues word stores for whole words, and byte stores for the rest.
void StackBuffer::store(const Bytes& bytes) {
  for (auto byte = bytes.begin(); byte != bytes.end();) {
    tb::Request request{.op = tb::Op::Store, .address = byte->first};
    if (request.address % 4 != 0 || bytes_in(bytes, request) < 4) {
      request.size = 1;
    }
    for (unsigned count = 0; count < request.size; ++count, ++byte) {
      request.value = request.value << 8 | byte->second;
    }
    stores_.push_back(request);
  }
}

void StackBuffer::follow_stack_pointer() {
  const Address highest = cpu_.take_highest_sp();
  writes_.erase(writes_.begin(), writes_.lower_bound(highest));
  for (Level& level : levels_) level.highest_sp = std::max(level.highest_sp, highest);
}

void StackBuffer::forget_writes(const Level& level) {
  std::erase_if(writes_, [&](const auto& write) { return write.second.when >= level.began; });
}

const StackBuffer::Level* StackBuffer::open_child() const {
  const auto level = std::find_if(levels_.rbegin(), levels_.rend(), std::mem_fn(&Level::open));
  return level == levels_.rend() ? nullptr : &*level;
}

bool StackBuffer::is_in_save_area(Address address) const {
  return address - sp() < kSaveAreaBytes ||
         address - cpu_.registers().r[Registers::kFramePointer] < kSaveAreaBytes;
}

// Whether an abort could go back to a frame that has something else there.
bool StackBuffer::would_outlive_its_frame(Address address) const {
  return std::ranges::any_of(levels_, [&](const Level& level) {
    return address >= level.first_sp && (address < level.highest_sp || is_in_save_area(address));
  });
}

}  // namespace atomesh::sim::sparc
