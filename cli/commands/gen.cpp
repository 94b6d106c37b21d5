// atomesh gen: writes a system's Verilog into a folder.
#include <fmt/core.h>

#include "cli/cluster_option.hpp"
#include "cli/command.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/readme.hpp"
#include "gen/output/output.hpp"

namespace atomesh::cli {
namespace {

constexpr const char* kOutputFolder = "-o,--output";

ExitCode generate_design(const Arguments& arguments) {
  const bool with_cpus = arguments.has("--cpu");
  const gen::System system = with_cpus ? cluster_system(arguments) : arguments.system();
  const std::filesystem::path folder = arguments.text(kOutputFolder);
  gen::write_design(folder, system,
                    with_cpus ? gen::generate_cluster(system) : gen::generate(system));
  if (arguments.has("--print-inputs")) {
    const auto print = [](const std::filesystem::path& file) {
      fmt::print("{}\n", absolute(file).lexically_normal().string());
    };
    if (const auto& file = arguments.config_file()) print(*file);
    for (const auto& [file, role] : gen::input_files(system)) print(file);
    return ExitCode::Done;
  }
  fmt::print("Generated {}_top in {}. Its ports and address map are in {}.\n", system.prefix,
             folder.string(), (folder / "README.md").string());
  if (system.uses_axi()) fmt::print("{}\n", gen::dram_demand(system));
  return ExitCode::Done;
}

const Registration kGenCommand(
    {.name = "gen",
     .summary = "Write a system's Verilog, with a file list and a testbench",
     .takes_system = true,
     .parameters = {{.name = kOutputFolder,
                     .value = "DIR",
                     .help = "The folder to write into. Files of your own there are left alone",
                     .required = true},
                    cpu_parameter("add the cluster, which has this CPU on each core port"),
                    {.name = "--print-inputs",
                     .help =
                         "Print only the files that were read, one a line, for a build system"}},
     .footer = R"(Examples:
  atomesh gen --preset fpga -o design
  atomesh gen --cores 8 --cache-size 4K --ways 2 -o design)",
     .run = generate_design});

}  // namespace
}  // namespace atomesh::cli
