#include "gen/emit/bench.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "gen/emit/header.hpp"
#include "gen/emit/memory_init.hpp"
#include "gen/emit/portable.hpp"
#include "gen/emit/templates.hpp"
#include "gen/emit/verilog.hpp"
#include "gen/hardware/encodings.hpp"
#include "gen/hardware/top_ports.hpp"

namespace atomesh::gen {
namespace {

/// A Verilog function from a code to its name in a history, which is 0 for a code that has none.
std::string name_function(const Encoding& encoding) {
  std::string cases;
  for (const auto& value : encoding.values) {
    cases += fmt::format("      `{}: {}_name = \"{}\";\n", macro_name(encoding.name, value.name),
                         encoding.name, value.name);
  }
  return fmt::format(R"(  function [8*16-1:0] {0}_name(input [{1}:0] code);
    case (code)
{2}      default: {0}_name = 0;
    endcase
  endfunction
)",
                     encoding.name, encoding.width - 1, cases);
}

/// A Python enum of the values whose names start with `start`, under the rest of their names.
std::string python_enum(std::string_view name, const Encoding& encoding,
                        std::string_view start = "") {
  std::string text = fmt::format("\n\nclass {}(IntEnum):\n", name);
  for (const auto& value : encoding.values) {
    if (!value.name.starts_with(start)) continue;
    const std::string macro = macro_name("", value.name.substr(start.size()));
    text += fmt::format("    {} = {}\n    \"\"\"{}\"\"\"\n", macro.substr(macro.find('_') + 1),
                        value.code, value.meaning);
  }
  return text;
}

std::string python_codes() {
  const Encodings& codes = encodings();
  return "\"\"\"The codes of the core port.\"\"\"\n\nfrom enum import IntEnum\n" +
         python_enum("Op", codes.op) + python_enum("AbortCause", codes.status, "abort:") +
         python_enum("ErrorCause", codes.status, "error:") + python_enum("Phase", codes.phase);
}

/// The port list of atomesh_named_top, and the connections of its atomesh_top.
Files named_port_lists(const System& system) {
  const std::vector<Port> of_each_core = core_port() + fetch_port(system);
  const auto name_for = [](unsigned core, const Port& port) {
    return fmt::format("core{}_{}", core, port.name);
  };

  std::vector<Port> ports;
  std::vector<std::string> connections;
  for (const Port& port : top_interface(system).ports) {
    if (std::ranges::count(of_each_core, port.name, &Port::name) == 0) {
      ports.push_back(port);
      connections.push_back(fmt::format("      .{0}({0})", port.name));
      continue;
    }
    std::vector<std::string> parts;
    for (unsigned core = system.cores; core-- > 0;) parts.push_back(name_for(core, port));
    connections.push_back(fmt::format("      .{}({{\n          {}\n      }})", port.name,
                                      fmt::join(parts, ",\n          ")));
  }
  for (unsigned core = 0; core < system.cores; ++core) {
    for (const Port& port : of_each_core) ports.push_back({name_for(core, port), port.width});
  }
  return {
      {"atomesh_named_ports.vh", fmt::format("{}\n", fmt::join(port_declarations(ports), ",\n"))},
      {"atomesh_named_connections.vh", fmt::format("{}\n", fmt::join(connections, ",\n"))}};
}

}  // namespace

Files bench_files(const System& system) {
  Files includes = named_port_lists(system);
  includes.emplace(kHeaderFile, "");
  includes.emplace("atomesh_monitor_image.vh", emit_image_words(system));
  includes.emplace("atomesh_monitor_names.vh",
                   name_function(encodings().op) + "\n" + name_function(encodings().status) + "\n");
  includes.insert(bench_templates().begin(), bench_templates().end());

  Files files{{"tb/atomesh_codes.py", python_codes()}};
  for (const auto& [name, text] : bench_templates()) {
    if (name.ends_with(".vh")) continue;
    files.emplace(fmt::format("tb/{}", name),
                  name.ends_with(".v") ? portable_source(text, includes) : std::string(text));
  }
  return files;
}

}  // namespace atomesh::gen
