// One line of a history: a completed request, as seen at a core port.
#pragma once

#include <optional>

#include "tb/core_port.hpp"

namespace atomesh::tb {

struct Row {
  CoreId core = 0;
  Cycle issued = 0;
  Cycle answered = 0;
  Op op = Op::Load;
  Address address = 0;  ///< With `size`: the bytes of an access, or the line of a release.
  std::uint8_t size = 0;
  std::optional<Value> read;
  std::optional<Value> written;
  std::uint8_t depth = 0;
  Status status = Status::Ok;
  std::optional<Cycle> performed;
  bool uncached = false;  ///< The load or store is for a device.
};

/// In a file, the `op` of such a row ends in this: "ld-io".
inline constexpr std::string_view kUncachedSuffix = "-io";

/// Receives a history in order: the initial words, then rows by `answered` and then by core.
class HistorySink {
 public:
  virtual ~HistorySink() = default;

  virtual void initial(Address address, Word value) = 0;
  virtual void add(const Row& row) = 0;

  /// Announces that no later row will have taken effect before `cycle`.
  virtual void settled(Cycle /*cycle*/) {}
};

}  // namespace atomesh::tb
