// The reads and writes of one row, in the cycle in which it takes effect.
#pragma once

#include <span>

#include "tb/check/attempt.hpp"

namespace atomesh::tb::check {

struct Effect {
  enum class Kind : std::uint8_t {
    Load,      ///< One word or two, without the bytes forwarded from the write buffer.
    Store,     ///< One word or two.
    Atomic,    ///< Reads the first slice, and writes the second if there is one.
    Commit,    ///< All the attempt's reads and writes at once.
    Snapshot,  ///< A transaction reads the first slice, and all its reads must hold together.
    Release,   ///< A read leaves the transaction's snapshot.
    Rollback,  ///< The attempt is over.
  };

  Origin row;
  Kind kind = Kind::Load;
  /// The number of `slices`; for a Snapshot, of the transaction's reads so far; for a Release, of
  /// those before the released one.
  std::uint32_t count = 0;
  std::array<Slice, 2> slices{};
  Attempt* attempt = nullptr;
  /// For a load: from this line on, its core's stores may take effect after it.
  Line passes_from = Origin::kLastLine;

  /// Whether it has one place among the accesses to memory in its cycle.
  [[nodiscard]] bool is_ordered() const { return kind <= Kind::Commit; }

  [[nodiscard]] std::span<const Slice> reads() const {
    switch (kind) {
      case Kind::Load: return {slices.data(), count};
      case Kind::Atomic: return {slices.data(), 1};
      case Kind::Commit: return attempt->reads;
      default: return {};
    }
  }

  [[nodiscard]] std::span<const Slice> writes() const {
    switch (kind) {
      case Kind::Store: return {slices.data(), count};
      case Kind::Atomic: return {&slices[1], count - 1};
      case Kind::Commit: return attempt->writes;
      default: return {};
    }
  }
};

using Effects = std::vector<const Effect*>;

}  // namespace atomesh::tb::check
