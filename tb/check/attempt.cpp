// One attempt at a transaction: what it has read from memory, and what it would commit.
#include "tb/check/attempt.hpp"

#include <algorithm>
#include <utility>

namespace atomesh::tb::check {

void Attempt::start(const Origin& begin_row, Attempt* outer) {
  begin = begin_row;
  parent = outer;
  outermost = outer != nullptr ? outer->outermost : this;
  result = Result::Open;
  reads.clear();
  read_rows.clear();
  writes.clear();
  write_rows.clear();
  sc_conditions.clear();
  latest_store = {};
  first_read = end_of_reads = outer != nullptr ? outer->end_of_reads : 0;
  overwrites_reads = false;
  retired = false;
  snapshot.reads.clear();
  snapshot.rows.clear();
  snapshot.since = begin;
  snapshot.cycle = begin.cycle;
  index_.clear();
  views_.clear();
  links_.clear();
}

Attempt::View& Attempt::view(CellId cell) {
  const std::uint32_t index = index_.insert(cell);
  if (index == views_.size()) views_.push_back({.seen = {.cell = cell}});
  return views_[index];
}

Attempt::View* Attempt::find(CellId cell) {
  const std::uint32_t index = index_.find(cell);
  return index == IndexMap::kAbsent ? nullptr : &views_[index];
}

Word Attempt::written(CellId cell) const {
  const std::uint32_t index = index_.find(cell);
  if (index == IndexMap::kAbsent || views_[index].write == IndexMap::kAbsent) return 0;
  return writes[views_[index].write].mask;
}

inline Slice Attempt::unwritten(const View& word, const Access& read, const Memory& memory) const {
  if (word.write == IndexMap::kAbsent) return read.slice;
  const Slice& own = writes[word.write];
  if (!own.agrees(read.slice)) {
    violate("own write not seen", read.row, " read ", memory.describe(read.slice),
            ", but its transaction has written ", memory.describe(own), ", last by ",
            write_rows[word.write]);
  }
  return read.slice.without(own.mask);
}

inline Slice Attempt::unseen(const View& word, const Access& read, const Memory& memory) const {
  if (!word.seen.agrees(read.slice)) {
    std::size_t first = 0;
    while (reads[first].cell != read.slice.cell || reads[first].agrees(read.slice)) ++first;
    violate("opacity", read.row, " read ", memory.describe(read.slice),
            ", but in the same attempt ", read_rows[first], " read ",
            memory.describe(reads[first]));
  }
  return read.slice.without(word.seen.mask);
}

inline void Attempt::remember(View& word, const Access& read, std::uint32_t in_snapshot) {
  if (read.slice.mask == 0) return;
  word.seen.overlay(read.slice);
  links_.push_back({word.last_read, in_snapshot});
  word.last_read = static_cast<std::uint32_t>(reads.size());
  reads.push_back(read.slice);
  read_rows.push_back(read.row);
}

Slice Attempt::read(const Access& read, const Memory& memory) {
  const CellId cell = read.slice.cell;
  View& word = view(cell);
  Access rest{unwritten(word, read, memory), read.row};
  for (Attempt* level = parent; level != nullptr; level = level->parent) {
    if (const View* known = level->find(cell)) rest.slice = level->unwritten(*known, rest, memory);
  }
  rest.slice = unseen(word, rest, memory);
  const Access new_here = rest;
  for (Attempt* level = parent; level != nullptr; level = level->parent) {
    if (const View* known = level->find(cell)) rest.slice = level->unseen(*known, rest, memory);
  }
  remember(word, new_here, rest.slice.mask != 0 ? end_of_reads : IndexMap::kAbsent);
  return rest.slice;
}

void Attempt::write(const Access& write) {
  View& word = view(write.slice.cell);
  if (word.write == IndexMap::kAbsent) {
    word.write = static_cast<std::uint32_t>(writes.size());
    writes.push_back(write.slice);
    write_rows.push_back(write.row);
  } else {
    writes[word.write].overlay(write.slice);
    write_rows[word.write] = write.row;
  }
  if (write.row.cycle >= latest_store.cycle) latest_store = write.row;
}

std::vector<std::uint32_t> Attempt::release_line(std::span<const CellId> line) {
  for (const Attempt* level = this; level != nullptr; level = level->parent) {
    if (std::ranges::any_of(line, [&](CellId cell) { return level->written(cell) != 0; }))
      return {};
  }
  std::vector<std::uint32_t> places;
  for (const CellId cell : line) {
    View* word = find(cell);
    if (word == nullptr) continue;
    word->seen = word->seen.only(0);
    while (word->last_read != IndexMap::kAbsent) {
      const ReadLink& link = links_[word->last_read];
      reads[std::exchange(word->last_read, link.previous)] = word->seen;
      if (link.in_snapshot != IndexMap::kAbsent) places.push_back(link.in_snapshot);
    }
  }
  return places;
}

void Attempt::merge() {
  for (std::size_t i = 0; i < reads.size(); ++i) {
    View& word = parent->view(reads[i].cell);
    parent->remember(word, {reads[i].without(word.seen.mask), read_rows[i]}, links_[i].in_snapshot);
  }
  for (std::size_t i = 0; i < writes.size(); ++i) parent->write({writes[i], write_rows[i]});
  parent->sc_conditions.insert(parent->sc_conditions.end(), sc_conditions.begin(),
                               sc_conditions.end());
  if (latest_store.cycle > parent->latest_store.cycle) parent->latest_store = latest_store;
  parent->end_of_reads = end_of_reads;
}

void Attempt::release_ancestor_reads(const Origin& end, const Memory& memory) {
  for (Attempt* level = parent; level != nullptr; level = level->parent) {
    bool overwritten = false;
    for (std::size_t i = 0; i < writes.size(); ++i) {
      const Slice& write = writes[i];
      View* word = level->find(write.cell);
      if (word == nullptr) continue;
      if ((level->written(write.cell) & write.mask) != 0) {
        violate("nesting", end, " committed ", memory.describe(write), " from ", write_rows[i],
                ", but an outer level has written there, last by ", level->write_rows[word->write]);
      }
      overwritten = overwritten || (word->seen.mask & write.mask) != 0;
      word->seen = word->seen.without(write.mask);
    }
    if (!overwritten) continue;
    overwrites_reads = true;
    for (Slice& read : level->reads) read = read.without(written(read.cell));
  }
}

Attempt& AttemptPool::start(const Origin& begin_row, Attempt* parent) {
  Attempt* attempt = nullptr;
  if (retired_.size() > kRemembered) {
    attempt = retired_.front();
    retired_.pop_front();
  } else {
    attempt = &all_.emplace_back();
  }
  attempt->start(begin_row, parent);
  return *attempt;
}

void AttemptPool::retire(Attempt& attempt) {
  attempt.retired = true;
  retired_.push_back(&attempt);
}

void AttemptPool::discard(Attempt& attempt) {
  attempt.retired = true;
  retired_.push_front(&attempt);
}

}  // namespace atomesh::tb::check
