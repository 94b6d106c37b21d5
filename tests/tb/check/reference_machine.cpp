// A seeded source of legal histories, which uses all the freedom that the rules allow.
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

void overlay(Bytes& older, const Bytes& newer) {
  for (const auto& [at, byte] : newer) older[at] = byte;
}

class ReferenceMachine {
 public:
  explicit ReferenceMachine(const MachineOptions& options)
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
  struct Level {
    bool open = false;
    Bytes reads;
    Bytes writes;
  };

  struct Core {
    Row* row = nullptr;  ///< Outstanding.
    bool done = false;
    std::deque<Row*> buffer;
    std::optional<Address> reserved;
    std::vector<Level> levels;
    Bytes snapshot;
    std::vector<Address> linked;  ///< By the attempt's successful sc.
    bool doomed = false;
  };

  unsigned pick(unsigned choices) { return static_cast<unsigned>(random_() % choices); }

  void step(Core& core) {
    if (!core.buffer.empty() && pick(4) == 0) {
      Row& store = *core.buffer.front();
      core.buffer.pop_front();
      store.performed = now_;
      write_memory(core, bytes_of(store, store.written.value_or(0)));
    } else if (core.row == nullptr) {
      issue(core);
    } else {
      core.done = core.done || perform(core, *core.row);
      if (core.done && pick(3) != 0) respond(core);
    }
  }

  void issue(Core& core) {
    static constexpr std::array kOps{Op::Load,       Op::Load,    Op::Load, Op::Load, Op::Store,
                                     Op::Store,      Op::Store,   Op::Swap, Op::Cas,  Op::FetchAdd,
                                     Op::Ldstub,     Op::Begin,   Op::End,  Op::End,  Op::Membar,
                                     Op::LoadLinked, Op::Validate};
    Op op = kOps[pick(kOps.size())];
    if (op == Op::End && core.levels.empty()) op = Op::Begin;
    if (options_.nesting && (op == Op::Membar || op == Op::Validate)) op = Op::BeginOpen;
    if (options_.releases && !core.levels.empty() && pick(4) == 0) op = Op::Release;
    if (core.reserved && pick(3) == 0) op = Op::StoreConditional;
    Row row{.core = static_cast<tb::CoreId>(&core - cores_.data()),
            .issued = now_,
            .answered = tb::kNever,
            .op = op};
    if (has_address(op)) {
      row.size = op == Op::Ldstub ? 1 : 4;
      if (op == Op::Release) row.size = 8;
      if (op == Op::Load || op == Op::Store) row.size = static_cast<std::uint8_t>(1U << pick(4));
      row.address = pick(options_.bytes) / row.size * row.size;
      if (op == Op::StoreConditional) row.address = core.reserved.value_or(0);
    }
    core.row = &rows_.emplace_back(row);
    core.done = false;
  }

  void respond(Core& core) {
    core.row->answered = now_;
    if (is_begin(core.row->op) && core.row->status == tb::Status::Ok && core.levels.size() == 1)
      core.snapshot = memory_;
    core.row = nullptr;
  }

  /// False if the request has to wait.
  bool perform(Core& core, Row& row) {
    const bool fence = row.op != Op::Load && row.op != Op::Store && row.op != Op::Validate;
    if (fence && !core.buffer.empty()) return false;
    const auto depth = static_cast<unsigned>(core.levels.size());
    const bool commit = row.op == Op::End && commits_alone(core);
    if (depth > 0 && (pick(25) == 0 || (commit && (core.doomed || !reads_hold(core))))) {
      row.status = tb::Status::AbortConflict;
      core.reserved.reset();
      core.levels.resize(options_.nesting ? std::max(pick(depth), pick(depth)) : 0);
    } else if (accesses_memory(row.op)) {
      access(core, row);
    } else if (row.op == Op::Release) {
      release(core, row);
    } else if (is_begin(row.op)) {
      if (depth == 0) core = {.row = &row, .reserved = core.reserved};
      core.levels.push_back({.open = row.op == Op::BeginOpen});
    } else if (row.op == Op::End) {
      end_level(core, commit);
      if (commit) row.performed = now_;
    }
    row.depth = static_cast<std::uint8_t>(core.levels.size());
    return true;
  }

  /// An open child that has overwritten an ancestor's store merges, as it would in serial mode.
  static bool commits_alone(const Core& core) {
    for (std::size_t outer = 0; outer + 1 < core.levels.size(); ++outer) {
      for (const auto& [at, byte] : core.levels.back().writes) {
        if (core.levels[outer].writes.contains(at)) return false;
      }
    }
    return core.levels.size() == 1 || core.levels.back().open;
  }

  static void release(Core& core, const Row& row) {
    const auto in_line = [&](const auto& byte) { return byte.first - row.address < row.size; };
    for (const Level& level : core.levels) {
      if (std::any_of(level.writes.begin(), level.writes.end(), in_line)) return;
    }
    std::erase_if(core.levels.back().reads, in_line);
    core.reserved.reset();  // Its ll may have read a stale snapshot.
  }

  void end_level(Core& core, bool commit) {
    const Level child = std::move(core.levels.back());
    core.levels.pop_back();
    if (!commit) {
      overlay(core.levels.back().reads, child.reads);
      overlay(core.levels.back().writes, child.writes);
      return;
    }
    write_memory(core, child.writes);
    core.snapshot = memory_;
    for (Level& level : core.levels) {
      for (const auto& [at, byte] : child.writes) level.reads.erase(at);
    }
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
    if (!core.levels.empty()) {
      overlay(core.levels.back().writes, bytes_of(row, *row.written));
      if (row.op == Op::Store && pick(2) == 0) row.performed.reset();
    } else if (row.op == Op::Store) {
      row.performed.reset();
      core.buffer.push_back(&row);
    } else {
      write_memory(core, bytes_of(row, *row.written));
    }
  }

  tb::Value read(Core& core, const Row& row) {
    const bool inside = !core.levels.empty();
    if (inside && reads_hold(core) && pick(2) == 0) core.snapshot = memory_;
    Bytes own;
    for (const Level& level : core.levels) overlay(own, level.writes);
    for (const Row* store : core.buffer) {
      overlay(own, bytes_of(*store, store->written.value_or(0)));
    }
    tb::Value value = 0;
    for (Address at = row.address; at < row.address + row.size; ++at) {
      if (!own.contains(at)) {
        own[at] = inside ? core.levels.back().reads[at] = core.snapshot[at] : memory_[at];
      }
      value = value << 8 | own[at];
    }
    return value;
  }

  bool reads_hold(const Core& core) {
    for (const Level& level : core.levels) {
      for (const auto& [at, byte] : level.reads) {
        if (memory_[at] != byte) return false;
      }
    }
    return true;
  }

  void write_memory(const Core& writer, const Bytes& bytes) {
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

Rows legal_history(const MachineOptions& options) { return ReferenceMachine(options).run(); }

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
