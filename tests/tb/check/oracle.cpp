// The checker's rules once more, by brute force, to compare verdicts with.
#include "tests/tb/check/oracle.hpp"

#include <algorithm>
#include <cstdint>

namespace atomesh::test {
namespace {

using tb::Cycle;
using tb::kNever;

struct Fact {
  const tb::Row* row = nullptr;
  const tb::Row* begin = nullptr;  ///< Of its attempt, if it is in one.
  Cycle cycle = 0;                 ///< Performed, or else answered.
  Cycle attempt_ends = kNever;
  std::size_t index = 0;        ///< Among its core's.
  std::size_t last = SIZE_MAX;  ///< The index of the row that published it, or rolled it back.
  unsigned depth = 0;           ///< Of the level that it belongs to by now.
  Cycle visible = kNever;       ///< When other cores can see what it wrote.

  [[nodiscard]] bool covers(tb::Address at) const {
    return at >= row->address && at < row->address + row->size;
  }
  [[nodiscard]] bool writes(tb::Address at) const { return row->written && covers(at); }
  /// Whether it is of a level that is open at `later`, a row of a transaction.
  [[nodiscard]] bool lasts_until(const Fact& later) const {
    return begin == later.begin && last >= later.index;
  }
  [[nodiscard]] tb::Value byte(const std::optional<tb::Value>& value, tb::Address at) const {
    return value.value_or(0) >> 8 * (row->address + row->size - 1 - at) & 0xff;
  }
};

class Oracle {
 public:
  explicit Oracle(const Rows& rows) {
    for (const tb::Row& row : rows) add(row);
    for (const auto& facts : cores_) {
      for (const Fact& fact : facts) {
        if (fact.row->written && fact.visible != kNever) writes_.push_back(&fact);
      }
    }
    std::stable_sort(writes_.begin(), writes_.end(),
                     [](const Fact* a, const Fact* b) { return a->visible < b->visible; });
  }

  [[nodiscard]] bool legal() const {
    for (const auto& facts : cores_) {
      for (const Fact& fact : facts) {
        if (!timely(fact) || !reserved(fact) || !explained(fact)) return false;
      }
    }
    return true;
  }

 private:
  void add(const tb::Row& row) {
    if (row.core >= cores_.size()) cores_.resize(row.core + 1);
    std::vector<Fact>& facts = cores_[row.core];
    Fact fact{.row = &row, .cycle = row.performed.value_or(row.answered)};
    if (!facts.empty() && facts.back().row->depth > 0) fact.begin = facts.back().begin;
    if (fact.begin == nullptr && row.depth > 0) fact.begin = &row;
    if (fact.begin == nullptr) fact.visible = row.performed.value_or(kNever);
    fact.index = facts.size();
    fact.depth = std::max<unsigned>(row.depth, facts.empty() ? 0 : facts.back().row->depth);
    facts.push_back(fact);
    for (Fact& member : facts) {
      if (member.last != SIZE_MAX || member.depth <= row.depth) continue;
      member.depth = row.depth;
      if (row.status == tb::Status::Ok && !row.performed) continue;
      member.last = fact.index;
      member.attempt_ends = fact.cycle;
      if (row.status == tb::Status::Ok) member.visible = fact.cycle;
    }
  }

  [[nodiscard]] const Fact* first_of_core(const Fact& fact) const {
    return cores_[fact.row->core].data();
  }

  [[nodiscard]] bool timely(const Fact& fact) const {
    using tb::Op;
    const tb::Row& row = *fact.row;
    if (fact.cycle < row.issued || fact.cycle > fact.attempt_ends) return false;
    if (fact.cycle > row.answered && row.op != Op::Store) return false;
    const bool failed_sc = row.op == Op::StoreConditional && !row.written;
    if (row.op == Op::Load || row.op == Op::Validate || failed_sc) return true;
    const Cycle cycle = row.op == Op::Store && fact.begin == nullptr ? fact.visible : fact.cycle;
    return std::all_of(first_of_core(fact), &fact, [&](const Fact& earlier) {
      return earlier.row->op != Op::Store || earlier.begin != nullptr || earlier.visible <= cycle;
    });
  }

  [[nodiscard]] bool reserved(const Fact& sc) const {
    if (sc.row->op != tb::Op::StoreConditional || !sc.row->written) return true;
    const Fact* ll = &sc;
    while (ll->row->op != tb::Op::LoadLinked) --ll;
    return sc.visible == kNever || std::none_of(writes_.begin(), writes_.end(), [&](const Fact* w) {
             const bool word = w->row->address / 4 == sc.row->address / 4;
             return w->row->core != sc.row->core && (word || w->writes(sc.row->address)) &&
                    w->visible > ll->cycle && w->visible < sc.visible;
           });
  }

  /// Whether an open child has published the byte between `read` and the row at `index`.
  [[nodiscard]] bool excused(const Fact& read, tb::Address at, std::size_t index) const {
    return std::any_of(writes_.begin(), writes_.end(), [&](const Fact* write) {
      return read.begin != nullptr && write->begin == read.begin && write->writes(at) &&
             write->last > read.index && write->last < index;
    });
  }

  /// Whether it reads a byte that no open level has read or written.
  [[nodiscard]] bool reads_anew(const Fact& fact) const {
    for (tb::Address at = fact.row->address; fact.covers(at); ++at) {
      const auto knows = [&](const Fact& earlier) {
        return earlier.lasts_until(fact) &&
               (earlier.writes(at) ||
                (earlier.row->read && earlier.covers(at) && !excused(earlier, at, fact.index)));
      };
      if (std::none_of(first_of_core(fact), &fact, knows)) return true;
    }
    return false;
  }

  /// Whether the row read its core's pending writes, and otherwise memory as `cycle` starts, as far
  /// as that still matters at the row `index`.
  [[nodiscard]] bool holds(const Fact& fact, Cycle cycle, std::size_t index) const {
    const tb::Row& row = *fact.row;
    for (tb::Address at = row.address; row.read && at < row.address + row.size; ++at) {
      if (excused(fact, at, index)) continue;
      tb::Value byte = 0;
      for (const Fact* write : writes_) {
        if (write->visible < cycle && write->writes(at))
          byte = write->byte(write->row->written, at);
      }
      for (const Fact* own = first_of_core(fact); own != &fact; ++own) {
        const bool pending = fact.begin != nullptr ? own->lasts_until(fact)
                                                   : own->begin == nullptr && own->visible > cycle;
        if (pending && own->writes(at)) byte = own->byte(own->row->written, at);
      }
      if (byte != fact.byte(row.read, at)) return false;
    }
    return true;
  }

  [[nodiscard]] bool explained(const Fact& fact) const {
    if (fact.visible != kNever && !holds(fact, fact.visible, fact.last)) return false;
    if (fact.begin == nullptr || !fact.row->read) return true;
    Cycle since = fact.begin->answered;
    for (const Fact* end = first_of_core(fact); end != &fact; ++end) {
      const bool published = end->row->op == tb::Op::End && end->row->performed;
      if (published && end->begin == fact.begin && reads_anew(fact)) since = end->cycle + 1;
    }
    const auto snapshot_at = [&](Cycle cycle) {
      return cycle >= since && cycle <= fact.cycle &&
             std::all_of(first_of_core(fact), &fact + 1, [&](const Fact& earlier) {
               return !earlier.lasts_until(fact) || holds(earlier, cycle, fact.index);
             });
    };
    return snapshot_at(since) ||
           std::any_of(writes_.begin(), writes_.end(),
                       [&](const Fact* write) { return snapshot_at(write->visible + 1); });
  }

  std::vector<std::vector<Fact>> cores_;
  std::vector<const Fact*> writes_;  ///< By `visible`, and then in program order.
};

}  // namespace

bool is_legal(const Rows& rows) { return Oracle(rows).legal(); }

}  // namespace atomesh::test
