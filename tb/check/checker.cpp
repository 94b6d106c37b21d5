// The end-to-end check of a history. Each row passes three sets of rules in turn: its own
// (row_form), its core's (core_order), and, once all rows of its cycle are in, those of memory
// (replay).
#include "tb/check/checker.hpp"

#include <algorithm>

#include "tb/check/core_order.hpp"
#include "tb/check/row_form.hpp"

namespace atomesh::tb {

struct Checker::State {
  check::Replay replay;
  std::vector<check::CoreOrder> cores;
  check::Line next_line = 2;  ///< After the header.
  check::Origin previous;
  Cycle answered = 0;  ///< Of the previous row.
  Cycle settled = 0;
};

Checker::Checker() : state_(std::make_unique<State>()) {}
Checker::~Checker() = default;

void Checker::next_line(std::uint64_t line) { state_->next_line = line; }

void Checker::start_undecided() { state_->replay.memory().start_undecided(); }

void Checker::initial(Address address, Word value) {
  const check::Line line = state_->next_line++;
  if (state_->previous.line != 0 || address % 4 != 0) {
    check::violate("ill-formed row", "the initial word on line ", line,
                   " must be aligned, and come before all requests");
  }
  check::Memory& memory = state_->replay.memory();
  const check::CellId cell = memory.locate(address);
  memory[cell].known = {cell, check::kWholeWord, value};
}

void Checker::add(const Row& row) {
  using check::Origin;
  State& state = *state_;
  const Origin origin{.cycle = row.performed.value_or(row.answered),
                      .line = state.next_line++ & Origin::kLastLine,
                      .core = row.core & Origin::kLastCore,
                      .op = row.op == Op::Cancel ? Op::Abort : row.op};
  if (row.core > Origin::kLastCore) {
    check::violate("ill-formed row", "line ", origin.line, " names a core above ",
                   Origin::kLastCore);
  }
  if (row.answered < state.answered ||
      (row.answered == state.answered && row.core < state.previous.core)) {
    check::violate("rows out of order", origin, " must come before ", state.previous);
  }
  check::check_form(row, origin);
  if (row.performed && *row.performed < state.settled) {
    check::violate("rows out of order", origin, " arrived after all cycles before ", state.settled,
                   " had been checked");
  }
  if (row.core >= state.cores.size()) state.cores.resize(row.core + 1);
  state.cores[row.core].add(row, origin, state.replay);
  state.previous = origin;
  state.answered = row.answered;
}

void Checker::settled(Cycle cycle) {
  state_->settled = std::max(state_->settled, cycle);
  // settled() says nothing about rows with no performed cycle, and `begin` is one of them.
  state_->replay.run_until(std::min(state_->settled, state_->answered));
}

void Checker::finish(Cycle end) { state_->replay.run_until(end); }

std::vector<FinalWord> Checker::final_words() const {
  std::vector<FinalWord> words;
  for (const check::Cell& cell : state_->replay.memory().cells()) {
    if (cell.known.mask == check::kWholeWord) words.push_back({cell.address, cell.known.bits});
  }
  std::sort(words.begin(), words.end(),
            [](const FinalWord& a, const FinalWord& b) { return a.address < b.address; });
  return words;
}

}  // namespace atomesh::tb
