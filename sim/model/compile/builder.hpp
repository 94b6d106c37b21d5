// Turns recipes into loaded shared objects, through the cache.
#pragma once

#include <functional>
#include <vector>

#include "sim/model/compile/recipe.hpp"

namespace atomesh::sim {

/// Builds what the cache lacks, all at once, and loads each recipe in order. A recipe without
/// Verilog exports its symbols to those after it. Returns what each exports as abi::kEntry, if
/// anything; the libraries stay loaded for good. `check_inputs` is called before anything is built.
std::vector<const void*> load_parts(const std::vector<Recipe>& recipes, const ModelOptions& options,
                                    const std::function<void()>& check_inputs);

}  // namespace atomesh::sim
