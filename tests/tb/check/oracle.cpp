// A second, brute-force implementation of the checker's rules, to compare verdicts with.
#include "tests/tb/check/oracle.hpp"

#include <algorithm>
#include <cstdint>

namespace atomesh::test {
namespace {

using tb::Cycle;
using tb::kNever;

/// A row, and where it stands in its core's transactions.
struct RowInfo {
  const tb::Row* row = nullptr;
  const tb::Row* begin = nullptr;  ///< Of its attempt, if it is in one.
  Cycle cycle = 0;                 ///< Performed, or else answered.
  Cycle attempt_ends = kNever;
  std::size_t index = 0;           ///< Among its core's rows.
  std::size_t last = SIZE_MAX;     ///< The index of the row that committed it, or rolled it back.
  unsigned depth = 0;              ///< Of the level that it belongs to by now.
  std::size_t release = SIZE_MAX;  ///< The index of the row that released it.
  Cycle visible = kNever;          ///< When other cores can see what it wrote.

  [[nodiscard]] bool covers(tb::Address at) const {
    return at >= row->address && at < row->address + row->size;
  }
  [[nodiscard]] bool writes(tb::Address at) const { return row->written && covers(at); }
  /// Whether it is of a level that is open at `later`, a row of a transaction.
  [[nodiscard]] bool lasts_until(const RowInfo& later) const {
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
    for (const auto& infos : cores_) {
      for (const RowInfo& info : infos) {
        if (info.row->written && info.visible != kNever) writes_.push_back(&info);
      }
    }
    std::stable_sort(writes_.begin(), writes_.end(),
                     [](const RowInfo* a, const RowInfo* b) { return a->visible < b->visible; });
  }

  [[nodiscard]] bool legal() const {
    for (const auto& infos : cores_) {
      for (const RowInfo& info : infos) {
        if (!timely(info) || !reserved(info) || !explained(info)) return false;
      }
    }
    return true;
  }

 private:
  void add(const tb::Row& row) {
    if (row.core >= cores_.size()) cores_.resize(row.core + 1);
    std::vector<RowInfo>& infos = cores_[row.core];
    RowInfo info{.row = &row, .cycle = row.performed.value_or(row.answered)};
    if (!infos.empty() && infos.back().row->depth > 0) info.begin = infos.back().begin;
    if (info.begin == nullptr && row.depth > 0) info.begin = &row;
    if (info.begin == nullptr) info.visible = row.performed.value_or(kNever);
    info.index = infos.size();
    info.depth = std::max<unsigned>(row.depth, infos.empty() ? 0 : infos.back().row->depth);
    if (row.op == tb::Op::Release && row.status == tb::Status::Ok) release(infos, info);
    infos.push_back(info);
    for (RowInfo& member : infos) {
      if (member.last != SIZE_MAX || member.depth <= row.depth) continue;
      member.depth = row.depth;
      if (row.status == tb::Status::Ok && !row.performed) continue;
      member.last = info.index;
      member.attempt_ends = info.cycle;
      if (row.status == tb::Status::Ok) member.visible = info.cycle;
    }
  }

  /// No access is wider than a line.
  static void release(std::vector<RowInfo>& earlier, const RowInfo& line) {
    const auto is_in_line = [&](const RowInfo& info) {
      return info.lasts_until(line) && line.covers(info.row->address);
    };
    for (const RowInfo& info : earlier) {
      if (is_in_line(info) && info.row->written) return;
    }
    for (RowInfo& info : earlier) {
      if (is_in_line(info) && info.depth == line.depth) {
        info.release = std::min(info.release, line.index);
      }
    }
  }

  [[nodiscard]] const RowInfo* first_of_core(const RowInfo& info) const {
    return cores_[info.row->core].data();
  }

  [[nodiscard]] bool timely(const RowInfo& info) const {
    using tb::Op;
    const tb::Row& row = *info.row;
    if (info.cycle < row.issued || info.cycle > info.attempt_ends) return false;
    if (info.cycle > row.answered && row.op != Op::Store) return false;
    const bool failed_sc = row.op == Op::StoreConditional && !row.written;
    if (row.op == Op::Load || row.op == Op::Validate || row.op == Op::Release || failed_sc)
      return true;
    const Cycle cycle = row.op == Op::Store && info.begin == nullptr ? info.visible : info.cycle;
    return std::all_of(first_of_core(info), &info, [&](const RowInfo& earlier) {
      return earlier.row->op != Op::Store || earlier.begin != nullptr || earlier.visible <= cycle;
    });
  }

  [[nodiscard]] bool reserved(const RowInfo& sc) const {
    if (sc.row->op != tb::Op::StoreConditional || !sc.row->written) return true;
    const RowInfo* ll = &sc;
    while (ll->row->op != tb::Op::LoadLinked) --ll;
    return sc.visible == kNever ||
           std::none_of(writes_.begin(), writes_.end(), [&](const RowInfo* w) {
             const bool word = w->row->address / 4 == sc.row->address / 4;
             return w->row->core != sc.row->core && (word || w->writes(sc.row->address)) &&
                    w->visible > ll->cycle && w->visible < sc.visible;
           });
  }

  /// Whether the byte was released, or committed by an open child, between `read` and the row at
  /// `index`.
  [[nodiscard]] bool released(const RowInfo& read, tb::Address at, std::size_t index) const {
    if (read.release < index) return true;
    return std::any_of(writes_.begin(), writes_.end(), [&](const RowInfo* write) {
      return read.begin != nullptr && write->begin == read.begin && write->writes(at) &&
             write->last > read.index && write->last < index;
    });
  }

  /// Whether it reads a byte that no open level has read or written.
  [[nodiscard]] bool reads_anew(const RowInfo& info) const {
    for (tb::Address at = info.row->address; info.covers(at); ++at) {
      const auto knows = [&](const RowInfo& earlier) {
        return earlier.lasts_until(info) &&
               (earlier.writes(at) ||
                (earlier.row->read && earlier.covers(at) && !released(earlier, at, info.index)));
      };
      if (std::none_of(first_of_core(info), &info, knows)) return true;
    }
    return false;
  }

  /// Whether the row read its core's pending writes, and otherwise memory as `cycle` starts, as far
  /// as that still matters at the row `index`.
  [[nodiscard]] bool holds(const RowInfo& info, Cycle cycle, std::size_t index) const {
    const tb::Row& row = *info.row;
    for (tb::Address at = row.address; row.read && at < row.address + row.size; ++at) {
      if (released(info, at, index)) continue;
      tb::Value byte = 0;
      for (const RowInfo* write : writes_) {
        if (write->visible < cycle && write->writes(at))
          byte = write->byte(write->row->written, at);
      }
      for (const RowInfo* own = first_of_core(info); own != &info; ++own) {
        const bool pending = info.begin != nullptr ? own->lasts_until(info)
                                                   : own->begin == nullptr && own->visible > cycle;
        if (pending && own->writes(at)) byte = own->byte(own->row->written, at);
      }
      if (byte != info.byte(row.read, at)) return false;
    }
    return true;
  }

  [[nodiscard]] bool explained(const RowInfo& info) const {
    if (info.visible != kNever && !holds(info, info.visible, info.last)) return false;
    if (info.begin == nullptr || !info.row->read) return true;
    Cycle since = info.begin->answered;
    for (const RowInfo* end = first_of_core(info); end != &info; ++end) {
      const bool committed = end->row->op == tb::Op::End && end->row->performed;
      if (committed && end->begin == info.begin && reads_anew(info)) since = end->cycle + 1;
    }
    const auto snapshot_at = [&](Cycle cycle) {
      return cycle >= since && cycle <= info.cycle &&
             std::all_of(first_of_core(info), &info + 1, [&](const RowInfo& earlier) {
               return !earlier.lasts_until(info) || holds(earlier, cycle, info.index);
             });
    };
    return snapshot_at(since) ||
           std::any_of(writes_.begin(), writes_.end(),
                       [&](const RowInfo* write) { return snapshot_at(write->visible + 1); });
  }

  std::vector<std::vector<RowInfo>> cores_;
  std::vector<const RowInfo*> writes_;  ///< By `visible`, and then in program order.
};

}  // namespace

bool is_legal(const Rows& rows) { return Oracle(rows).legal(); }

}  // namespace atomesh::test
