// Puts every rule mutant's patches into one copy of the RTL, which then acts as any one of them.
#pragma once

#include "gen/emit/files.hpp"
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {

/// Puts each patch under a test of which mutant is selected. Throws std::logic_error unless a patch
/// has exactly one place, which is either the same as another patch's or apart from it.
void plant_patches(const Mutants& mutants, gen::Files& rtl);

/// For the simulations that start from now on: an index into those mutants, or -1 for none.
void select_patches(int number);

}  // namespace atomesh::test
