// The end-to-end check of a history: coherence, TSO, atomicity, isolation and opacity.
#pragma once

#include <memory>
#include <vector>

#include "tb/history/row.hpp"

namespace atomesh::tb {

struct FinalWord {
  Address address = 0;
  Word value = 0;
};

/// Replays a history in the order that its `performed` cycles claim, and verifies that order
/// against the values and times seen at the ports. docs/reference/history.md lists the rules.
///
/// add(), settled() and finish() throw Wrong at the first fault; the checker is of no more use
/// after that. Messages name a row by the line that it has in the history's CSV file.
class Checker final : public HistorySink {
 public:
  Checker();
  ~Checker() override;

  /// A byte without an initial word then holds whatever is first read there, and not 0. This must
  /// come before any row.
  void start_undecided();

  void initial(Address address, Word value) override;
  void add(const Row& row) override;

  /// Checks and forgets what took effect before `cycle`. Cheap enough to call in every cycle.
  void settled(Cycle cycle) override;

  /// Checks the rest. Transactions may still be open, and buffered stores not performed.
  /// What took effect from `end` on stays unchecked.
  void finish(Cycle end = kNever);

  /// After finish(): each word that the history touched, by rising address, with the value that it
  /// must now hold. A word whose value the history leaves undecided is omitted.
  [[nodiscard]] std::vector<FinalWord> final_words() const;

  /// Sets the next row's line number, which otherwise is one more than the previous row's.
  void next_line(std::uint64_t line);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace atomesh::tb
