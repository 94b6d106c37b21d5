// The last sweep: programs that look for lost lines and leaked marks once a workload has ended.
#pragma once

#include <memory>
#include <vector>

#include "tb/check/checker.hpp"
#include "tb/driver/word_set.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

/// One program a core, or null. They share out the touched lines. One core reads a line's touched
/// words, and the next core takes it for writing, with an atomic that changes nothing. A value
/// other than the one in `expected` throws Wrong; a leaked mark or a lost line makes them hang.
std::vector<std::unique_ptr<Program>> make_sweep(const Platform& platform, const WordSet& touched,
                                                 const std::vector<FinalWord>& expected);

}  // namespace atomesh::tb
