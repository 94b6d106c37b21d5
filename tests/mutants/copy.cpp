#include "tests/mutants/copy.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <stdexcept>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"
#include "tb/wrong.hpp"
#include "tests/rig/machine.hpp"

namespace atomesh::test {
namespace {

// ---------------------------------------------------------------- What the running copy asks

/// A RowChange in the table's codes.
struct CodedChange {
  unsigned row = 0;
  unsigned states = ~0U;  ///< One bit for each code, as for `events`.
  unsigned events = ~0U;
  unsigned tested = 0;  ///< One bit for each predicate, as for `predicates`.
  unsigned predicates = 0;
  std::optional<unsigned> next;
  std::uint64_t outputs = 0;  ///< As kRowHook takes them, but for the next state.
};

struct Selection {
  int number = -1;
  std::array<std::vector<CodedChange>, 2> changes;  ///< Of the L1's table, and the directory's.
} selection;

constexpr std::string_view kEndOfDecoding = "      endcase\n    end\n  end\n\n`ifndef SYNTHESIS";

constexpr std::string_view kRowHook = R"(      endcase
      changed = atomesh_changed_row({table}, 32'(row_o), 32'(state_i), 32'(event_i),
                                    32'({{{predicates}}}));
      if (changed >= 0) {{row_o, possible, stall_o, {actions}, next_state_o}} = changed;
    end
  end

`ifndef SYNTHESIS)";

constexpr std::string_view kRowImport = R"(  reg possible;
  import "DPI-C" pure function longint atomesh_changed_row(int which, int row, int state,
                                                           int event_code, int predicates);
  longint changed;
)";

constexpr std::string_view kNumberImport =
    R"(  import "DPI-C" function int atomesh_selected_mutant();
  int mutant;
  initial mutant = atomesh_selected_mutant();
)";

std::optional<unsigned> row_index(const gen::Table& table, std::string_view name) {
  for (unsigned index = 0; index < table.rows().size(); ++index) {
    if (table.rows()[index].name == name) return index;
  }
  return std::nullopt;
}

std::uint64_t outputs_of(const gen::Table& table, const gen::Row& row, unsigned reported_row) {
  std::uint64_t outputs =
      reported_row << 2 | (row.impossible.empty() ? 2 : 0) | (row.stall ? 1 : 0);
  for (const std::string_view resource : table.symbols().resources()) {
    const gen::Encoding codes = gen::action_encoding(table, resource);
    std::string_view name = "None";
    for (const gen::Action& action : row.then) {
      if (action.resource == resource) name = action.name;
    }
    outputs = outputs << codes.width | codes.code(name);
  }
  return outputs << gen::state_encoding(table).width;
}

CodedChange coded(const gen::Table& table, unsigned index, const gen::Row& row) {
  CodedChange change{.row = index,
                     .outputs = outputs_of(table, row, row_index(table, row.name).value_or(index))};
  if (row.next) change.next = table.domain().state(row.next->name).code;
  if (!row.in.empty()) change.states = 0;
  for (const gen::State& state : row.in)
    change.states |= 1U << table.domain().state(state.name).code;
  if (!row.on.empty()) change.events = 0;
  for (const gen::Event& event : row.on) {
    change.events |= 1U << gen::event_encoding(table).code(event.name);
  }
  const std::vector<gen::Predicate>& predicates = table.symbols().predicates;
  for (const auto& [predicate, value] : row.when.literals) {
    const unsigned bit =
        1U << (std::find(predicates.rbegin(), predicates.rend(), predicate) - predicates.rbegin());
    change.tested |= bit;
    if (value) change.predicates |= bit;
  }
  return change;
}

void select_rows(const Mutant& mutant, const gen::Protocol& protocol) {
  for (const auto& [name, instead] : mutant.rows) {
    const bool in_l1 = name.starts_with("l1.");
    const gen::Table& table = in_l1 ? protocol.l1 : protocol.dir;
    const auto index = row_index(table, name.substr(name.find('.') + 1));
    if (!index) throw std::logic_error(fmt::format("{}: there is no row {}", mutant.name, name));
    selection.changes.at(in_l1 ? 0 : 1).push_back(coded(table, *index, instead));
  }
}

// ---------------------------------------------------------------- Making the copy

void hook_table(const gen::Table& table, unsigned which, gen::Files& rtl) {
  std::vector<std::string> predicates;
  for (const gen::Predicate& predicate : table.symbols().predicates) {
    predicates.push_back(fmt::format("{}_i", predicate.name));
  }
  const std::string file = fmt::format("atomesh_{}_table.v", table.name());
  const std::string actions = fmt::format("{}_o", fmt::join(table.symbols().resources(), "_o, "));
  plant({file, std::string(kEndOfDecoding),
         fmt::format(kRowHook, fmt::arg("table", which),
                     fmt::arg("predicates", fmt::join(predicates, ", ")),
                     fmt::arg("actions", actions))},
        rtl);
  plant({file, "  reg possible;\n", std::string(kRowImport)}, rtl);
  plant({file, "    possible = 1'b1;\n", "    possible = 1'b1;\n    changed = -1;\n"}, rtl);
}

std::string without_spaces(std::string_view text) {
  std::string kept;
  std::ranges::remove_copy_if(text, std::back_inserter(kept), boost::is_space());
  return kept;
}

/// All the patches of one file.
class PatchedFile {
 public:
  explicit PatchedFile(std::string text) : text_(std::move(text)), code_(without_spaces(text_)) {
    for (std::size_t offset = 0; offset < text_.size(); ++offset) {
      if (!boost::is_space()(text_[offset])) offsets_.push_back(offset);
    }
  }

  void add(const Mutant& mutant, std::size_t number, const Patch& patch) {
    std::string place = without_spaces(patch.place);
    std::size_t start = 0;
    std::size_t length = place.size();
    if (const std::size_t open = place.find("[["); open != std::string::npos) {
      start = open;
      length = place.rfind("]]") - open - 2;
      place.erase(open, 2).erase(open + length, 2);
    }
    const std::size_t found = code_.find(place);
    if (found == std::string::npos || found != code_.rfind(place)) {
      throw std::logic_error(fmt::format("{}: atomesh_{}.v does not hold `{}` exactly once",
                                         mutant.name, patch.module, patch.place));
    }
    const auto with_memo = [&](std::string_view text) {
      return boost::replace_all_copy(std::string(text), "memo", fmt::format("memo_{}", number));
    };
    const std::size_t first = offsets_[found + start];
    const std::size_t last = offsets_[found + start + length - 1];
    choices_[{first, last + 1 - first}] +=
        fmt::format("mutant == {} ? ({}) : ", number, with_memo(patch.instead));
    if (patch.remember.empty()) return;
    declarations_ += with_memo("  reg [63:0] memo;\n");
    clocked_ += fmt::format("  always @(posedge clk_i) if (mutant == {}) begin {} end\n", number,
                            with_memo(patch.remember));
  }

  [[nodiscard]] std::string text() const {
    std::string patched;
    std::size_t done = 0;
    for (const auto& [span, choices] : choices_) {
      const std::string original = text_.substr(span.first, span.second);
      if (span.first < done)
        throw std::logic_error(fmt::format("patches overlap at `{}`", original));
      patched +=
          fmt::format("{}({}({}))", text_.substr(done, span.first - done), choices, original);
      done = span.first + span.second;
    }
    patched += text_.substr(done);
    const std::string ports =
        patched.find("\n);\n") == std::string::npos ? "_ports.vh\"\n" : "\n);\n";
    boost::replace_first(patched, ports, ports + declarations_);
    boost::replace_last(patched, "endmodule", clocked_ + "endmodule");
    return patched;
  }

 private:
  std::string text_;
  std::string code_;  ///< The text without white space, so that its layout does not matter.
  std::vector<std::size_t> offsets_;  ///< Where each character of `code_` is in `text_`.
  std::map<std::pair<std::size_t, std::size_t>, std::string> choices_;  ///< By start and length.
  std::string declarations_{kNumberImport};
  std::string clocked_;
};

}  // namespace

void plant_all(const Mutants& mutants, gen::Files& rtl, const gen::Protocol& protocol) {
  hook_table(protocol.l1, 0, rtl);
  hook_table(protocol.dir, 1, rtl);
  std::map<std::string, PatchedFile> files;
  for (std::size_t number = 0; number < mutants.size(); ++number) {
    for (const Patch& patch : mutants[number].patches) {
      const std::string name = fmt::format("atomesh_{}.v", patch.module);
      if (!rtl.contains(name)) {
        throw std::logic_error(fmt::format("{}: there is no {}", mutants[number].name, name));
      }
      files.try_emplace(name, rtl.at(name)).first->second.add(mutants[number], number, patch);
    }
  }
  for (const auto& [name, file] : files) rtl[name] = file.text();
}

MutableCopy::MutableCopy(const gen::System& system, const Mutants& mutants)
    : system_(system), protocol_(gen::protocol_of(system)), mutants_(mutants) {}

MutableCopy::RunResult MutableCopy::run(const sim::RunOptions& options, const Mutant* mutant) {
  if (!model_) {
    const auto mutate = [this](gen::Files& rtl) { plant_all(mutants_, rtl, protocol_); };
    model_.emplace(system_, sim::ModelOptions{.mutate = mutate});
  }
  selection = {};
  if (mutant != nullptr) {
    selection.number = static_cast<int>(mutant - mutants_.data());
    select_rows(*mutant, protocol_);
  }
  const auto stalls = options.set.find("stalls");
  const int percent = stalls == options.set.end() ? 0 : std::stoi(stalls->second);
  try {
    const auto simulation =
        model_->start({.seed = options.seed, .stall_percent = static_cast<unsigned>(percent)});
    tb::Outcome outcome = sim::run(options, *simulation).outcome;
    return {std::move(outcome), simulation->row_counts()};
  } catch (const tb::Wrong& during_reset) {
    return {.outcome = {.verdict = tb::Verdict::Wrong, .message = during_reset.what()}};
  }
}

// The copy's imports, which it finds in this program.
extern "C" int atomesh_selected_mutant() { return selection.number; }

extern "C" std::int64_t atomesh_changed_row(unsigned table, unsigned row, unsigned state,
                                            unsigned event, unsigned predicates) {
  for (const CodedChange& change : selection.changes[table]) {
    if (change.row == row && (change.states >> state & change.events >> event & 1) != 0 &&
        (predicates & change.tested) == change.predicates) {
      return static_cast<std::int64_t>(change.outputs | change.next.value_or(state));
    }
  }
  return -1;
}

}  // namespace atomesh::test
