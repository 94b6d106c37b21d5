#include "flows/mutate/mutable_model.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"
#include "tb/wrong.hpp"

namespace atomesh::flows::mutate {
namespace {

// ---------------------------------------------------------------- The hook in the RTL

constexpr std::string_view kHookImport =
    R"(  import "DPI-C" pure function longint atomesh_changed_row(
      int which, int row, int state, int event_code, int predicates);
  longint changed;
)";

constexpr std::string_view kHookCall =
    R"(      changed = atomesh_changed_row({table}, 32'(row_o), 32'(state_i), 32'(event_i),
                                    32'({{{predicates}}}));
      if (changed >= 0) {{row_o, possible, stall_o, {actions}, next_state_o}} = changed;
)";

void insert_after(std::string& decoder, std::string_view place, std::string_view text) {
  const std::size_t found = decoder.find(place);
  if (found == std::string::npos) {
    throw std::logic_error(fmt::format("a table's Verilog has no `{}`", place));
  }
  decoder.insert(found + place.size(), text);
}

void hook_table(const gen::Table& table, unsigned which, gen::Files& rtl) {
  std::vector<std::string> predicates;
  for (const gen::Predicate& predicate : table.symbols().predicates) {
    predicates.push_back(fmt::format("{}_i", predicate.name));
  }
  const std::string actions = fmt::format("{}_o", fmt::join(table.symbols().resources(), "_o, "));
  std::string& decoder = rtl.at(fmt::format("atomesh_{}_table.v", table.name()));
  insert_after(decoder, "  reg possible;\n", kHookImport);
  insert_after(decoder, "    possible = 1'b1;\n", "    changed = -1;\n");
  insert_after(decoder, "        default: possible = 1'b0;\n      endcase\n",
               fmt::format(kHookCall, fmt::arg("table", which), fmt::arg("actions", actions),
                           fmt::arg("predicates", fmt::join(predicates, ", "))));
}

sim::ModelOptions with_hooks(sim::ModelOptions options, const gen::Protocol& protocol) {
  options.mutate = [&protocol, also = options.mutate](gen::Files& rtl) {
    hook_tables(protocol, rtl);
    if (also) also(rtl);
  };
  return options;
}

// ---------------------------------------------------------------- What the hook is told

/// A RowChange in the table's codes.
struct CodedChange {
  unsigned table = 0;
  unsigned row = 0;
  std::vector<unsigned> states;  ///< Any, if it is empty; as for `events`.
  std::vector<unsigned> events;
  unsigned tested = 0;  ///< One bit for each predicate, as for `predicates`.
  unsigned predicates = 0;
  std::optional<unsigned> next;
  std::uint64_t outputs = 0;  ///< As kHookCall takes them, but for the next state.

  [[nodiscard]] bool applies_to(const Lookup& lookup) const {
    const auto allows = [](const std::vector<unsigned>& codes, unsigned code) {
      return codes.empty() || std::ranges::count(codes, code) > 0;
    };
    return lookup.row == row && lookup.table == table && allows(states, lookup.state) &&
           allows(events, lookup.event) && (lookup.predicates & tested) == predicates;
  }
};

struct {
  std::vector<CodedChange> changes;
  Lookups* lookups = nullptr;
} running;

std::optional<unsigned> row_index(const gen::Table& table, std::string_view name) {
  const auto found = std::ranges::find(table.rows(), name, &gen::Row::name);
  if (found == table.rows().end()) return std::nullopt;
  return static_cast<unsigned>(found - table.rows().begin());
}

std::uint64_t outputs_of(const gen::Table& table, const gen::Row& row, unsigned reported_row) {
  std::uint64_t outputs =
      reported_row << 2 | (row.impossible.empty() ? 2 : 0) | (row.stall ? 1 : 0);
  for (const std::string_view resource : table.symbols().resources()) {
    const gen::Encoding codes = gen::action_encoding(table, resource);
    const auto action = std::ranges::find(row.then, resource, &gen::Action::resource);
    outputs = outputs << codes.width | codes.code(action == row.then.end() ? "None" : action->name);
  }
  return outputs << gen::state_encoding(table).width;
}

CodedChange coded(const gen::Protocol& protocol, const RowChange& change) {
  const auto& [name, row] = change;
  const bool in_l1 = name.starts_with("l1.");
  const gen::Table& table = in_l1 ? protocol.l1 : protocol.dir;
  const std::optional<unsigned> index = row_index(table, name.substr(name.find('.') + 1));
  if (!index) throw std::logic_error("there is no row " + name);

  CodedChange codes{.table = in_l1 ? 0U : 1U,
                    .row = *index,
                    .outputs = outputs_of(table, row, row_index(table, row.name).value_or(*index))};
  const gen::Encoding states = gen::state_encoding(table);
  const gen::Encoding events = gen::event_encoding(table);
  if (row.next) codes.next = states.code(row.next->name);
  for (const gen::State& state : row.in) codes.states.push_back(states.code(state.name));
  for (const gen::Event& event : row.on) codes.events.push_back(events.code(event.name));
  const std::vector<gen::Predicate>& predicates = table.symbols().predicates;
  for (const auto& [predicate, value] : row.when.literals) {
    const unsigned bit =
        1U << (std::find(predicates.rbegin(), predicates.rend(), predicate) - predicates.rbegin());
    codes.tested |= bit;
    if (value) codes.predicates |= bit;
  }
  return codes;
}

}  // namespace

RowChanges changes_of(const gen::TableMutant& mutant) {
  RowChanges changes;
  for (gen::Row& instead : mutant.differences()) {
    changes.push_back({fmt::format("{}.{}", mutant.table, mutant.row.name), std::move(instead)});
  }
  return changes;
}

void hook_tables(const gen::Protocol& protocol, gen::Files& rtl) {
  hook_table(protocol.l1, 0, rtl);
  hook_table(protocol.dir, 1, rtl);
}

MutableModel::MutableModel(const gen::System& system, const sim::ModelOptions& options)
    : protocol_(gen::protocol_of(system)), model_(system, with_hooks(options, protocol_)) {}

tb::Outcome MutableModel::run(const sim::RunOptions& options, const RowChanges& changes,
                              Lookups* lookups) const {
  running = {};
  for (const RowChange& change : changes) running.changes.push_back(coded(protocol_, change));
  try {
    const auto simulation =
        model_.start({.seed = options.seed, .stall_percent = sim::stall_percent(options)});
    running.lookups = lookups;  // Before reset, a table's inputs are junk.
    return sim::run(options, *simulation).outcome;
  } catch (const tb::Wrong& during_reset) {
    return {.verdict = tb::Verdict::Wrong, .message = during_reset.what()};
  } catch (const std::invalid_argument& refusal) {  // The driver's guard of the logs
    return {.verdict = tb::Verdict::Wrong, .message = refusal.what()};
  }
}

std::uint64_t MutableModel::hits(const RowChanges& changes, const Lookups& lookups) const {
  std::uint64_t sum = 0;
  for (const RowChange& change : changes) {
    const CodedChange codes = coded(protocol_, change);
    for (const auto& [lookup, count] : lookups) sum += codes.applies_to(lookup) ? count : 0;
  }
  return sum;
}

/// The hook's import, which the model finds in this program.
extern "C" std::int64_t atomesh_changed_row(unsigned table, unsigned row, unsigned state,
                                            unsigned event, unsigned predicates) {
  const Lookup lookup{table, row, state, event, predicates};
  if (running.lookups != nullptr) ++(*running.lookups)[lookup];
  for (const CodedChange& change : running.changes) {
    if (!change.applies_to(lookup)) continue;
    return static_cast<std::int64_t>(change.outputs | change.next.value_or(state));
  }
  return -1;
}

}  // namespace atomesh::flows::mutate
