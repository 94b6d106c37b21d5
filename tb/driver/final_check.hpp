// The final check: programs that run after a workload, and find lost lines, and read or write bits
// that were left set.
#pragma once

#include <memory>
#include <vector>

#include "tb/check/checker.hpp"
#include "tb/driver/word_set.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

/// Returns one program for each core, or null. The programs divide the touched lines among them.
/// One core reads a line's touched words, and the next core takes it for writing, with an atomic
/// that changes nothing. A value other than the one in `expected` throws Wrong. A lost line, or a
/// read or write bit that was left set, makes the programs hang.
std::vector<std::unique_ptr<Program>> make_final_check(const Platform& platform,
                                                       const WordSet& touched,
                                                       const std::vector<FinalWord>& expected);

}  // namespace atomesh::tb
