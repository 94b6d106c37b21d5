// The checker's rules once more, by brute force, to compare verdicts with.
#include "tests/tb/check/oracle.hpp"

#include <algorithm>

namespace atomesh::test {
namespace {

using tb::Cycle;
using tb::kNever;

struct Fact {
  const tb::Row* row = nullptr;
  const tb::Row* begin = nullptr;  ///< Of its attempt, if it is in one.
  Cycle cycle = 0;                 ///< Performed, or else answered.
  Cycle attempt_ends = kNever;
  Cycle visible = kNever;  ///< When other cores can see what it wrote.

  [[nodiscard]] bool writes(tb::Address at) const {
    return row->written && at >= row->address && at < row->address + row->size;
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
    facts.push_back(fact);
    if (fact.begin == nullptr || row.depth > 0) return;
    for (Fact& member : facts) {
      if (member.begin != fact.begin) continue;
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

  /// Whether the row read its core's pending writes, and otherwise memory as `cycle` starts.
  [[nodiscard]] bool holds(const Fact& fact, Cycle cycle) const {
    const tb::Row& row = *fact.row;
    for (tb::Address at = row.address; row.read && at < row.address + row.size; ++at) {
      tb::Value byte = 0;
      for (const Fact* write : writes_) {
        if (write->visible < cycle && write->writes(at))
          byte = write->byte(write->row->written, at);
      }
      for (const Fact* own = first_of_core(fact); own != &fact; ++own) {
        const bool pending =
            own->begin == fact.begin && (fact.begin != nullptr || own->visible > cycle);
        if (pending && own->writes(at)) byte = own->byte(own->row->written, at);
      }
      if (byte != fact.byte(row.read, at)) return false;
    }
    return true;
  }

  [[nodiscard]] bool explained(const Fact& fact) const {
    if (fact.visible != kNever && !holds(fact, fact.visible)) return false;
    if (fact.begin == nullptr || !fact.row->read) return true;
    const auto snapshot_at = [&](Cycle cycle) {
      return cycle >= fact.begin->answered && cycle <= fact.cycle &&
             std::all_of(first_of_core(fact), &fact + 1, [&](const Fact& earlier) {
               return earlier.begin != fact.begin || holds(earlier, cycle);
             });
    };
    return snapshot_at(fact.begin->answered) ||
           std::any_of(writes_.begin(), writes_.end(),
                       [&](const Fact* write) { return snapshot_at(write->visible + 1); });
  }

  std::vector<std::vector<Fact>> cores_;
  std::vector<const Fact*> writes_;  ///< By `visible`, and then in program order.
};

}  // namespace

bool is_legal(const Rows& rows) { return Oracle(rows).legal(); }

}  // namespace atomesh::test
