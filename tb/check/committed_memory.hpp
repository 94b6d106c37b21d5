// Committed memory, as the replay has left it so far.
#pragma once

#include <array>
#include <bit>
#include <bitset>
#include <map>
#include <string>
#include <vector>

#include "tb/check/index_map.hpp"
#include "tb/check/violation.hpp"

namespace atomesh::tb::check {

/// The index of a word in Memory. Addresses are hashed once, as a row comes in.
using CellId = std::uint32_t;

inline constexpr Word kWholeWord = ~Word{0};
inline constexpr std::array<Word, 4> kByteLanes{0xff000000, 0xff0000, 0xff00, 0xff};

using ByteSet = std::bitset<256>;

/// Some bytes of one word, and their values.
struct Slice {
  CellId cell = 0;
  Word mask = 0;
  Word bits = 0;  ///< Zero outside the mask.

  [[nodiscard]] Slice only(Word bytes) const { return {cell, mask & bytes, bits & bytes}; }
  [[nodiscard]] Slice without(Word bytes) const { return only(~bytes); }

  [[nodiscard]] std::uint8_t byte(Word lane) const {
    return static_cast<std::uint8_t>(bits >> std::countr_zero(lane));
  }

  /// Whether the two have the same values in the bytes that both cover.
  [[nodiscard]] bool agrees(const Slice& other) const {
    return ((bits ^ other.bits) & mask & other.mask) == 0;
  }

  void overlay(const Slice& newer) {
    bits = (bits & ~newer.mask) | newer.bits;
    mask |= newer.mask;
  }
};

/// A slice, and the row that read or wrote it.
struct Access {
  Slice slice;
  Origin row;
};

struct Cell {
  Address address = 0;
  /// The word's value. It lacks any byte that several cores wrote in one cycle: the history does
  /// not say which write was last until something reads the byte.
  Slice known;
  Origin writer;  ///< The last row that wrote it. For a transaction's store, that is the commit.
  /// The last cycle in which a core other than the writer's wrote; 0 if none has.
  Cycle other_wrote = 0;
};

class Memory {
 public:
  /// Words start undecided, with any value, and not as 0. This must come before the first use.
  void start_undecided() { zeroed_ = 0; }

  /// The cell of an aligned word, which is made if this is its first use.
  CellId locate(Address address) {
    const CellId id = index_.insert(address);
    if (id == cells_.size()) cells_.push_back({.address = address, .known = {id, zeroed_, 0}});
    __builtin_prefetch(&cells_[id]);  // The replay gets to it a little later.
    return id;
  }

  /// The cells that exist for these aligned words.
  [[nodiscard]] std::vector<CellId> cells_within(Address start, unsigned bytes) const;

  Cell& operator[](CellId id) { return cells_[id]; }
  const Cell& operator[](CellId id) const { return cells_[id]; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }

  /// Whether `read` is a possible result from a word whose known bytes are `known`.
  [[nodiscard]] bool admits(const Slice& known, const Slice& read) const {
    return known.agrees(read) && are_candidates(&Candidates::latest, read.without(known.mask));
  }
  /// The same for a past state of the word, whose undecided bytes may come from any earlier race.
  [[nodiscard]] bool admitted(const Slice& known, const Slice& read) const {
    return known.agrees(read) && are_candidates(&Candidates::ever, read.without(known.mask));
  }
  [[nodiscard]] bool holds(const Slice& read) const {
    return admits(cells_[read.cell].known, read);
  }

  /// Marks the byte in `lane` as undecided: it holds one of `values`.
  void leave_undecided(CellId id, Word lane, const ByteSet& values);

  /// "0x1234 at 0x102".
  [[nodiscard]] std::string describe(const Slice& slice) const;

 private:
  struct Candidates {
    ByteSet latest;
    ByteSet ever;
  };

  [[nodiscard]] bool are_candidates(ByteSet Candidates::*set, const Slice& undecided) const {
    return undecided.mask == 0 || look_up_candidates(set, undecided);
  }
  [[nodiscard]] bool look_up_candidates(ByteSet Candidates::*set, const Slice& undecided) const;

  Word zeroed_ = kWholeWord;  ///< The bytes of a new cell that are known.
  IndexMap index_;
  std::vector<Cell> cells_;
  std::map<std::pair<CellId, Word>, Candidates> candidates_;  ///< By cell and lane.
};

/// "0x1234": the bytes from the first to the last of `span`, with ?? for any that `slice` lacks.
std::string value_text(const Slice& slice, Word span);

}  // namespace atomesh::tb::check
