#include "tb/driver/row_queue.hpp"

#include <stdexcept>
#include <type_traits>

namespace atomesh::tb {
namespace {

constexpr std::size_t kChunkRows = 512;
constexpr std::size_t kChunksInMemory = 128;

static_assert(std::is_trivially_copyable_v<RowQueue::Entry>);

}  // namespace

RowQueue::Ticket RowQueue::push(const Entry& entry) {
  if (chunks_.empty() || chunks_.back().entries.size() == kChunkRows) {
    chunks_.emplace_back().entries.reserve(kChunkRows);
    if (chunks_.size() > 1) spill_if_due(chunks_[chunks_.size() - 2]);
  }
  Chunk& chunk = chunks_.back();
  chunk.entries.push_back(entry);
  if (entry.pending) ++chunk.pending;
  return {.chunk = &chunk, .index = chunk.entries.size() - 1};
}

void RowQueue::perform(Ticket ticket, Cycle cycle) {
  Entry& entry = ticket.chunk->entries[ticket.index];
  entry.row.performed = cycle;
  entry.pending = false;
  --ticket.chunk->pending;
  spill_if_due(*ticket.chunk);
}

const RowQueue::Entry* RowQueue::front() {
  if (taken_ == kChunkRows) {
    chunks_.pop_front();
    taken_ = 0;
  }
  if (chunks_.empty()) return nullptr;
  Chunk& chunk = chunks_.front();
  if (chunk.slot) fetch(chunk);
  return taken_ < chunk.entries.size() ? &chunk.entries[taken_] : nullptr;
}

// Without a file, or without room in it, the chunk just stays in memory.
void RowQueue::spill_if_due(Chunk& chunk) {
  if (chunk.pending > 0 || chunks_.size() <= kChunksInMemory) return;
  if (&chunk == &chunks_.front() || &chunk == &chunks_.back()) return;
  if (!file_) {
    file_.reset(std::tmpfile());
    if (!file_) return;
    std::setbuf(file_.get(), nullptr);
  }
  if (free_slots_.empty()) free_slots_.push_back(slots_++);
  if (!seek(free_slots_.back()) ||
      std::fwrite(chunk.entries.data(), sizeof(Entry), kChunkRows, file_.get()) != kChunkRows) {
    return;
  }
  chunk.slot = free_slots_.back();
  free_slots_.pop_back();
  chunk.entries = std::vector<Entry>();
}

void RowQueue::fetch(Chunk& chunk) {
  chunk.entries.resize(kChunkRows);
  if (!seek(*chunk.slot) ||
      std::fread(chunk.entries.data(), sizeof(Entry), kChunkRows, file_.get()) != kChunkRows) {
    throw std::runtime_error("cannot read rows of the history back from their temporary file");
  }
  free_slots_.push_back(*chunk.slot);
  chunk.slot.reset();
}

bool RowQueue::seek(std::size_t slot) {
  const auto offset = static_cast<long>(slot * kChunkRows * sizeof(Entry));
  return std::fseek(file_.get(), offset, SEEK_SET) == 0;
}

}  // namespace atomesh::tb
