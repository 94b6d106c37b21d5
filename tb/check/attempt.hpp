// One attempt at a transaction: what it has read from memory, and what it would commit.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "tb/check/committed_memory.hpp"

namespace atomesh::tb::check {

/// A successful sc's claim: no other core has written the word since the ll.
struct Link {
  CellId cell = 0;
  Origin ll;
  Origin sc;
};

/// The reads of a transaction's open levels that the replay has come to, which must hold together.
struct Snapshot {
  std::vector<Slice> reads;  ///< No byte twice.
  std::vector<Origin> rows;
  Origin since;  ///< They may have held at any moment after this: `begin`, or an open commit.
  /// They hold at the start of this cycle, or at some point in it. Unknown after an open commit.
  std::optional<Cycle> cycle;
};

/// One level of a transaction.
class Attempt {
 public:
  enum class Fate : std::uint8_t { Open, Committed, Aborted };

  void start(const Origin& begin_row, Attempt* outer);

  /// Returns the bytes of `read` that are new to this level and its ancestors, and so must come
  /// from memory. Throws if the others differ from what these wrote or read before.
  Slice read(const Access& read, const Memory& memory);
  void write(const Access& write);

  /// A closed commit: the parent takes over the reads, the writes and the links.
  void merge();
  /// An open commit: the ancestors forget what they read of the bytes that it writes. Throws if
  /// they have written one.
  void excuse_ancestors(const Origin& end, const Memory& memory);

  /// The bytes of a word that this level has written.
  [[nodiscard]] Word written(CellId cell) const;

  // In program order, as rows come in.
  Origin begin;
  Attempt* parent = nullptr;  ///< Valid only while this level is open.
  Attempt* outermost = nullptr;
  Fate fate = Fate::Open;
  std::vector<Slice> reads;  ///< No byte twice. With those that an ancestor has read too.
  std::vector<Origin> read_rows;
  std::vector<Slice> writes;  ///< No word twice.
  std::vector<Origin> write_rows;
  std::vector<Link> links;
  Origin latest_store;  ///< The one with the latest performed cycle.
  /// This level's reads are those of the outermost's `snapshot` in [first_read, end_of_reads).
  std::uint32_t first_read = 0;
  std::uint32_t end_of_reads = 0;
  bool overwrites_reads = false;  ///< Of its ancestors, by its open commit.

  // As the replay goes.
  bool retired = true;
  Snapshot snapshot;  ///< Only of the outermost.

 private:
  /// What the level knows of one word.
  struct View {
    Slice seen;
    std::uint32_t write = IndexMap::kAbsent;  ///< In `writes`.
  };

  View& view(CellId cell);
  [[nodiscard]] View* find(CellId cell);
  /// Each takes from `read` the bytes that it must agree with, and throws unless it does.
  [[nodiscard]] Slice unwritten(const View& word, const Access& read, const Memory& memory) const;
  [[nodiscard]] Slice unseen(const View& word, const Access& read, const Memory& memory) const;
  void remember(View& word, const Access& read);

  IndexMap index_;
  std::vector<View> views_;
};

/// Reuses attempts, so that a transaction allocates nothing.
class AttemptPool {
 public:
  Attempt& start(const Origin& begin_row, Attempt* parent);
  void retire(Attempt& attempt);
  /// For one that has merged into its parent: no effect and no report needs it.
  void discard(Attempt& attempt);

  /// Retired ones too.
  [[nodiscard]] const std::deque<Attempt>& all() const { return all_; }

 private:
  /// The last few stay as they are, so that a report can name a store that was rolled back.
  static constexpr std::size_t kRemembered = 16;

  std::deque<Attempt> all_;
  std::deque<Attempt*> retired_;
};

}  // namespace atomesh::tb::check
