#include "gen/emit/markdown.hpp"

#include <functional>
#include <map>
#include <set>

#include <fmt/format.h>

namespace atomesh::gen {
namespace {

template <typename T, typename Spell>
std::string comma_list(const std::vector<T>& items, Spell spell) {
  std::string text;
  for (const T& item : items) text += fmt::format("{}{}", text.empty() ? "" : ", ", spell(item));
  return text;
}

std::string row_effect(const Row& row) {
  if (row.stall) return "*stall*";
  if (!row.impossible.empty()) return fmt::format("*impossible:* {}", row.impossible);
  return comma_list(row.then, std::mem_fn(&Action::spelled));
}

}  // namespace

std::string markdown_codes(const Encoding& encoding) {
  std::string text = fmt::format("| code | {} | meaning |\n|--:|---|---|\n", encoding.name);
  for (const auto& [name, code, meaning] : encoding.values) {
    text += fmt::format("| {} | `{}` | {} |\n", code, name, meaning);
  }
  return text;
}

std::string markdown_rows(const Table& table) {
  const auto named = [](const auto& symbol) { return symbol.name; };
  const auto literal = [](const Guard::Literal& it) {
    return fmt::format("{}{}", it.value ? "" : "!", it.predicate.name);
  };
  std::string text = "| # | row | in | on | when | then | next |\n|--:|---|---|---|---|---|---|\n";
  for (std::size_t index = 0; index < table.rows().size(); ++index) {
    const Row& row = table.rows()[index];
    text += fmt::format("| {} | `{}` | {} | {} | {} | {} | {} |\n", index, row.name,
                        comma_list(row.in, named), comma_list(row.on, named),
                        comma_list(row.when.literals, literal), row_effect(row),
                        row.next ? row.next->name : "");
  }
  return text;
}

std::string markdown_diagram(const Table& table) {
  std::map<std::pair<std::string_view, std::string_view>, std::set<std::string_view>> edges;
  for (const Row& row : table.rows()) {
    for (const State& state : row.in) {
      if (!row.next || *row.next == state) continue;
      for (const Event& event : row.on) edges[{state.name, row.next->name}].insert(event.name);
    }
  }
  std::string text = "```mermaid\nstateDiagram-v2\n  direction LR\n";
  for (const auto& [ends, events] : edges) {
    text += fmt::format("  {} --> {}: {}\n", ends.first, ends.second, fmt::join(events, ", "));
  }
  return text + "```\n";
}

std::string markdown_symbols(const Table& table) {
  std::set<std::string> used;
  for (const Row& row : table.rows()) {
    for (const auto& literal : row.when.literals) used.emplace(literal.predicate.name);
    for (const Action& action : row.then) used.insert(action.spelled());
  }
  std::string text = "| kind | symbol | meaning |\n|---|---|---|\n";
  const auto line = [&](std::string_view kind, std::string_view symbol, std::string_view meaning) {
    text += fmt::format("| {} | {} | {} |\n", kind, symbol, meaning);
  };
  for (const State& state : table.domain().states) line("state", state.name, state.meaning);
  for (const Event& event : table.domain().events) line("event", event.name, event.meaning);
  for (const Predicate& predicate : table.symbols().predicates) {
    if (used.contains(std::string(predicate.name)))
      line("predicate", predicate.name, predicate.meaning);
  }
  for (const Action& action : table.symbols().actions) {
    if (used.contains(action.spelled())) line("action", action.spelled(), action.meaning);
  }
  return text;
}

}  // namespace atomesh::gen
