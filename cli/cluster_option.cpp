#include "cli/cluster_option.hpp"

#include "gen/emit/cluster.hpp"

namespace atomesh::cli {

Parameter cpu_parameter(const std::string& help, bool required) {
  return {.name = "--cpu",
          .value = "NAME",
          .help = "vexriscv: " + help,
          .choices = {"vexriscv"},
          .required = required};
}

gen::System cluster_system(const Arguments& arguments) {
  return gen::cluster_system([&](const gen::Toml& base) { return arguments.system(base); });
}

}  // namespace atomesh::cli
