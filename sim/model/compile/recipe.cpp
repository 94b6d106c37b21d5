#include "sim/model/compile/recipe.hpp"

#include <map>

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"
#include "gen/hardware/top_ports.hpp"
#include "sim/model/compile/unit_sources.hpp"

namespace atomesh::sim {

/// The files of sim/model/glue/, which the build compiles in.
const std::map<std::string_view, std::string_view>& glue_files();

namespace {

// Each change of tick_i is a whole clock pulse, which halves the evaluations that a cycle takes.
// What depends on an input is evaluated twice a cycle, so a unit's identity is read only once.
// Without the `if`, Verilator would put the input back in the register's place.
constexpr std::string_view kWrapper = R"(/*verilator tracing_off*/
module model (
{}
);
  reg ticked_q = 1'b0;
  wire clk_i = tick_i != ticked_q;
  always @(posedge clk_i) ticked_q <= tick_i;

  reg [31:0] identity;
  initial if (rst_i) identity = identity_i;

  /*verilator tracing_on*/
{}endmodule
)";

std::string clock_wrapper(const gen::Interface& module) {
  std::vector<gen::Port> ports{{"tick_i"}, {"rst_i"}, {"identity_i", 32}};
  std::vector<gen::Connection> connections;
  for (const gen::Port& port : module.ports) {
    ports.push_back(port);
    connections.push_back({port.name, port.name});
  }
  if (module.ports.front().is_input()) connections.front() = {module.ports[0].name, "identity"};
  return fmt::format(kWrapper, fmt::join(gen::port_declarations(ports), ",\n"),
                     gen::instance(module.module, module.parameters, module.module, connections));
}

std::string module_glue(const gen::Interface& module, Waves waves) {
  std::string text = "#define ATOMESH_PORTS(X) X(rst_i)";
  for (const gen::Port& port : module.ports) text += fmt::format(" X({})", port.name);
  text += '\n';
  if (waves != Waves::None) text += "#define ATOMESH_TRACED\n";
  return text + glue_text("module.cc");
}

Recipe library_recipe(std::string about, const std::string& source) {
  return {.about = std::move(about),
          .files = {{"abi.hpp", glue_text("abi.hpp")}, {source, glue_text(source)}},
          .sources = {source}};
}

}  // namespace

std::string glue_text(std::string_view name) { return std::string(glue_files().at(name)); }

Recipe runtime_recipe() { return library_recipe("Verilator's run-time library", "runtime.cc"); }

Recipe tracer_recipe() { return library_recipe("Verilator's tracer", "vcd_tracer.cc"); }

Recipe fst_recipe() {
  Recipe recipe = library_recipe("Verilator's writer of .fst files", "fst_library.cc");
  recipe.compresses = true;
  return recipe;
}

Recipe wrapper_recipe(const gen::Interface& module, Waves waves) {
  Recipe recipe{.about = module.module,
                .verilator_arguments = {"--cc",       "model.v",
                                        "--prefix",   "Vmodel",
                                        "--Mdir",     ".",
                                        "-O3",        "-DATOMESH_HARNESS",
                                        "-Wno-fatal", "-Wno-lint",
                                        "-Wno-style", "--x-assign",
                                        "unique",     "--x-initial",
                                        "unique",     "--timescale",
                                        "1ns/1ns",    "--output-split",
                                        "20000",      "--output-split-cfuncs",
                                        "5000"},
                .sources = {"module.cc"}};
  if (waves != Waves::None) {
    recipe.verilator_arguments.insert(recipe.verilator_arguments.end(),
                                      {"--trace", "--no-trace-params"});
  }
  recipe.files["model.v"] = clock_wrapper(module);
  recipe.files["module.cc"] = module_glue(module, waves);
  recipe.files["abi.hpp"] = glue_text("abi.hpp");
  return recipe;
}

Recipe module_recipe(const gen::Hardware& hardware, const gen::Files& rtl,
                     const gen::Interface& module, Waves waves) {
  gen::Files simulated = rtl;
  simulated["atomesh_bank_ram.v"] = glue_text("sparse_store.sv");

  Recipe recipe = wrapper_recipe(module, waves);
  recipe.files.merge(module.module == gen::kTopModule
                         ? sources_of(simulated, module.module)
                         : unit_sources(hardware, std::move(simulated), module.module));
  return recipe;
}

}  // namespace atomesh::sim
