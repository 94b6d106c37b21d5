// One attempt at a transaction: what it has read from memory, and what it would commit.
#include "tb/check/attempt.hpp"

namespace atomesh::tb::check {

void Attempt::start(const Origin& begin_row) {
  begin = begin_row;
  fate = Fate::Open;
  reads.clear();
  read_rows.clear();
  writes.clear();
  write_rows.clear();
  links.clear();
  latest_store = {};
  retired = false;
  snapshot = begin.cycle;
  index_.clear();
  views_.clear();
}

Attempt::View& Attempt::view(CellId cell) {
  const std::uint32_t index = index_.insert(cell);
  if (index == views_.size()) views_.push_back({.seen = {.cell = cell}});
  return views_[index];
}

Slice Attempt::read(const Access& read, const Memory& memory) {
  View& word = view(read.slice.cell);
  Slice rest = read.slice;
  if (word.write != IndexMap::kAbsent) {
    const Slice& own = writes[word.write];
    if (!own.agrees(rest)) {
      violate("own write not seen", read.row, " read ", memory.describe(rest),
              ", but its transaction has written ", memory.describe(own), ", last by ",
              write_rows[word.write]);
    }
    rest = rest.without(own.mask);
  }
  if (!word.seen.agrees(rest)) {
    std::size_t first = 0;
    while (reads[first].cell != rest.cell || reads[first].agrees(rest)) ++first;
    violate("opacity", read.row, " read ", memory.describe(rest), ", but in the same attempt ",
            read_rows[first], " read ", memory.describe(reads[first]));
  }
  rest = rest.without(word.seen.mask);
  if (rest.mask != 0) {
    word.seen.overlay(rest);
    reads.push_back(rest);
    read_rows.push_back(read.row);
  }
  return rest;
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

Attempt& AttemptPool::start(const Origin& begin_row) {
  Attempt* attempt = nullptr;
  if (retired_.size() > kRemembered) {
    attempt = retired_.front();
    retired_.pop_front();
  } else {
    attempt = &all_.emplace_back();
  }
  attempt->start(begin_row);
  return *attempt;
}

void AttemptPool::retire(Attempt& attempt) {
  attempt.retired = true;
  retired_.push_back(&attempt);
}

}  // namespace atomesh::tb::check
