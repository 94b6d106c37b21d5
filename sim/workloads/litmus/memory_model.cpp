#include "sim/workloads/litmus/memory_model.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace atomesh::sim::litmus {
namespace {

using tb::Op;

struct ThreadState {
  std::size_t next = 0;
  std::vector<std::pair<Place, tb::Word>> queue;
  std::optional<Place> reserved;

  bool operator<(const ThreadState& other) const {
    return std::tie(next, queue, reserved) < std::tie(other.next, other.queue, other.reserved);
  }
};

struct Machine {
  Values values{};
  std::vector<ThreadState> states;

  bool operator<(const Machine& other) const {
    return std::tie(values, states) < std::tie(other.values, other.states);
  }

  void write(const ThreadState& writer, Place word, tb::Word value) {
    values[word] = value;
    for (ThreadState& state : states) {
      if (&state != &writer && state.reserved == word) state.reserved.reset();
    }
  }

  void access(ThreadState& state, const Instruction& it, bool queues) {
    const Place word = it.word.value();
    tb::Word read_value = values[word];
    for (const auto& [queued, value] : state.queue) {
      if (queued == word) read_value = value;
    }
    if (it.op == Op::LoadLinked) state.reserved = word;
    if (it.op == Op::StoreConditional)
      read_value = std::exchange(state.reserved, {}) == word ? 0 : 1;
    if (it.result) values[*it.result] = read_value;

    const bool conditional = it.op == Op::Cas || it.op == Op::StoreConditional;
    if (it.op == Op::Load || it.op == Op::LoadLinked || (conditional && read_value != 0)) return;
    if (it.op == Op::Store && queues) {
      state.queue.emplace_back(word, it.value);
    } else {
      write(state, word, it.value + (it.op == Op::FetchAdd ? read_value : 0));
    }
  }

  /// One instruction, or one whole transaction.
  void step(ThreadState& state, const Thread& thread, MemoryModel model) {
    const Values before = values;
    bool in_transaction = false;
    do {
      const Instruction& it = thread[state.next++];
      if (!holds(it.only_if, values)) continue;
      if (it.word) access(state, it, model == MemoryModel::Tso && !in_transaction);
      if (it.op == Op::Cancel) values = before;
      if (it.op == Op::Begin) in_transaction = true;
      if (it.op == Op::End || it.op == Op::Cancel) in_transaction = false;
    } while (in_transaction);
  }
};

/// Where one thread can take the machine in one move.
void add_moves(std::vector<Machine>& moves, const Machine& from, std::size_t index,
               const Thread& thread, MemoryModel model) {
  const ThreadState& state = from.states[index];
  if (!state.queue.empty()) {
    Machine& to = moves.emplace_back(from);
    ThreadState& writer = to.states[index];
    to.write(writer, writer.queue.front().first, writer.queue.front().second);
    writer.queue.erase(writer.queue.begin());
  }
  if (state.next == thread.size()) return;
  if (state.reserved) moves.emplace_back(from).states[index].reserved.reset();
  const Op op = thread[state.next].op;
  if (state.queue.empty() || op == Op::Load || op == Op::Store) {
    Machine& to = moves.emplace_back(from);
    to.step(to.states[index], thread, model);
  }
}

}  // namespace

std::set<Values> allowed_outcomes(const Shape& shape, MemoryModel model) {
  std::set<Values> outcomes;
  std::set<Machine> visited;
  std::vector<Machine> open{{.states = std::vector<ThreadState>(shape.threads.size())}};
  while (!open.empty()) {
    const auto [machine, is_new] = visited.insert(std::move(open.back()));
    open.pop_back();
    if (!is_new) continue;
    const std::size_t others = open.size();
    for (std::size_t index = 0; index < shape.threads.size(); ++index) {
      add_moves(open, *machine, index, shape.threads[index], model);
    }
    if (open.size() == others) outcomes.insert(machine->values);
  }
  return outcomes;
}

}  // namespace atomesh::sim::litmus
