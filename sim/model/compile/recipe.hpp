// All that goes into one shared object of a model. Equal recipes are one part in the cache.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "gen/emit/files.hpp"
#include "gen/hardware/netlist.hpp"
#include "sim/model/model.hpp"

namespace atomesh::sim {

struct Recipe {
  std::string about;  ///< For people; it is not part of the key.
  gen::Files files;
  std::vector<std::string> verilator_arguments;  ///< None if there is no Verilog.
  std::vector<std::string> sources;              ///< The C++ among the files.
  bool compresses = false;  ///< It needs the libraries that FST files are packed with.
  /// If set, gets Verilator's log, whether that failed or not, and may throw.
  std::function<void(const std::string& log)> review;
};

/// Verilator's run-time library.
Recipe runtime_recipe();

/// What reads the signals of models that are built for waveforms.
Recipe tracer_recipe();

/// The library that writes FST files.
Recipe fst_recipe();

/// A file of sim/model/glue.
std::string glue_text(std::string_view name);

/// What any module's recipe has besides that module's Verilog. Its wrapper is model.v.
Recipe wrapper_recipe(const gen::Interface& module, Waves waves);

/// One module, with only the files, macros and parameters of `rtl` that it uses: so a unit that two
/// systems have in common is built once.
Recipe module_recipe(const gen::Hardware& hardware, const gen::Files& rtl,
                     const gen::Interface& module, Waves waves);

}  // namespace atomesh::sim
