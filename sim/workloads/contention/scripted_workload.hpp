// Workloads whose transactions are short scripts over a few counters, one to a line.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "sim/workloads/runtime/builtin.hpp"

namespace atomesh::sim::workloads {

struct ScriptStep {
  enum class Kind : std::uint8_t {
    Read,
    Update,    ///< Adds 1 by a load and a store, so a cache may first get the line shared.
    FetchAdd,  ///< Adds 1 by fetch-and-add, so it asks to write at once.
    Work,
  };

  Kind kind = Kind::Read;
  std::uint32_t operand = 0;  ///< Which counter, or how many cycles of work.
};

/// One critical section. Every attempt takes the same steps.
using Script = std::vector<ScriptStep>;

/// Runs the script that `next_script` gives for each operation. It reads the settings `sync`,
/// `skew` and `patience`, and checks every value that is read, and each counter at the end.
std::unique_ptr<Builtin> make_scripted(Setup& setup, std::vector<Address> counters,
                                       std::function<Script(Core&)> next_script);

}  // namespace atomesh::sim::workloads
