// The Verilog and the generator have the same arithmetic: for defaults, for limits and for sizes.
#include "gen/emit/parameters.hpp"

#include <map>
#include <optional>
#include <sstream>

#include <fmt/format.h>

#include "gen/config/settings.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/templates.hpp"
#include "tests/properties/property.hpp"
#include "tests/properties/systems.hpp"
#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

/// Values by the Verilog expression that must have them.
using Sizes = std::map<std::string, std::uint64_t>;

Sizes sizes_in_the_generator(const gen::System& system) {
  const gen::Hardware hardware(system);
  const gen::AddressMap& map = hardware.map;
  Sizes sizes{{"END_WORDS", map.end() / 4},
              {"4 * LOG_LINES * LINE_WORDS", map.log_stride()},
              {"SHARED_LINES", map.shared_lines_per_bank()},
              {"BANK_LINE_W", hardware.widths.bank_line},
              {"SET_BITS", hardware.widths.set_bits},
              {"ENTRY_WORDS", map.entry_words()},
              {"DIRECTORY_START_KIB", map.directory_start(0) / 1024},
              {"DIRECTORY_KIB", map.directory_stride() / 1024},
              {"DRAM_KIB", map.end_of_dram() / 1024},
              {"`ATOMESH_L1_REPORT_W", hardware.l1_report.width()},
              {"`ATOMESH_BANK_REPORT_W", hardware.bank_report.width()},
              {"`ATOMESH_MEMORY_REPORT_W", hardware.memory_report.width()}};
  if (system.has_regions()) {
    const gen::Regions regions(system);
    sizes["DATA_LINE"] = regions.data / system.line_bytes();
    sizes["HEAP_LINE"] = regions.heap / system.line_bytes();
    sizes["STACKS_LINE"] = regions.stacks / system.line_bytes();
  }
  for (const auto& size : gen::sizes_with_macros(hardware)) sizes.emplace(size.name, size.value);
  return sizes;
}

/// What Icarus makes of the same expressions, in an instance of this design with `overrides`.
/// Nothing if a limit stops its elaboration.
std::optional<Sizes> sizes_in_verilog(const gen::System& design, const Sizes& expressions,
                                      const std::vector<std::string>& overrides = {}) {
  std::string shown;
  for (const auto& size : expressions) shown += fmt::format("$display(\"%0d\", {});\n", size.first);
  TempFolder folder;
  folder.write("atomesh_defs.vh", gen::emit_header(gen::Hardware(design)));
  folder.write("atomesh_limit_rules.vh",
               std::string(gen::rtl_templates().at("atomesh_limit_rules.vh")));
  folder.write("sizes.v", fmt::format("{}module sizes #(`ATOMESH_CACHE_PARAMS);\n"
                                      "atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();\n"
                                      "initial begin\n{}end\nendmodule\n",
                                      gen::rtl_templates().at("atomesh_limits.v"), shown));
  std::vector<std::string> command{"iverilog", "-g2005", "-s", "sizes", "sizes.v"};
  for (const std::string& setting : overrides) command.push_back("-Psizes." + setting);
  const Finished compiled = run_process(command, folder.path());
  RC_LOG() << compiled.err;
  if (compiled.status != 0) {
    RC_ASSERT(compiled.err.find("_must_") != std::string::npos);
    return std::nullopt;
  }

  Sizes sizes = expressions;
  std::istringstream values(run_process({"vvp", "-n", "a.out"}, folder.path()).out);
  for (auto& size : sizes) RC_ASSERT(static_cast<bool>(values >> size.second));
  return sizes;
}

PROPERTY("Verilog works out the sizes that the generator does") {
  const gen::System system = any_system();
  const Sizes expected = sizes_in_the_generator(system);
  const std::optional<Sizes> sizes = sizes_in_verilog(system, expected);
  RC_ASSERT(sizes.has_value());
  RC_ASSERT(*sizes == expected);
}

/// The choice of units, with every size at its default.
Flags any_design() {
  Flags flags{{"protocol", any_text({"write-back", "write-through", "lazy", "herlihy-moss"})},
              {"commit", any_text({"token", "signature", "tid"})},
              {"placement", any_text({"interleaved", "regions"})},
              {"network", any_text({"mesh", "bus"})},
              {"memory", any_text({"sram", "axi"})},
              // Either of these two would adapt to the other, which a parameter cannot.
              {"backoff-base", "32"},
              {"backoff-max", "65536"}};
  if (one_in(2)) flags["icache-size"] = "1024";
  return flags;
}

PROPERTY("parameters are refused as their flags are, or else give the same sizes") {
  Flags flags = any_design();
  const gen::System design = gen::resolve({.flags = flags});

  std::vector<std::string> overrides;
  const auto set = [&](std::string_view name, std::uint64_t value) {
    overrides.push_back(fmt::format("{}={}", name, value));
    return std::to_string(value);
  };
  for (const auto& [name, key, value, rule, in_use] : gen::instance_parameters(design)) {
    // These would change the choice of units, or are refused for a bus whatever their value.
    if (key.empty() || (key == "icache-size" && !in_use)) continue;
    if (key == "mesh" || (key == "hop-cycles" && !in_use) || !one_in(8)) continue;
    const std::uint64_t least = key == "icache-size" ? 1 : 0;
    flags[std::string(key)] =
        set(name, one_in(2) ? between(least, std::min(4096ULL * value + 1, (1ULL << 31) - 1))
                            : std::max<std::uint64_t>(value << below(4) >> below(4), least));
  }
  if (!design.uses_bus() && one_in(4)) {
    const std::string width = set("MESH_W", between(0, 70));
    flags["mesh"] = width + "x" + set("MESH_H", between(0, 70));
  }
  RC_LOG() << fmt::format("{}\n", fmt::join(overrides, " "));

  std::optional<Sizes> expected;
  try {
    expected = sizes_in_the_generator(gen::resolve({.flags = flags}));
  } catch (const std::invalid_argument& refusal) {
    RC_LOG() << refusal.what() << '\n';
  }
  RC_CLASSIFY(expected.has_value(), "legal");
  const auto sizes = sizes_in_verilog(design, expected.value_or(Sizes{}), overrides);
  RC_ASSERT(sizes.has_value() == expected.has_value());
  if (expected) RC_ASSERT(*sizes == *expected);
}

}  // namespace
}  // namespace atomesh::test
