#include "sim/model/compile/user_recipe.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <regex>
#include <sstream>
#include <stdexcept>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "gen/config/policy.hpp"
#include "gen/config/user_rtl.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/memory_init.hpp"
#include "gen/emit/parameters.hpp"
#include "gen/hardware/top_ports.hpp"

namespace atomesh::sim {
namespace {

constexpr const char* kBankRam = "atomesh_bank_ram";
constexpr const char* kBankRamFile = "bank_ram.sv";
constexpr std::size_t kMostErrors = 10;

std::string rtl_name(const gen::System& system, std::string_view file) {
  return gen::with_prefix(fmt::format("rtl/{}", file), system.prefix);
}

/// Stops elaboration unless the top has the sizes from which the harness makes its stimulus.
std::string size_checks(const gen::System& system, const std::string& top) {
  std::vector<std::string> parameters;
  std::vector<std::string> connections;
  std::string checks;
  for (const gen::InstanceParameter& size : gen::instance_parameters(system)) {
    if (!size.in_use || size.key.empty()) continue;
    parameters.push_back(fmt::format("parameter {} = 0", size.name));
    connections.push_back(fmt::format(".{0}({0})", size.name));
    checks += fmt::format(
        "  if ({0} != {1}) $error(\"{0} is %0d, and not {1}; give a new size as a plain number in "
        "the header's list of parameters, or generate the design with --{2}\", {0});\n",
        size.name, size.value, size.key);
  }
  return fmt::format(
      "/*verilator tracing_off*/\nmodule harness_sizes #({});\n{}endmodule\n"
      "bind {} harness_sizes #({}) u_harness_sizes ();\n",
      fmt::join(parameters, ", "), checks, top, fmt::join(connections, ", "));
}

void require_top(const gen::System& system) {
  const std::string top = gen::with_prefix(std::string(gen::kTopModule), system.prefix);
  const std::array<std::string_view, 2> declaration{"module", top};
  for (const auto& [name, file] : system.rtl->files) {
    const std::vector<std::string_view> tokens = gen::verilog_tokens(file.text);
    if (std::search(tokens.begin(), tokens.end(), declaration.begin(), declaration.end()) !=
        tokens.end())
      return;
  }
  throw std::invalid_argument(fmt::format("{}/{}: no file in this list has the module {}",
                                          system.rtl->folder, gen::UserRtl::kList, top));
}

/// Renames the design's RAM, and puts one in its place that the simulator can load.
void replace_bank_ram(const gen::System& system, Recipe& recipe) {
  const std::string module = gen::with_prefix(kBankRam, system.prefix);
  bool is_used = false;
  for (const auto& [name, file] : system.rtl->files) {
    const std::vector<std::string_view> tokens = gen::verilog_tokens(file.text);
    for (std::size_t at = tokens.size(); at-- > 1;) {
      if (tokens[at] != module) continue;
      const bool declares = tokens[at - 1] == "module" || tokens[at - 1] == "endmodule";
      is_used = is_used || !declares;
      const auto offset = static_cast<std::size_t>(tokens[at].data() - file.text.data());
      if (declares) recipe.files.at(name).insert(offset + module.size(), "_as_edited");
    }
  }
  if (!is_used && !system.uses_axi()) {
    throw std::invalid_argument(fmt::format(
        "{}: no bank uses {}, through which the simulator loads memory; keep that module's name "
        "and ports, and put your own RAM inside it",
        system.rtl->folder, module));
  }
  std::string text = glue_text(has_edited_ram(system) ? "loaded_ram.sv" : "sparse_store.sv");
  for (const char* name : {kBankRam, "atomesh_defs.vh", "ATOMESH_ASSERT"})
    boost::replace_all(text, name, gen::with_prefix(name, system.prefix));
  recipe.files[kBankRamFile] = text;
}

/// What Verilator says of the wrapper, as a fault of the module in it. Empty if it is none.
std::string interface_fault(const std::string& kind, const std::string& message) {
  static const std::regex width_pattern(
      R"(port connection '(\w+)' expects (\d+) bits.* (\d+) bits)");
  static const std::regex quoted_pattern(R"('(\w+)')");
  std::smatch found;
  if (kind == "USERERROR") return message;
  if (std::regex_search(message, found, width_pattern))
    return found.format("port $1 has $2 bits, and the simulator needs $3");
  if (!std::regex_search(message, found, quoted_pattern)) return "";
  if (kind == "PINNOTFOUND") return found.format("there is no $1, which the simulator connects");
  if (kind != "PINMISSING" || found.str(1).ends_with("_o")) return "";
  return found.format(
      "the simulator has no value for the new port $1; tie an input off inside, and end the name "
      "of an output in _o");
}

/// Throws the errors in Verilator's log as bad input. Lint warnings do not count.
void refuse_errors(const gen::UserRtl& rtl, const std::string& top, const std::string& ram,
                   const std::string& log) {
  static const std::regex message_pattern(R"(%(Error|Warning)-?(\w*): (([^:]+):\d+):\d+: (.*))");
  std::vector<std::string> errors;
  std::istringstream lines(log);
  std::smatch found;
  for (std::string line; errors.size() < kMostErrors && std::getline(lines, line);) {
    if (!std::regex_match(line, found, message_pattern) || found.str(5).starts_with("This may be"))
      continue;
    const std::string message = found[5];
    const bool is_error = found[1] == "Error" || found[2] == "USERERROR";
    const std::string& module = found[4] == "model.v" ? top : ram;
    std::string error = is_error ? rtl.placed(found.format("$3: $5")) : "";
    if (found[4] == "model.v" || found[4] == kBankRamFile) {
      error = interface_fault(found[2], message);
      if (error.empty() && is_error)
        error = message + "; keep its ports and parameters as generated";
      if (!error.empty()) error = fmt::format("{}: in {}, {}", rtl.folder, module, error);
    }
    if (!error.empty() && std::ranges::count(errors, error) == 0) errors.push_back(error);
  }
  if (!errors.empty()) throw std::invalid_argument(fmt::to_string(fmt::join(errors, "\n")));
}

}  // namespace

bool has_edited_ram(const gen::System& system) {
  constexpr std::array kFiles{"atomesh_ram.v", "atomesh_ram_init.v", "atomesh_bank_ram.v",
                              "atomesh_bank_sram.v", "atomesh_bank_unit.v"};
  return system.rtl && std::ranges::any_of(kFiles, [&](const char* file) {
           return system.rtl->differs_in(rtl_name(system, file));
         });
}

Recipe user_recipe(const gen::System& system, const gen::Files& extra, gen::Interface module,
                   Waves waves) {
  const gen::UserRtl& rtl = *system.rtl;
  require_top(system);
  if (const std::string image = rtl_name(system, gen::kImageFile); rtl.edited.contains(image)) {
    throw std::invalid_argument(fmt::format(
        "{} was edited, but the simulator loads the image itself; undo that, and give yours with "
        "--memory-init",
        rtl.files.at(image).path));
  }
  const bool is_top = module.module == gen::kTopModule;
  module.module = gen::with_prefix(module.module, system.prefix);
  Recipe recipe = wrapper_recipe(module, waves);
  std::string& wrapper = recipe.files.at("model.v");
  boost::replace_first(wrapper, "module model",
                       "/*verilator lint_on WIDTH*/ /*verilator lint_on PINMISSING*/\n"
                       "module harness_model");
  if (is_top) wrapper += size_checks(system, module.module);

  for (const auto& [name, file] : rtl.files) recipe.files[name] = file.text;
  replace_bank_ram(system, recipe);
  for (const auto& [data_name, data] : rtl.files) {
    if (!data.is_data) continue;
    const std::string original = fmt::format("{:?}", std::filesystem::absolute(data.path).string());
    for (auto& [name, text] : recipe.files)
      boost::replace_all(text, fmt::format("\"{}\"", data_name), original);
  }

  const bool has_cpus = !extra.empty() && rtl.lists.contains(gen::UserRtl::kClusterList);
  std::vector<std::string> arguments =
      rtl.lists.at(has_cpus ? gen::UserRtl::kClusterList : gen::UserRtl::kList);
  for (const auto& [name, text] : extra) {
    recipe.files[name] = text;
    arguments.push_back(name);
  }
  // Of two modules with one name, Verilator would take the first: the generated one.
  arguments.insert(arguments.end(), {kBankRamFile, "--top-module", "harness_model", "-Irtl",
                                     gen::with_prefix("-DATOMESH_HARNESS", system.prefix),
                                     "--no-timing", "--assert", "-Werror-MODDUP"});
  recipe.verilator_arguments.insert(recipe.verilator_arguments.begin(), arguments.begin(),
                                    arguments.end());
  std::erase(recipe.verilator_arguments, "-Wno-lint");  // It would hide changed ports.
  recipe.review = [rtl = system.rtl, top = module.module,
                   ram = gen::with_prefix(kBankRam, system.prefix)](const std::string& log) {
    refuse_errors(*rtl, top, ram, log);
  };
  return recipe;
}

}  // namespace atomesh::sim
