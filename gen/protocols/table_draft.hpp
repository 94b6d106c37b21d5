// One table of a protocol file, while its statements add and edit states and rows.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "gen/config/protocol_script.hpp"
#include "gen/table/table.hpp"

namespace atomesh::gen::script {

/// An event that can occur, and the row that causes it, or else the start of the file.
struct Occurrence {
  Event event;
  SourceLine cause;
};

class TableDraft {
 public:
  TableDraft(Controller controller, const Script& script);

  /// A statement that does not apply to the system changes nothing, but its words are checked, and
  /// later statements may name what it defines.
  void take(const Statement& statement, bool applies, const TableDraft& other);

  /// The rows that handle the event in some state. Their lists of states and events are empty.
  [[nodiscard]] Rows rows_on(const Event& event) const;

  /// Leaves out what the rows say of other events.
  [[nodiscard]] Table table(const std::vector<Occurrence>& events) const;

  [[nodiscard]] SourceLine place_of(const State& state) const;

 private:
  struct StateDraft {
    State state;
    SourceLine place;
    std::optional<Word> tag;
  };

  /// States and events stay words until the end, since a word such as `any` covers later ones too.
  struct RowDraft {
    Row row;
    Words in;
    Words on;
    std::optional<Word> next;
    SourceLine edited;     ///< The last statement that changed its cases,
    std::size_t turn = 0;  ///< and which of the statements that was.
  };

  void define_state(const Statement& statement, bool applies);
  void define_row(const Statement& statement, bool applies, const TableDraft& other);
  void edit_rows(const Statement& statement, bool applies);
  void remove(const Statement& statement, bool applies);

  void check_words(const Statement& statement) const;
  void check_state(const Word& word) const;
  void check_row(const Word& word) const;
  [[nodiscard]] Guard guard_of(const Words& words) const;
  [[nodiscard]] std::vector<Action> actions_of(const Words& words) const;
  void set_clauses(RowDraft& draft, const Statement& statement) const;
  void add_to_clauses(RowDraft& draft, const Statement& statement) const;

  [[nodiscard]] const StateDraft* find_state(std::string_view name) const;
  [[nodiscard]] bool covers(const Words& words, const State& state) const;
  [[nodiscard]] static bool handles(const Words& words, const Event& event);

  // In finished_table.cpp, as is table().
  [[nodiscard]] std::vector<State> coded_states() const;
  [[nodiscard]] State next_state(const Word& word, const Row& row, const Domain& domain) const;
  [[nodiscard]] SourceLine blame(const TableFault& fault,
                                 const std::vector<Occurrence>& events) const;

  Controller controller_;
  ProtocolSymbols symbols_;
  unsigned stored_bits_;
  SourceLine start_;
  std::vector<StateDraft> states_;
  std::vector<RowDraft> rows_;
  std::vector<RowDraft> former_rows_;  ///< As they were before each edit, to blame it for a gap.
  std::set<std::string_view> state_names_;  ///< Of all systems, as are the next.
  std::set<std::string_view> row_names_;
  std::map<std::string_view, SourceLine> removals_;  ///< Of states.
  std::size_t turn_ = 0;
};

}  // namespace atomesh::gen::script
