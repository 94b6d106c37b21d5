// The system of system.toml, under any policy.
//
// A policy is a model of its own, which each commit cannot afford sixteen times. So one user's file
// holds them all, unchanged, and asks this program which of them counts. With ATOMESH_EACH_POLICY
// set, as in tests/full/policies, each is built by itself, just as `--policy` builds it.
#pragma once

#include <string>
#include <vector>

#include "sim/run/run.hpp"
#include "tests/rig/printing.hpp"
#include "tests/rig/rig.hpp"

namespace atomesh::test {

inline const std::string kRandomVerdicts = ATOMESH_SOURCE_DIR "/tests/policies/random_verdicts.v";
inline const std::string kExample = ATOMESH_SOURCE_DIR "/docs/examples/policies/favour_overflow.v";

/// The built-in policies, and the two above.
std::vector<std::string> tested_policies();

/// What starts from now on runs under this policy. So does what starts on an earlier result.
const Machine& under(const std::string& policy);

/// The same for two that are only in the file of all: one always waits, one calls $finish.
const Machine& under_stubborn();
const Machine& under_quitter();

/// The system as `--policy` gives it. Nothing is built.
gen::System system_with(const std::string& policy);

/// A stream of the folder streams/.
std::string stream_file(const std::string& name);

/// A core's block with one transaction, which begins in that cycle. Each attempt has instructions
/// of its own, and any further one is empty.
std::string transaction(tb::CoreId core, tb::Cycle begin, const Words& attempts);

}  // namespace atomesh::test
