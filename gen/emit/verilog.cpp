#include "gen/emit/verilog.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

namespace atomesh::gen {

std::string macro_name(std::string_view group, std::string_view name) {
  const std::string words = group.empty() ? std::string(name) : fmt::format("{}_{}", group, name);
  std::string macro = "ATOMESH_";
  bool after_small = false;
  for (const char letter : words) {
    const auto code = static_cast<unsigned char>(letter);
    if (after_small && std::isupper(code) != 0) macro += '_';
    macro += std::isalnum(code) != 0 ? static_cast<char>(std::toupper(code)) : '_';
    after_small = std::islower(code) != 0;
  }
  return macro;
}

std::string range_of(unsigned width) { return width == 1 ? "" : fmt::format("[{}:0] ", width - 1); }

std::vector<std::string> port_declarations(const std::vector<Port>& ports) {
  std::size_t column = 0;
  for (const Port& port : ports) column = std::max(column, range_of(port.width).size());
  std::vector<std::string> lines;
  lines.reserve(ports.size());
  for (const Port& port : ports) {
    lines.push_back(fmt::format("    {} wire {:>{}}{}", port.is_input() ? "input " : "output",
                                range_of(port.width), column, port.name));
  }
  return lines;
}

std::string instance(std::string_view module, const std::vector<Parameter>& parameters,
                     std::string_view name, const std::vector<Connection>& connections) {
  std::string text = fmt::format("  {} ", module);
  if (!parameters.empty()) {
    std::vector<std::string> settings;
    settings.reserve(parameters.size());
    for (const auto& [key, value] : parameters)
      settings.push_back(fmt::format(".{}({})", key, value));
    text += fmt::format("#({}) ", fmt::join(settings, ", "));
  }
  std::size_t column = std::string_view("clk_i").size();
  for (const Connection& connection : connections)
    column = std::max(column, connection.port.size());
  const auto line = [&](std::string_view port, std::string_view signal) {
    text.append("\n      .").append(port).append(column - port.size(), ' ');
    text.append("(").append(signal).append("),");
  };
  text.append(name).append(" (");
  line("clk_i", "clk_i");
  line("rst_i", "rst_i");
  for (const auto& [port, signal] : connections) line(port, signal);
  text.pop_back();
  return text + "\n  );\n";
}

std::string source_file(std::string_view comment, std::string_view body) {
  return fmt::format(
      "{}`include \"atomesh_defs.vh\"\n`default_nettype none\n\n{}\n`default_nettype wire\n",
      comment, body);
}

}  // namespace atomesh::gen
