// What the driver knows about one core.
#pragma once

#include "tb/design.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

struct CoreState {
  Program* program = nullptr;  ///< Null if there is none, or once it has ended.
  Cycle wake = kNever;         ///< When it next acts, unless it waits for a response or a flag.

  bool outstanding = false;  ///< Whether `request` is outstanding.
  Request request;
  Cycle issued = 0;
  Response response;  ///< The latest.

  unsigned buffered = 0;  ///< Stores that have been answered, and not yet performed.
  Phase phase = Phase::Plain;
  Cycle phase_since = 0;
  bool serial = false;  ///< It has been granted serial mode.
  bool did_io = false;  ///< Its transaction has accessed a device.

  [[nodiscard]] bool awaits_flag() const {
    return program != nullptr && !outstanding && wake == kNever;
  }
};

}  // namespace atomesh::tb
