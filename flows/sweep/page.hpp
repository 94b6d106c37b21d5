// A sweep's HTML page, and its plots as files of their own.
#pragma once

#include <string>
#include <vector>

#include "flows/sweep/comparison.hpp"
#include "flows/sweep/results_table.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::flows::sweep {

/// index.html, which needs no other file and has no script, and plots/*.svg. There is a comparison
/// for each group.
gen::Files page_files(const std::string& title, const std::string& totals, const Suite& suite,
                      const std::vector<Comparison>& comparisons, const std::vector<Record>& table);

}  // namespace atomesh::flows::sweep
