#include "sim/program/process_memory.hpp"

#include <algorithm>
#include <new>
#include <stdexcept>

namespace atomesh::sim {

// Unlike a vector, calloc leaves a large block's pages untouched.
Memory::Memory(Span span)
    : start_(span.start),
      // NOLINTNEXTLINE(cppcoreguidelines-no-malloc)
      words_(static_cast<Word*>(std::calloc(span.size() / kPageBytes + 1, kPageBytes)), std::free),
      pages_(span.size() / kPageBytes + 1) {
  if (!words_) throw std::bad_alloc();
}

void Memory::set_bytes(Address start, std::string_view bytes) {
  for (const char byte : bytes) {
    set_word(start, Lanes(start, 1).into(word(start), static_cast<unsigned char>(byte)));
    ++start;
  }
}

void Memory::snapshot(Address page) {
  const Word* const first = words_.get() + std::size_t{page} * kPageWords;
  const bool is_zeros = std::exchange(pages_[page], Page::Changing) == Page::Zeros;
  snapshots_[page].assign(first, is_zeros ? first : first + kPageWords);
}

std::vector<tb::InitialWord> Memory::take_changes() {
  std::vector<tb::InitialWord> changes;
  for (const auto& [page, old] : std::exchange(snapshots_, {})) {
    pages_[page] = Page::Settled;
    for (Address index = 0; index < kPageWords; ++index) {
      const Address offset = page * kPageBytes + 4 * index;
      const Word value = word(start_ + offset);
      if (value != (old.empty() ? 0 : old[index])) changes.push_back({offset, value});
    }
  }
  return changes;
}

Memory::Pages Memory::written_pages() const {
  Pages pages;
  for (Address page = 0; page < pages_.size(); ++page) {
    const Word* const first = words_.get() + std::size_t{page} * kPageWords;
    if (pages_[page] != Page::Zeros) pages[page].assign(first, first + kPageWords);
  }
  return pages;
}

void Memory::set_pages(const Pages& pages) {
  for (const auto& [page, words] : pages) {
    if (page >= pages_.size() || words.size() != kPageWords) {
      throw std::out_of_range("a page does not fit the memory");
    }
    if (pages_[page] != Page::Changing) snapshot(page);
    std::ranges::copy(words, words_.get() + std::size_t{page} * kPageWords);
  }
}

}  // namespace atomesh::sim
