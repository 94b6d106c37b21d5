// One attempt at a transaction: what it has read from memory, and what it would commit.
#pragma once

#include <deque>
#include <vector>

#include "tb/check/memory.hpp"

namespace atomesh::tb::check {

/// A successful sc's claim: no other core has written the word since the ll.
struct Link {
  CellId cell = 0;
  Origin ll;
  Origin sc;
};

/// Flat nesting needs one of these for all levels. Closed or open nesting would stack them.
class Attempt {
 public:
  enum class Fate : std::uint8_t { Open, Committed, Aborted };

  void start(const Origin& begin_row);

  /// Returns the bytes of `read` that are new to the attempt, which must come from memory.
  /// Throws if the others differ from what it wrote or read before.
  Slice read(const Access& read, const Memory& memory);
  void write(const Access& write);

  // In program order, as rows come in.
  Origin begin;
  Fate fate = Fate::Open;
  std::vector<Slice> reads;  ///< No byte twice.
  std::vector<Origin> read_rows;
  std::vector<Slice> writes;  ///< No word twice.
  std::vector<Origin> write_rows;
  std::vector<Link> links;
  Origin latest_store;  ///< The one with the latest performed cycle.

  // As the replay goes.
  bool retired = true;
  /// The reads replayed so far hold together at the start of this cycle, or at some point in it.
  Cycle snapshot = 0;

 private:
  /// What the attempt knows of one word.
  struct View {
    Slice seen;
    std::uint32_t write = IndexMap::kAbsent;  ///< In `writes`.
  };

  View& view(CellId cell);

  IndexMap index_;
  std::vector<View> views_;
};

/// Reuses attempts, so that a transaction allocates nothing.
class AttemptPool {
 public:
  Attempt& start(const Origin& begin_row);
  void retire(Attempt& attempt);

  /// Retired ones too.
  [[nodiscard]] const std::deque<Attempt>& all() const { return all_; }

 private:
  /// The last few stay as they are, so that a report can name a store that was rolled back.
  static constexpr std::size_t kRemembered = 16;

  std::deque<Attempt> all_;
  std::deque<Attempt*> retired_;
};

}  // namespace atomesh::tb::check
