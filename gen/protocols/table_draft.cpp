#include "gen/protocols/table_draft.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::gen::script {
namespace {

constexpr std::size_t kMostRows = 255;  // A report has 8 bits for the row, and all ones is none.
constexpr std::array<std::string_view, 6> kStateSets{"any",     "stable", "transient",
                                                     "initial", "owned",  "dirty"};

/// Letters of one case, digits and underscores, starting with a letter.
bool is_name(std::string_view text, char first_letter) {
  const auto is_letter = [&](char it) { return it >= first_letter && it < first_letter + 26; };
  return is_letter(text.front()) && std::ranges::all_of(text, [&](char it) {
           return is_letter(it) || it == '_' || (it >= '0' && it <= '9');
         });
}

template <typename Symbol>
const Symbol& symbol_named(const Word& word, std::string_view kind,
                           const std::vector<Symbol>& symbols) {
  const auto found = std::ranges::find(symbols, word.text, &Symbol::name);
  if (found != symbols.end()) return *found;
  std::vector<std::string> names;
  names.reserve(symbols.size());
  for (const Symbol& symbol : symbols) names.emplace_back(symbol.name);
  refuse_unknown(word, kind, names);
}

/// Each word in turn adds its members, or with `!` takes them away.
template <typename IsMember>
bool selects(const Words& words, IsMember is_member) {
  bool selected = false;
  for (const Word& word : words) {
    if (is_member(word.text)) selected = !word.negated;
  }
  return selected;
}

bool is_only(const Words& words, std::string_view text) {
  return words.size() == 1 && words.front().text == text && !words.front().negated;
}

/// `narrow` only takes cases away, and `widen` only adds some.
void check_direction(const Statement& statement) {
  const bool narrows = statement.kind == Statement::Kind::Narrow;
  for (const auto& [clause, words] : statement.clauses) {
    const bool fits = clause == "in" || clause == "on"
                          ? std::ranges::count(words, !narrows, &Word::negated) == 0
                          : narrows && clause == "when";
    if (fits) continue;
    statement.place.refuse(narrows ? "narrow takes `when PREDICATE`, `in !STATE` and `on !EVENT`"
                                   : "widen takes `in STATE` and `on EVENT`");
  }
}

}  // namespace

TableDraft::TableDraft(Controller controller, const Script& script)
    : controller_(controller),
      symbols_(controller == Controller::Cache ? l1::symbols() : dir::symbols()),
      stored_bits_(controller == Controller::Cache ? script.declared.tag_bits
                                                   : script.declared.entry_bits),
      start_{script.file, 1} {}

// ----------------------------------------------------------------------------------- Statements

void TableDraft::take(const Statement& statement, bool applies, const TableDraft& other) {
  ++turn_;
  switch (statement.kind) {
    case Statement::Kind::State: return define_state(statement, applies);
    case Statement::Kind::Row: return define_row(statement, applies, other);
    case Statement::Kind::Remove: return remove(statement, applies);
    default: return edit_rows(statement, applies);
  }
}

void TableDraft::define_state(const Statement& statement, bool applies) {
  const std::string_view name = statement.subjects.front().text;
  const SourceLine& place = statement.place;
  if (!is_name(name, 'A') || name == "W") {  // The macro of state W would be that of the width.
    place.refuse(fmt::format(
        "{} cannot name a state; allowed: capitals, digits and _, other than W alone", echo(name)));
  }
  for (const char* clause : {"tag", "like"}) {
    if (statement.has(clause)) check_state(statement.only(clause));
  }
  const bool is_stable = !statement.has("transient") && !statement.has("speculative");
  if (controller_ == Controller::Directory) {
    if (statement.has("tag") || statement.has("speculative") || statement.has("dirty")) {
      place.refuse("only a cache's state can be dirty or speculative, or have a tag");
    }
  } else if (is_stable == statement.has("tag")) {
    place.refuse(
        "a cache's state needs `tag STATE` if it is transient or speculative, and only then");
  }
  state_names_.insert(name);
  if (!applies) return;

  if (const StateDraft* earlier = find_state(name)) {
    place.refuse(fmt::format("state {} is already defined, at {}", name, earlier->place.text()));
  }
  if (states_.empty() && !is_stable) place.refuse("the first state, that of reset, must be stable");
  StateDraft draft{{.name = name,
                    .meaning = statement.only(kMeaning).text,
                    .kind = is_stable                    ? State::Kind::Stable
                            : statement.has("transient") ? State::Kind::Transient
                                                         : State::Kind::Speculative,
                    .owned = statement.has("owned"),
                    .dirty = statement.has("dirty")},
                   place};
  if (statement.has("tag")) draft.tag = statement.only("tag");
  if (statement.has("like")) {
    const StateDraft* model = find_state(statement.only("like").text);
    if (model == nullptr || model->state.kind != draft.state.kind) {
      place.refuse("a state can be like only one that the system has, and that is as stable");
    }
    draft.state.owned |= model->state.owned;
    draft.state.dirty |= model->state.dirty;
    for (RowDraft& row : rows_) {
      row.in.push_back({name, place, /*negated=*/!covers(row.in, model->state)});
    }
  }
  states_.push_back(draft);
}

void TableDraft::define_row(const Statement& statement, bool applies, const TableDraft& other) {
  const std::string_view name = statement.subjects.front().text;
  const SourceLine& place = statement.place;
  if (!is_name(name, 'a')) {
    place.refuse(
        fmt::format("{} cannot name a row; allowed: small letters, digits and _", echo(name)));
  }
  if (statement.has("like")) {
    check_row(statement.only("like"));
  } else if (!statement.has("in") || !statement.has("on")) {
    place.refuse(fmt::format("row {} needs `in STATES` and `on EVENTS`", name));
  }
  check_words(statement);
  row_names_.insert(name);
  if (!applies) return;

  const auto name_of = [](const RowDraft& it) { return it.row.name; };
  for (const auto* rows : {&std::as_const(rows_), &other.rows_}) {
    const auto earlier = std::ranges::find(*rows, name, name_of);
    if (earlier == rows->end()) continue;
    place.refuse(
        fmt::format("row {0} is already defined, at {1}; to replace it, write `change {0}:`", name,
                    earlier->row.place.text()));
  }
  RowDraft draft;
  if (statement.has("like")) {
    const auto model = std::ranges::find(rows_, statement.only("like").text, name_of);
    if (model == rows_.end()) return;  // A system without the original has no copy.
    draft = *model;
  }
  draft.row.name = name;
  set_clauses(draft, statement);
  if (rows_.size() == kMostRows) place.refuse(fmt::format("a table has up to {} rows", kMostRows));
  rows_.push_back(std::move(draft));
}

void TableDraft::edit_rows(const Statement& statement, bool applies) {
  if (statement.has("like")) statement.place.refuse("only a new row can be like another");
  if (statement.kind != Statement::Kind::Change) check_direction(statement);
  std::vector<Event> events;
  for (const Word& subject : statement.subjects) {
    if (std::isupper(subject.text.front()) != 0) {
      events.push_back(symbol_named(subject, "event", symbols_.events));
    } else {
      check_row(subject);
    }
  }
  check_words(statement);
  if (!applies) return;

  for (RowDraft& draft : rows_) {
    // A row on `any` event is about its states, and not about one of the events.
    const auto names = [&](const Event& event) {
      return handles(draft.on, event) && std::ranges::count(draft.on, event.name, &Word::text) > 0;
    };
    if (std::ranges::count(statement.subjects, draft.row.name, &Word::text) == 0 &&
        std::ranges::none_of(events, names)) {
      continue;
    }
    former_rows_.push_back(draft);
    former_rows_.back().edited = statement.place;
    if (statement.kind == Statement::Kind::Change) {
      set_clauses(draft, statement);
    } else {
      add_to_clauses(draft, statement);
    }
  }
}

void TableDraft::remove(const Statement& statement, bool applies) {
  for (const Word& subject : statement.subjects) {
    const bool is_state = std::isupper(subject.text.front()) != 0;
    is_state ? check_state(subject) : check_row(subject);
    if (!applies) continue;
    if (!states_.empty() && states_.front().state.name == subject.text) {
      subject.place.refuse("the first state, that of reset, cannot be removed");
    }
    if (is_state) removals_[subject.text] = subject.place;
    std::erase_if(states_, [&](const StateDraft& it) { return it.state.name == subject.text; });
    const auto row = std::ranges::find(rows_, subject.text, [](auto& it) { return it.row.name; });
    if (row == rows_.end()) continue;
    former_rows_.push_back(*row);
    former_rows_.back().edited = subject.place;
    rows_.erase(row);
  }
}

// -------------------------------------------------------------------------------------- Clauses

void TableDraft::check_state(const Word& word) const {
  if (state_names_.contains(word.text)) return;
  refuse_unknown(word, "state", {state_names_.begin(), state_names_.end()});
}

void TableDraft::check_row(const Word& word) const {
  if (row_names_.contains(word.text)) return;
  word.place.refuse(fmt::format(
      "unknown row {}; {}", echo(word.text),
      near_name_hint(word.text, {row_names_.begin(), row_names_.end()},
                     fmt::format("the {} has none of that name above this line",
                                 controller_ == Controller::Cache ? "cache" : "directory"))));
}

void TableDraft::check_words(const Statement& statement) const {
  for (const auto& [clause, words] : statement.clauses) {
    if (clause == "when") static_cast<void>(guard_of(words));
    if (clause == "then") static_cast<void>(actions_of(words));
    for (const Word& word : words) {
      if (clause == "in" && std::ranges::count(kStateSets, word.text) == 0) check_state(word);
      if (clause == "on" && word.text != "any") symbol_named(word, "event", symbols_.events);
      if (clause == "next" && word.text != "same" && word.text != "initial") check_state(word);
    }
    if ((clause == "in" || clause == "on") && words.front().negated &&
        statement.kind != Statement::Kind::Narrow) {
      words.front().place.refuse(
          fmt::format("nothing comes before !{0}; write `any !{0}`", words.front().text));
    }
  }
  const std::vector<bool> outcomes{statement.has("then") || statement.has("next"),
                                   statement.has("stall"), statement.has("impossible")};
  if (std::count(outcomes.begin(), outcomes.end(), true) > 1)
    statement.place.refuse("a row either acts, or stalls, or is impossible");
}

Guard TableDraft::guard_of(const Words& words) const {
  Guard guard;
  if (is_only(words, "always")) return guard;
  for (const Word& word : words) {
    guard.literals.push_back({symbol_named(word, "predicate", symbols_.predicates), !word.negated});
  }
  return guard;
}

std::vector<Action> TableDraft::actions_of(const Words& words) const {
  std::vector<Action> actions;
  if (is_only(words, "nothing")) return actions;
  std::vector<std::string> names;
  for (const Action& action : symbols_.actions) names.push_back(action.spelled());
  for (const Word& word : words) {
    const auto found = std::ranges::find(names, word.text);
    if (found == names.end() || word.negated) {
      const auto bare = std::ranges::find(symbols_.actions, word.text, &Action::name);
      if (bare == symbols_.actions.end()) refuse_unknown(word, "action", names);
      word.place.refuse(
          fmt::format("unknown action {}; did you mean {}?", word.text, bare->spelled()));
    }
    actions.push_back(symbols_.actions.at(static_cast<std::size_t>(found - names.begin())));
  }
  return actions;
}

void TableDraft::set_clauses(RowDraft& draft, const Statement& statement) const {
  Row& row = draft.row;
  const auto& given = statement.clauses;
  if (statement.has("in")) draft.in = given.at("in");
  if (statement.has("on")) draft.on = given.at("on");
  if (statement.has("when")) row.when = guard_of(given.at("when"));

  const bool is_passive = statement.has("stall") || statement.has("impossible");
  if (is_passive || statement.has("then") || statement.has("next")) {
    row.stall = statement.has("stall");
    row.impossible = statement.has("impossible") ? statement.only("impossible").text : "";
  }
  if (is_passive || statement.has("then")) {
    row.then = is_passive ? std::vector<Action>{} : actions_of(given.at("then"));
    row.why = {};  // It was the reason for other actions.
  }
  if (is_passive || statement.has("next")) draft.next.reset();
  if (statement.has("next") && !is_only(given.at("next"), "same"))
    draft.next = statement.only("next");
  if (statement.has("why")) row.why = statement.only("why").text;

  row.place = draft.edited = statement.place;
  draft.turn = turn_;
}

void TableDraft::add_to_clauses(RowDraft& draft, const Statement& statement) const {
  const auto& given = statement.clauses;
  if (statement.has("in")) draft.in = std::move(draft.in) + given.at("in");
  if (statement.has("on")) draft.on = std::move(draft.on) + given.at("on");
  if (statement.has("when")) draft.row.when = draft.row.when && guard_of(given.at("when"));
  draft.edited = statement.place;
  draft.turn = turn_;
}

// -------------------------------------------------------------------------------------- Queries

const TableDraft::StateDraft* TableDraft::find_state(std::string_view name) const {
  for (const StateDraft& draft : states_) {
    if (draft.state.name == name) return &draft;
  }
  return nullptr;
}

SourceLine TableDraft::place_of(const State& state) const { return find_state(state.name)->place; }

bool TableDraft::covers(const Words& words, const State& state) const {
  return selects(words, [&](std::string_view word) {
    return word == state.name || word == "any" || (word == "stable" && state.is_stable()) ||
           (word == "transient" && state.kind == State::Kind::Transient) ||
           (word == "initial" && state.name == states_.front().state.name) ||
           (word == "owned" && state.owned) || (word == "dirty" && state.dirty);
  });
}

bool TableDraft::handles(const Words& words, const Event& event) {
  return selects(words, [&](std::string_view word) { return word == "any" || word == event.name; });
}

Rows TableDraft::rows_on(const Event& event) const {
  Rows rows;
  for (const RowDraft& draft : rows_) {
    const auto is_covered = [&](const StateDraft& it) { return covers(draft.in, it.state); };
    if (handles(draft.on, event) && std::ranges::any_of(states_, is_covered)) {
      rows.push_back(draft.row);
    }
  }
  return rows;
}

}  // namespace atomesh::gen::script
