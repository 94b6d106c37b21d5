// One attempt at a transaction: what it has read from memory, and what it would commit.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "tb/check/committed_memory.hpp"

namespace atomesh::tb::check {

/// The condition for a successful sc: no other core has written the word since the ll.
struct ScCondition {
  CellId cell = 0;
  Origin ll;
  Origin sc;
};

/// The reads of a transaction's open levels that have been replayed so far. Memory must have held
/// all their values at one moment.
struct Snapshot {
  std::vector<Slice> reads;  ///< No byte twice.
  std::vector<Origin> rows;
  Origin since;  ///< That moment is after this row: the `begin`, or an open commit.
  /// A cycle at whose start, or within which, they all held. Unknown after an open commit.
  std::optional<Cycle> cycle;
};

/// One level of a transaction.
class Attempt {
 public:
  enum class Result : std::uint8_t { Open, Committed, Aborted };

  void start(const Origin& begin_row, Attempt* outer);

  /// Returns the bytes of `read` that are new to this level and its ancestors, and so must come
  /// from memory. Throws if the others differ from what these wrote or read before.
  Slice read(const Access& read, const Memory& memory);
  void write(const Access& write);

  /// An early release: this level forgets what it has read of a line, unless it or an ancestor has
  /// written there. Returns the places of the forgotten reads in the outermost's `snapshot`.
  std::vector<std::uint32_t> release_line(std::span<const CellId> line);

  /// A closed commit: the parent takes over the reads, the writes and the sc conditions.
  void merge();
  /// An open commit: the ancestors forget what they read of the bytes that it writes. Throws if
  /// they have written one.
  void release_ancestor_reads(const Origin& end, const Memory& memory);

  /// The bytes of a word that this level has written.
  [[nodiscard]] Word written(CellId cell) const;

  // Updated in program order, as rows come in.
  Origin begin;
  Attempt* parent = nullptr;  ///< Valid only while this level is open.
  Attempt* outermost = nullptr;
  Result result = Result::Open;
  std::vector<Slice> reads;  ///< No byte twice. Includes bytes that an ancestor has also read.
  std::vector<Origin> read_rows;
  std::vector<Slice> writes;  ///< No word twice.
  std::vector<Origin> write_rows;
  std::vector<ScCondition> sc_conditions;
  Origin latest_store;  ///< The one with the latest performed cycle.
  /// This level's reads are those of the outermost's `snapshot` in [first_read, end_of_reads).
  std::uint32_t first_read = 0;
  std::uint32_t end_of_reads = 0;
  bool overwrites_reads = false;  ///< Its open commit writes bytes that an ancestor has read.

  // Updated by the replay.
  bool retired = true;
  Snapshot snapshot;  ///< Only of the outermost.

 private:
  /// What the level knows of one word.
  struct View {
    Slice seen;
    std::uint32_t write = IndexMap::kAbsent;      ///< In `writes`.
    std::uint32_t last_read = IndexMap::kAbsent;  ///< In `reads`.
  };

  /// Lets a release find the reads of a word without a search.
  struct ReadLink {
    std::uint32_t previous;  ///< The word's read before this one, in `reads`.
    /// Its place in the outermost's `snapshot`. Absent if an ancestor had read all its bytes.
    std::uint32_t in_snapshot;
  };

  View& view(CellId cell);
  [[nodiscard]] View* find(CellId cell);
  /// Each returns `read` without the bytes that this level has already written, or read. Throws if
  /// those have different values.
  [[nodiscard]] Slice unwritten(const View& word, const Access& read, const Memory& memory) const;
  [[nodiscard]] Slice unseen(const View& word, const Access& read, const Memory& memory) const;
  void remember(View& word, const Access& read, std::uint32_t in_snapshot);

  IndexMap index_;
  std::vector<View> views_;
  std::vector<ReadLink> links_;  ///< One for each of `reads`.
};

/// Reuses attempts, so that a transaction allocates nothing.
class AttemptPool {
 public:
  Attempt& start(const Origin& begin_row, Attempt* parent);
  void retire(Attempt& attempt);
  /// For an attempt that has merged into its parent, which no effect or report refers to.
  void discard(Attempt& attempt);

  /// Includes the retired ones.
  [[nodiscard]] const std::deque<Attempt>& all() const { return all_; }

 private:
  /// This many retired attempts are not reused, so that a report can name a rolled-back store.
  static constexpr std::size_t kRemembered = 16;

  std::deque<Attempt> all_;
  std::deque<Attempt*> retired_;
};

}  // namespace atomesh::tb::check
