#include "sim/workloads/litmus/memory_model.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace atomesh::sim::litmus {
namespace {

using tb::Op;

struct Runner {
  std::size_t next = 0;
  std::vector<std::pair<Place, tb::Word>> queue;
  std::optional<Place> reserved;

  bool operator<(const Runner& other) const {
    return std::tie(next, queue, reserved) < std::tie(other.next, other.queue, other.reserved);
  }
};

struct Machine {
  Values values{};
  std::vector<Runner> runners;

  bool operator<(const Machine& other) const {
    return std::tie(values, runners) < std::tie(other.values, other.runners);
  }

  void write(const Runner& writer, Place word, tb::Word value) {
    values[word] = value;
    for (Runner& runner : runners) {
      if (&runner != &writer && runner.reserved == word) runner.reserved.reset();
    }
  }

  void access(Runner& runner, const Instruction& it, bool queues) {
    const Place word = it.word.value();
    tb::Word answer = values[word];
    for (const auto& [queued, value] : runner.queue) {
      if (queued == word) answer = value;
    }
    if (it.op == Op::LoadLinked) runner.reserved = word;
    if (it.op == Op::StoreConditional) answer = std::exchange(runner.reserved, {}) == word ? 0 : 1;
    if (it.result) values[*it.result] = answer;

    const bool conditional = it.op == Op::Cas || it.op == Op::StoreConditional;
    if (it.op == Op::Load || it.op == Op::LoadLinked || (conditional && answer != 0)) return;
    if (it.op == Op::Store && queues) {
      runner.queue.emplace_back(word, it.value);
    } else {
      write(runner, word, it.value + (it.op == Op::FetchAdd ? answer : 0));
    }
  }

  /// One instruction, or one whole transaction.
  void step(Runner& runner, const Thread& thread, MemoryModel model) {
    const Values before = values;
    bool in_transaction = false;
    do {
      const Instruction& it = thread[runner.next++];
      if (!holds(it.only_if, values)) continue;
      if (it.word) access(runner, it, model == MemoryModel::Tso && !in_transaction);
      if (it.op == Op::Cancel) values = before;
      if (it.op == Op::Begin) in_transaction = true;
      if (it.op == Op::End || it.op == Op::Cancel) in_transaction = false;
    } while (in_transaction);
  }
};

/// Where one thread can take the machine in one move.
void add_moves(std::vector<Machine>& moves, const Machine& from, std::size_t index,
               const Thread& thread, MemoryModel model) {
  const Runner& runner = from.runners[index];
  if (!runner.queue.empty()) {
    Machine& to = moves.emplace_back(from);
    Runner& writer = to.runners[index];
    to.write(writer, writer.queue.front().first, writer.queue.front().second);
    writer.queue.erase(writer.queue.begin());
  }
  if (runner.next == thread.size()) return;
  if (runner.reserved) moves.emplace_back(from).runners[index].reserved.reset();
  const Op op = thread[runner.next].op;
  if (runner.queue.empty() || op == Op::Load || op == Op::Store) {
    Machine& to = moves.emplace_back(from);
    to.step(to.runners[index], thread, model);
  }
}

}  // namespace

std::set<Values> allowed_outcomes(const Shape& shape, MemoryModel model) {
  std::set<Values> outcomes;
  std::set<Machine> visited;
  std::vector<Machine> open{{.runners = std::vector<Runner>(shape.threads.size())}};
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
