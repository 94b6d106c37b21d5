// Follows one core's rows in program order, and turns them into effects on memory.
#pragma once

#include <optional>
#include <vector>

#include "tb/check/replay.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb::check {

/// Checks the rules that involve only one core: nesting, the write buffer, fences, own writes.
class CoreOrder {
 public:
  /// `row` is well formed.
  void add(const Row& row, const Origin& origin, Replay& replay);

 private:
  /// The one word of an access, or its two.
  struct Words {
    std::array<Slice, 2> slices{};
    std::uint32_t count = 0;
  };

  struct Buffered {
    Origin row;
    Cycle performed = kNever;
    Words words;
  };

  struct Reservation {
    Origin ll;
    /// What the ll read from memory, without the bytes that this core has written since.
    Slice value;
  };

  static Words split(const Row& row, Value value, Memory& memory);

  void check_depth(const Row& row, const Origin& origin) const;
  void roll_back(const Row& row, const Origin& origin, Replay& replay);
  void perform(const Row& row, const Origin& origin, Replay& replay);
  void end_level(const Row& row, const Origin& origin, Replay& replay);
  void finish_attempt(Attempt::Result result, const Origin& origin, Cycle answered, Replay& replay);
  void fence(const Origin& origin);

  void load(const Row& row, const Origin& origin, Replay& replay);
  void store(const Row& row, const Origin& origin, Replay& replay);
  void atomic(const Row& row, const Origin& origin, Replay& replay);
  void store_conditional(const Row& row, const Origin& origin, Replay& replay);
  void release(const Row& row, const Origin& origin, Replay& replay);

  /// Removes from `effect`, a plain load, the bytes that buffered stores supply.
  void forward(Effect& effect, const Memory& memory) const;
  /// Returns the bytes that came from memory for the first time.
  Slice read_in_attempt(const Access& read, Cycle answered, Replay& replay);
  void note_own_write(const Slice& write);

  Origin previous_;
  Cycle answered_ = 0;
  unsigned depth_ = 0;
  /// The last row was an abort. The port repeats an abort until it is acknowledged.
  bool aborted_ = false;
  Attempt* attempt_ = nullptr;    ///< The innermost level.
  std::vector<Buffered> buffer_;  ///< Plain stores that later rows may overtake, oldest first.
  std::optional<Reservation> reservation_;
};

}  // namespace atomesh::tb::check
