// A seeded source of legal histories, which takes every liberty that the rules allow.
#include "tests/tb/check/reference_machine.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <random>
#include <sstream>
#include <utility>

#include "tb/check/checker.hpp"
#include "tb/history/csv.hpp"
#include "tb/wrong.hpp"

namespace atomesh::test {
namespace {

using tb::Address;
using tb::Op;
using tb::Row;
using Bytes = std::map<Address, std::uint8_t>;

Bytes bytes_of(const Row& row, tb::Value value) {
  Bytes bytes;
  for (Address i = row.size; i-- > 0; value >>= 8) {
    bytes[row.address + i] = static_cast<std::uint8_t>(value);
  }
  return bytes;
}

class Machine {
 public:
  explicit Machine(const MachineOptions& options)
      : options_(options), random_(options.seed), cores_(options.cores) {}

  Rows run() {
    while (rows_.size() < options_.rows) {
      now_ += options_.ties ? static_cast<unsigned>(pick(3 * options_.cores) == 0) : 2;
      step(cores_[pick(options_.cores)]);
    }
    // What has taken effect is answered, and the rest never happened.
    Rows answered;
    for (Row& row : rows_) {
      const bool done = std::none_of(cores_.begin(), cores_.end(), [&](const Core& core) {
        return core.row == &row && !core.done;
      });
      if (row.answered == tb::kNever) row.answered = now_ + 2;
      if (done) answered.push_back(row);
    }
    std::stable_sort(answered.begin(), answered.end(), [](const Row& a, const Row& b) {
      return std::pair{a.answered, a.core} < std::pair{b.answered, b.core};
    });
    return answered;
  }

 private:
  struct Core {
    Row* row = nullptr;  ///< Outstanding.
    bool done = false;
    std::deque<Row*> buffer;
    std::optional<Address> reserved;
    std::uint8_t depth = 0;
    Bytes snapshot;
    Bytes reads;
    Bytes writes;
    std::vector<Address> linked;  ///< By the attempt's successful sc.
    bool doomed = false;
  };

  unsigned pick(unsigned choices) { return static_cast<unsigned>(random_() % choices); }

  void step(Core& core) {
    if (!core.buffer.empty() && pick(4) == 0) {
      Row& store = *core.buffer.front();
      core.buffer.pop_front();
      store.performed = now_;
      publish(core, bytes_of(store, store.written.value_or(0)));
    } else if (core.row == nullptr) {
      issue(core);
    } else {
      core.done = core.done || perform(core, *core.row);
      if (core.done && pick(3) != 0) answer(core);
    }
  }

  void issue(Core& core) {
    static constexpr std::array kOps{Op::Load,       Op::Load,    Op::Load, Op::Load, Op::Store,
                                     Op::Store,      Op::Store,   Op::Swap, Op::Cas,  Op::FetchAdd,
                                     Op::Ldstub,     Op::Begin,   Op::End,  Op::End,  Op::Membar,
                                     Op::LoadLinked, Op::Validate};
    Op op = kOps[pick(kOps.size())];
    if (op == Op::End && core.depth == 0) op = Op::Begin;
    if (core.reserved && pick(3) == 0) op = Op::StoreConditional;
    Row row{.core = static_cast<tb::CoreId>(&core - cores_.data()),
            .issued = now_,
            .answered = tb::kNever,
            .op = op};
    if (accesses_memory(op)) {
      row.size = op == Op::Ldstub ? 1 : 4;
      if (op == Op::Load || op == Op::Store) row.size = static_cast<std::uint8_t>(1U << pick(4));
      row.address = pick(options_.bytes) / row.size * row.size;
      if (op == Op::StoreConditional) row.address = core.reserved.value_or(0);
    }
    core.row = &rows_.emplace_back(row);
    core.done = false;
  }

  void answer(Core& core) {
    core.row->answered = now_;
    if (core.row->op == Op::Begin && core.depth == 1) core.snapshot = memory_;
    core.row = nullptr;
  }

  /// False if the request has to wait.
  bool perform(Core& core, Row& row) {
    const bool fence = row.op != Op::Load && row.op != Op::Store && row.op != Op::Validate;
    if (fence && !core.buffer.empty()) return false;
    const bool commit = row.op == Op::End && core.depth == 1;
    if (core.depth > 0 && (pick(25) == 0 || (commit && (core.doomed || !reads_hold(core))))) {
      row.status = tb::Status::AbortConflict;
      core.reserved.reset();
      core.depth = 0;
    } else if (accesses_memory(row.op)) {
      access(core, row);
    } else if (row.op == Op::Begin) {
      if (core.depth++ == 0) core = {.row = &row, .reserved = core.reserved, .depth = 1};
    } else if (row.op == Op::End && --core.depth == 0) {
      publish(core, core.writes);
      row.performed = now_;
    }
    row.depth = core.depth;
    return true;
  }

  void access(Core& core, Row& row) {
    row.performed = now_;
    if (row.op != Op::Store && row.op != Op::StoreConditional) row.read = read(core, row);
    if (row.op == Op::LoadLinked) core.reserved = row.address;
    if (row.op == Op::Load || row.op == Op::LoadLinked) return;
    if (row.op == Op::Cas && pick(2) == 0) return;
    if (row.op == Op::StoreConditional) {
      if (!std::exchange(core.reserved, std::nullopt)) return;
      core.linked.push_back(row.address);
    }

    // Few values, so that they repeat.
    const tb::Value value = pick(4) * 0x0101010101010101U >> (64 - 8 * row.size);
    row.written = row.op == Op::Ldstub ? 0xff : value;
    if (core.depth > 0) {
      for (const auto& [at, byte] : bytes_of(row, *row.written)) core.writes[at] = byte;
      if (row.op == Op::Store && pick(2) == 0) row.performed.reset();
    } else if (row.op == Op::Store) {
      row.performed.reset();
      core.buffer.push_back(&row);
    } else {
      publish(core, bytes_of(row, *row.written));
    }
  }

  tb::Value read(Core& core, const Row& row) {
    if (core.depth > 0 && reads_hold(core) && pick(2) == 0) core.snapshot = memory_;
    Bytes own = core.depth > 0 ? core.writes : Bytes{};
    for (const Row* store : core.buffer) {
      for (const auto& [at, byte] : bytes_of(*store, store->written.value_or(0))) own[at] = byte;
    }
    tb::Value value = 0;
    for (Address at = row.address; at < row.address + row.size; ++at) {
      if (!own.contains(at)) {
        own[at] = core.depth > 0 ? core.reads[at] = core.snapshot[at] : memory_[at];
      }
      value = value << 8 | own[at];
    }
    return value;
  }

  bool reads_hold(const Core& core) {
    return std::all_of(core.reads.begin(), core.reads.end(),
                       [this](const auto& read) { return memory_[read.first] == read.second; });
  }

  void publish(const Core& writer, const Bytes& bytes) {
    for (const auto& [at, byte] : bytes) {
      memory_[at] = byte;
      for (Core& core : cores_) {
        if (&core == &writer) continue;
        if (core.reserved == at / 4 * 4) core.reserved.reset();
        if (std::count(core.linked.begin(), core.linked.end(), at / 4 * 4) > 0) core.doomed = true;
      }
    }
  }

  MachineOptions options_;
  std::mt19937 random_;
  std::vector<Core> cores_;
  std::deque<Row> rows_;
  Bytes memory_;
  tb::Cycle now_ = 0;
};

}  // namespace

Rows legal_history(const MachineOptions& options) { return Machine(options).run(); }

std::string online_verdict(const Rows& rows) {
  std::vector<tb::Cycle> earliest(rows.size() + 1, tb::kNever);
  for (std::size_t i = rows.size(); i-- > 0;) {
    earliest[i] = std::min(earliest[i + 1], rows[i].performed.value_or(tb::kNever));
  }
  try {
    tb::Checker checker;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      checker.add(rows[i]);
      checker.settled(earliest[i + 1]);
    }
    checker.finish();
  } catch (const tb::Wrong& wrong) {
    return wrong.what();
  }
  return "pass";
}

std::string as_csv(const Rows& rows) {
  std::ostringstream out;
  tb::CsvWriter writer(out);
  for (const Row& row : rows) writer.add(row);
  return out.str();
}

}  // namespace atomesh::test
