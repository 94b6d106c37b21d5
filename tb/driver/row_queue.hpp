// Holds rows of the history in order, behind a store that has not been performed yet.
#pragma once

#include <cstddef>
#include <cstdio>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "tb/history/row.hpp"

namespace atomesh::tb {

/// A store can be refused for millions of cycles while other cores go on. The middle of a queue
/// that grows so long is kept in a temporary file.
class RowQueue {
  struct Chunk;

 public:
  struct Entry {
    Row row;
    Cycle horizon = 0;     ///< No later row has taken effect before this cycle.
    bool pending = false;  ///< The row still lacks its `performed`.
  };

  /// Identifies a pending entry.
  struct Ticket {
    Chunk* chunk;
    std::size_t index;
  };

  Ticket push(const Entry& entry);
  void perform(Ticket ticket, Cycle cycle);

  /// The oldest entry, or null. The pointer is valid until the next call to the queue.
  const Entry* front();
  void pop() { ++taken_; }

 private:
  struct Chunk {
    std::vector<Entry> entries;
    unsigned pending = 0;
    std::optional<std::size_t> slot;  ///< Its place in the file, while `entries` is there.
  };

  struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void spill_if_due(Chunk& chunk);
  void fetch(Chunk& chunk);
  bool seek(std::size_t slot);

  std::deque<Chunk> chunks_;
  std::size_t taken_ = 0;  ///< Entries of the first chunk that have been popped.
  std::unique_ptr<std::FILE, CloseFile> file_;
  std::size_t slots_ = 0;
  std::vector<std::size_t> free_slots_;
};

}  // namespace atomesh::tb
