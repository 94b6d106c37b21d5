// Runs a workload on a design, and checks the run.
#pragma once

#include "tb/design.hpp"
#include "tb/driver/drive_options.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

/// Runs the cores' programs from cycle 0 to their end, lets the write buffers drain, runs the
/// epilogue, and makes the final check of the touched memory. A failed check or a hang is an
/// Outcome like any other. Throws std::invalid_argument if the workload turns out to be bad input.
Outcome drive(Design& design, const Platform& platform, Workload workload,
              const DriveOptions& options = {});

}  // namespace atomesh::tb
