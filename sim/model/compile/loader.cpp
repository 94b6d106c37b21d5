#include "sim/model/compile/loader.hpp"

#include <fmt/format.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/policy.hpp"
#include "gen/config/user_rtl.hpp"
#include "sim/model/compile/builder.hpp"
#include "sim/model/compile/policy_check.hpp"
#include "sim/model/compile/user_recipe.hpp"

namespace atomesh::sim {
namespace {

/// What a part is for, in the cache's list. Other systems may come to share it.
std::string describe_part(const gen::System& system, const gen::Interface& module) {
  std::string text = module.module;
  for (const auto& [name, value] : module.parameters) text += fmt::format(" {}={}", name, value);
  if (system.rtl) text += " of " + gen::echo(system.rtl->folder);
  return fmt::format("{} for {} cores, {} banks", text, system.cores, system.banks);
}

Recipe generated_recipe(const gen::Hardware& hardware, const gen::Files& rtl,
                        const gen::Interface& module, Waves waves) {
  Recipe recipe = module_recipe(hardware, rtl, module, waves);
  // A user's policy may delay its assignments, as many designers do.
  if (!hardware.system.policy.source.empty() &&
      recipe.files.contains(std::string(gen::PolicyModule::kFile))) {
    recipe.verilator_arguments.emplace_back("--no-timing");
  }
  return recipe;
}

}  // namespace

void load_modules(Compiled& compiled, gen::Files rtl, const ModelOptions& options) {
  const gen::System& system = compiled.hardware.system;
  if (options.mutate) options.mutate(rtl);

  std::vector<Recipe> recipes{runtime_recipe()};
  if (options.waves != Waves::None) recipes.push_back(tracer_recipe());
  if (options.waves == Waves::Fst) recipes.push_back(fst_recipe());
  const std::size_t first_module = recipes.size();
  for (const gen::Interface& module : compiled.interfaces) {
    recipes.push_back(system.rtl ? user_recipe(system, rtl, module, options.waves)
                                 : generated_recipe(compiled.hardware, rtl, module, options.waves));
    recipes.back().about = describe_part(system, module);
    if (options.waves != Waves::None) recipes.back().about += ", for waveforms";
  }

  const auto check_inputs = [&] { check_policy(system, options.interrupt); };
  const std::vector<const void*> entries = load_parts(recipes, options, check_inputs);
  compiled.runtime = static_cast<const abi::Runtime*>(entries[0]);
  if (options.waves != Waves::None) compiled.tracer = static_cast<const abi::Tracer*>(entries[1]);
  if (options.waves == Waves::Fst) compiled.fst = static_cast<const abi::FstLibrary*>(entries[2]);
  for (std::size_t index = first_module; index < entries.size(); ++index) {
    compiled.modules.push_back(static_cast<const abi::Module*>(entries[index]));
  }
}

}  // namespace atomesh::sim
