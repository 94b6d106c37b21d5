#include "gen/emit/decoder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"

namespace atomesh::gen {
namespace {

std::string symbol_macro(const Table& table, std::string_view group, std::string_view symbol) {
  return "`" + macro_name(fmt::format("{}_{}", table.name(), group), symbol);
}

std::string decoder_ports(const Table& table) {
  std::vector<Port> ports{{"clk_i"},
                          {"rst_i"},
                          {"valid_i"},
                          {"state_i", state_encoding(table).width},
                          {"event_i", event_encoding(table).width}};
  for (const Predicate& predicate : table.symbols().predicates)
    ports.push_back({fmt::format("{}_i", predicate.name)});
  ports.insert(
      ports.end(),
      {{"row_o", Widths::kRow}, {"stall_o"}, {"next_state_o", state_encoding(table).width}});
  for (const auto resource : table.symbols().resources()) {
    ports.push_back({fmt::format("{}_o", resource), action_encoding(table, resource).width});
  }
  std::vector<std::string> lines = port_declarations(ports);
  for (std::string& line : lines) {
    if (line.ends_with("_o")) line.replace(line.find("wire"), 4, "reg ");
  }
  return fmt::format("{}", fmt::join(lines, ",\n"));
}

std::string row_condition(const Table& table, const Row& row) {
  std::vector<std::string> states;
  for (const State& state : row.in) states.push_back(fmt::format("in_{}", state.name));
  std::string text = fmt::format("{}", fmt::join(states, " || "));
  if (row.in.size() == table.domain().states.size())
    text = "";
  else if (states.size() > 1 && !row.when.literals.empty())
    text = "(" + text + ")";
  for (const auto& [predicate, value] : row.when.literals) {
    text += fmt::format("{}{}{}_i", text.empty() ? "" : " && ", value ? "" : "!", predicate.name);
  }
  return text.empty() ? "1'b1" : text;
}

std::string row_branch(const Table& table, std::size_t index) {
  const Row& row = table.rows()[index];
  // Verilator would take a comment that starts with some users' names for a directive.
  std::string text = fmt::format("if ({}) begin  // row {}\n", row_condition(table, row), row.name);
  const auto set = [&](std::string_view signal, const std::string& value) {
    text += fmt::format("            {} = {};\n", signal, value);
  };
  set("row_o", fmt::format("{}'d{}", Widths::kRow, index));
  if (row.stall) set("stall_o", "1'b1");
  if (!row.impossible.empty()) set("possible", "1'b0");
  for (const Action& action : row.then) {
    set(fmt::format("{}_o", action.resource), symbol_macro(table, action.resource, action.name));
  }
  if (row.next) set("next_state_o", symbol_macro(table, "state", row.next->name));
  return text + "          end";
}

std::string event_cases(const Table& table) {
  std::string text;
  for (const Event& event : table.domain().events) {
    std::vector<std::string> branches;
    for (std::size_t index = 0; index < table.rows().size(); ++index) {
      const auto& on = table.rows()[index].on;
      if (std::find(on.begin(), on.end(), event) != on.end()) {
        branches.push_back(row_branch(table, index));
      }
    }
    text += fmt::format("        {}:\n          {} else possible = 1'b0;\n\n",
                        symbol_macro(table, "event", event.name), fmt::join(branches, " else "));
  }
  return text;
}

std::string impossible_cases(const Table& table) {
  std::string text;
  for (std::size_t index = 0; index < table.rows().size(); ++index) {
    const Row& row = table.rows()[index];
    if (row.impossible.empty()) continue;
    text += fmt::format("        {}'d{}: `ATOMESH_FAIL(\"row {} is impossible: {}\")\n",
                        Widths::kRow, index, row.name, row.impossible);
  }
  return text;
}

/// Sinks the predicates that no row tests, if there are any.
std::string unused_predicates(const Table& table) {
  std::vector<Predicate> predicates = table.symbols().predicates;
  for (const Row& row : table.rows()) {
    for (const auto& literal : row.when.literals) std::erase(predicates, literal.predicate);
  }
  if (predicates.empty()) return "";
  std::vector<std::string> ports;
  ports.reserve(predicates.size());
  for (const Predicate& predicate : predicates)
    ports.push_back(fmt::format("{}_i", predicate.name));
  return fmt::format("  wire unused_predicates = ^{{{}}};\n", fmt::join(ports, ", "));
}

constexpr std::string_view kDecoderText = R"(module atomesh_{name}_table (
{ports}
);
{wires}
  reg possible;

  always @* begin
    row_o = {{{row_width}{{1'b1}}}};
    stall_o = 1'b0;
    possible = 1'b1;
    next_state_o = state_i;
{defaults}
    if (valid_i) begin
      case (event_i)
{cases}        default: possible = 1'b0;
      endcase
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_i === 1'b0 && !possible) begin
      case (row_o)
{impossible}        default: `ATOMESH_FAIL("no row matches")
      endcase
    end
  end
`endif
endmodule
)";

}  // namespace

std::string emit_decoder(const Table& table) {
  std::string wires;
  for (const State& state : table.domain().states) {
    wires += fmt::format("  wire in_{} = state_i == {};\n", state.name,
                         symbol_macro(table, "state", state.name));
  }
  std::string defaults;
  for (const auto resource : table.symbols().resources()) {
    defaults += fmt::format("    {}_o = {};\n", resource, symbol_macro(table, resource, "None"));
  }
  return source_file(
      fmt::format("// The `{}` table: exactly one row matches each state, event and value of the "
                  "predicates.\n// README.md has the same rows as a table.\n",
                  table.name()),
      fmt::format(
          kDecoderText, fmt::arg("name", table.name()), fmt::arg("ports", decoder_ports(table)),
          fmt::arg("wires", wires + unused_predicates(table)), fmt::arg("row_width", Widths::kRow),
          fmt::arg("defaults", defaults), fmt::arg("cases", event_cases(table)),
          fmt::arg("impossible", impossible_cases(table))));
}

}  // namespace atomesh::gen
