// What the driver knows about one core.
#pragma once

#include "tb/design.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

struct CoreState {
  Program* program = nullptr;  ///< Null if there is none, or once it has ended.
  Cycle wake = kNever;         ///< When it goes on, unless it waits for an answer or a flag.

  bool asking = false;  ///< Whether `request` is outstanding.
  Request request;
  Cycle issued = 0;
  Response response;  ///< The latest answer.

  unsigned buffered = 0;  ///< Stores that have been answered, and not yet performed.
  Phase phase = Phase::Plain;
  bool serial = false;    ///< It has the grant of serial mode.
  bool did_io = false;    ///< Its transaction has accessed a device.
  Address log_bytes = 0;  ///< The size of its log.

  [[nodiscard]] bool awaits_flag() const { return program != nullptr && !asking && wake == kNever; }
};

}  // namespace atomesh::tb
