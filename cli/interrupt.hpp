// Ctrl-C, for commands that have something to finish before they stop.
#pragma once

#include <atomic>

namespace atomesh::cli {

/// From now on, Ctrl-C sets the flag that this returns, and does not end the program.
const std::atomic<bool>& catch_interrupt();

/// Whether Ctrl-C has been caught.
bool interrupted();

}  // namespace atomesh::cli
