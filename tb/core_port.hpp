// The core port as the harness sees it: a core's requests, and the responses to them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace atomesh::tb {

using Address = std::uint32_t;
using CoreId = std::uint32_t;
using Cycle = std::uint64_t;
using Word = std::uint32_t;
using Value = std::uint64_t;  ///< Up to eight bytes of memory, big-endian, in the low bits.

inline constexpr Cycle kNever = ~Cycle{0};

/// The deepest that transactions nest.
inline constexpr unsigned kMaxDepth = 255;

enum class Op : std::uint8_t {
  Load,
  Store,
  Swap,
  Ldstub,
  Cas,
  FetchAdd,
  LoadLinked,
  StoreConditional,
  Membar,
  Begin,
  BeginOpen,
  End,
  Abort,
  Cancel,
  LogAddress,
  LogSize,
  Validate,
  Release,
};
inline constexpr unsigned kOpCount = static_cast<unsigned>(Op::Release) + 1;

enum class Status : std::uint8_t {
  Ok,
  AbortConflict,
  AbortOverflow,  ///< Caused by the overflow bit (Ov) of a cache set.
  AbortCycle,
  AbortCapacity,  ///< The log is full, or a written line had to leave the cache.
  AbortExplicit,
  AbortSerial,     ///< It ran for too long after another core asked for serial mode.
  AbortIo,         ///< An access is for a device, and so needs serial mode.
  ErrorAddress,    ///< The address is not mapped.
  ErrorAlignment,  ///< Not aligned to its size, or a size that the operation does not have.
  ErrorMisuse,     ///< Not allowed here: `end` outside a transaction, `logaddr` inside one.
  ErrorDepth,      ///< Nested deeper than kMaxDepth.
  ErrorSerial,     ///< `abort` or `cancel` in serial mode.
  ErrorDevice,     ///< The device responded with an error.
  ErrorOpen,       ///< An open transaction stores to a line that an ancestor has written.
  ErrorMemory,     ///< DRAM responded with an error.
  ErrorRmw,        ///< A Wishbone read-modify-write cycle has lost its reservation.
};
inline constexpr unsigned kStatusCount = static_cast<unsigned>(Status::ErrorRmw) + 1;

/// Whether the operation reads or writes memory.
constexpr bool accesses_memory(Op op) { return op <= Op::StoreConditional; }
constexpr bool has_address(Op op) { return accesses_memory(op) || op == Op::Release; }
constexpr bool is_begin(Op op) { return op == Op::Begin || op == Op::BeginOpen; }
constexpr bool is_error(Status status) { return status >= Status::ErrorAddress; }
constexpr bool is_abort(Status status) { return status != Status::Ok && !is_error(status); }

/// "ld", "begin-open", "cancel" and so on.
std::string_view name(Op op);
/// "ok", "abort:conflict", "error:address" and so on.
std::string_view name(Status status);

std::optional<Op> parse_op(std::string_view text);
std::optional<Status> parse_status(std::string_view text);

struct Request {
  Op op = Op::Load;
  Address address = 0;
  std::uint8_t size = 4;  ///< 1, 2, 4 or 8 for loads and stores, 1 for ldstub, else 4.
  Value value = 0;        ///< What to store, swap in or add; the operand of logaddr and logsize.
  Word expected = 0;      ///< What cas compares with.
  bool uncached = false;
  bool resume = false;  ///< Acknowledges an abort. Until then, every response repeats the abort.
};

struct Response {
  Status status = Status::Ok;
  Value value = 0;         ///< What was read; 0 for a successful sc and 1 for a failed one.
  std::uint8_t depth = 0;  ///< Nesting depth afterwards: after an abort, the depth to resume at.
};

}  // namespace atomesh::tb
