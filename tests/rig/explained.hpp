// Records a run, and checks its explanations against its counters and its history.
#pragma once

#include <string>
#include <string_view>

#include "flows/run/run_flow.hpp"
#include "tests/rig/machine.hpp"

namespace atomesh::test {

/// Checks what must hold of every recording.
analysis::Recording explained(sim::RunOptions options, tb::Verdict verdict = tb::Verdict::Pass,
                              const analysis::RecordOptions& wanted = {});

/// The same for a stream, in which `;` also ends a line.
analysis::Recording staged(const Machine& machine, std::string stream,
                           tb::Verdict verdict = tb::Verdict::Pass);

bool says(const std::string& text, std::string_view part);

}  // namespace atomesh::test
