#include "sim/riscv/tile_core.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "tb/wrong.hpp"

namespace atomesh::sim::riscv {
namespace {

// Registers. The C runtime keeps the lowest address of the present stack in gp.
constexpr unsigned kRa = 1;
constexpr unsigned kSp = 2;
constexpr unsigned kGp = 3;
constexpr unsigned kA0 = 10;

// Major opcodes.
constexpr Word kOpImm = 0x13;
constexpr Word kOp = 0x33;
constexpr Word kJalr = 0x67;
constexpr Word kJal = 0x6f;

// div, divu, rem and remu.
constexpr Word kDivisionMask = 0xfe00407f;
constexpr Word kDivision = 0x02004000 | kOp;

// Whole instructions. The markers are hints, which change no state.
constexpr Word kRet = 0x00008067;
constexpr Word kBeginRegion = 0x00102013;  // slti x0, x0, 1
constexpr Word kEndRegion = 0x00002013;    // slti x0, x0, 0

/// The watchdog counts a wait for code as progress until it is longer than any miss.
constexpr std::uint64_t kLongestFetch = 1 << 22;

/// A best-effort transaction that spins is no hang, as its adapter will cancel it. The watchdog
/// sees it age in steps of this many cycles.
constexpr Word kAgeStep = 256;

std::uint64_t digest_of_register(unsigned index, Word value) {
  const std::uint64_t product = (std::uint64_t{index} << 32 | value) * 0x9e3779b97f4a7c15;
  return (product ^ product >> 29) * 0xbf58476d1ce4e5b9;
}

std::string exception_text(unsigned cause, Word value) {
  switch (cause) {
    case 0: return fmt::format("a jump to {:#x}, which is not aligned", value);
    case 2: return fmt::format("the illegal instruction {:#010x}", value);
    case 4: return fmt::format("a load at {:#x}, which is not aligned", value);
    case 6: return fmt::format("a store at {:#x}, which is not aligned", value);
    default: return fmt::format("exception {}", cause);
  }
}

}  // namespace

TileCore::TileCore(ClusterState& cluster, CpuTile tile, tb::CoreId core, const Bounds& bounds)
    : cluster_(cluster),
      tile_(std::move(tile)),
      core_(core),
      bounds_(bounds),
      retired_pc_(cluster.program.executable->entry) {}

tb::Action TileCore::next(tb::Cycle now) {
  if (cluster_.program.devices.has_stopped()) return leave();
  const std::optional<tb::Request> request = tile_.take_request();
  if (!request) return tb::Sleep{now + 1};

  if (request->op != tb::Op::Validate) access_pc_ = tile_.access_pc();
  if (tb::accesses_memory(request->op) && !request->uncached) check_access(*request);
  if (tb::is_begin(request->op)) {
    cluster_.program.heap_blocks.begin(core_, depth_);
    markers_at_begin_.resize(depth_);
    markers_at_begin_.push_back(markers_);
  }
  return *request;
}

// A transaction in serial mode cannot be cancelled.
tb::Action TileCore::leave() {
  is_leaving_ = true;
  if (depth_ == 0) return tb::Finish{};
  return tb::Request{.op = is_irrevocable_ ? tb::Op::End : tb::Op::Cancel};
}

void TileCore::answered(const tb::Response& response) {
  const bool was_in_transaction = std::exchange(depth_, response.depth) > 0;
  access_pc_.reset();
  if (is_leaving_) {
    is_irrevocable_ = is_irrevocable_ || response.status == tb::Status::ErrorSerial;
  } else {
    tile_.respond(response);
  }
  if (tb::is_abort(response.status)) {
    count(&Region::aborts);
    markers_ = markers_at_begin_.at(depth_);
    cluster_.program.heap_blocks.roll_back(core_, depth_);
  } else if (was_in_transaction && depth_ == 0) {
    count(&Region::commits);
    apply_markers();
  }
}

// The C runtime handles an abort in serial mode itself, as it must on a board.
bool TileCore::expects(tb::Status error) const {
  return error == tb::Status::ErrorSerial ||
         (tile_.is_aborted() && error != tb::Status::ErrorMemory);
}

std::string TileCore::position() const {
  return tile_.is_held() ? "held in reset" : cluster_.program.executable->place(pc());
}

std::uint64_t TileCore::digest() const {
  return registers_digest_ + digest_of_register(0, retired_pc_) + fetch_stalls_ +
         tile_.best_effort_age() / kAgeStep;
}

std::vector<Address> TileCore::calls() const { return calls_.calls(registers_[kSp]); }

void TileCore::clock(const ClusterSignals& signals) {
  if (const auto retired = tile_.retired()) retire(*retired);
  if (const auto exception = tile_.exception()) check_exception(*exception);
  fetch_stalls_ = tile_.is_fetching() ? std::min(fetch_stalls_ + 1, kLongestFetch) : 0;

  const bool was_interrupted = std::exchange(had_abort_interrupt_, tile_.has_abort_interrupt());
  if (had_abort_interrupt_ && !was_interrupted) ++cluster_.interrupts.raised;
  if (tile_.interrupt_ends_in_reset()) ++cluster_.interrupts.ended_in_reset;

  tile_.clock(*cluster_.ports, signals);
}

void TileCore::retire(const CpuTile::Retired& retired) {
  retired_pc_ = retired.pc;
  cluster_.ports->executing(core_, retired.pc);
  ++cluster_.statistics.instructions;
  count(&Region::instructions);
  if (auto& heap = cluster_.program.heap_tracker) follow_calls(retired, *heap);
  if (!tile_.is_aborted()) {
    check_division(retired);
    if (retired.target == kSp) check_stack(retired);
    if (retired.instruction == kBeginRegion || retired.instruction == kEndRegion) {
      ++(retired.instruction == kBeginRegion ? markers_.begins : markers_.ends);
      apply_markers();
    }
  }
  if (retired.target == 0) return;
  const Word old = std::exchange(registers_[retired.target], retired.result);
  registers_digest_ ^=
      digest_of_register(retired.target, old) ^ digest_of_register(retired.target, retired.result);
}

void TileCore::follow_calls(const CpuTile::Retired& retired, HeapTracker& heap) {
  const Address sp = registers_[kSp];
  const Word opcode = bits(retired.instruction, 6, 0);
  if (retired.pc == heap.allocator().start) {
    calls_.mark_allocator(sp);
    heap.called(sp, registers_[kA0], calls());
  }
  if (retired.target == kRa && (opcode == kJal || opcode == kJalr)) {
    calls_.call(retired.pc, sp);
  } else if (retired.instruction == kRet && calls_.leave(sp) && !tile_.is_aborted()) {
    heap.returned(core_, depth_, sp, registers_[kA0]);
  }
}

void TileCore::apply_markers() {
  cluster_.program.count_markers(markers_, depth_ == 0);
  if (depth_ == 0) markers_ = {};
}

void TileCore::count(std::uint64_t Region::*what) {
  if (cluster_.statistics.region_began) ++(cluster_.statistics.regions.back().*what);
}

void TileCore::check_access(tb::Request access) const try {
  access.address += cluster_.program.executable->base;
  if (!bounds_.allows(access) && !tile_.is_aborted()) bounds_.refuse(access);
} catch (const Fault& fault) {
  fail(pc(), fault.what());
}

// The C runtime has a handler, which reports an exception as it would on a board.
void TileCore::check_exception(const CpuTile::Exception& exception) const {
  if (tile_.is_aborted()) return;
  if (!bounds_.code.holds(exception.pc) && !bounds_.allows({tb::Op::Store, exception.pc})) {
    fail(retired_pc_, fmt::format("a jump to {:#x}, where the program has no code", exception.pc));
  }
  if (bounds_.code.holds(exception.handler)) return;
  fail(exception.pc, exception_text(exception.cause, exception.value) + ", with no trap handler");
}

// RISC-V has no trap for this. The C runtime idles in a division whose result it discards.
void TileCore::check_division(const CpuTile::Retired& retired) const {
  if ((retired.instruction & kDivisionMask) == kDivision && retired.target != 0 &&
      registers_[bits(retired.instruction, 24, 20)] == 0) {
    fail(retired.pc, "division by zero");
  }
}

// A move to another stack has another register as its first operand.
void TileCore::check_stack(const CpuTile::Retired& retired) const {
  const Word opcode = bits(retired.instruction, 6, 0);
  const bool adjusts =
      (opcode == kOpImm || opcode == kOp) && bits(retired.instruction, 19, 15) == kSp;
  const Address limit = registers_[kGp];
  if (!adjusts || registers_[kSp] < limit ||
      (retired.result >= limit && retired.result <= kDevices))
    return;
  fail(retired.pc,
       "the stack overflows (--stack-size, or pthread_attr_setstacksize; a thread that shares a "
       "core may get less, so give more --cores)");
}

void TileCore::fail(Address pc, std::string_view what) const {
  throw tb::Wrong(
      fmt::format("{}: core {}: {}", cluster_.program.executable->place(pc), core_, what));
}

}  // namespace atomesh::sim::riscv
