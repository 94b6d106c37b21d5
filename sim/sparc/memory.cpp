#include "sim/sparc/memory.hpp"

#include <new>

namespace atomesh::sim::sparc {

// Unlike a vector, calloc leaves a large block's pages untouched.
Memory::Memory(Address bytes)
    // NOLINTNEXTLINE(cppcoreguidelines-no-malloc)
    : words_(static_cast<Word*>(std::calloc(bytes / kPageBytes + 1, kPageBytes)), std::free),
      written_(bytes / kPageBytes + 1) {
  if (!words_) throw std::bad_alloc();
}

void Memory::set_bytes(Address start, std::string_view bytes) {
  for (const char byte : bytes) {
    set_word(start, Lanes(start, 1).into(word(start), static_cast<unsigned char>(byte)));
    ++start;
  }
}

std::vector<tb::InitialWord> Memory::nonzero_words() const {
  std::vector<tb::InitialWord> words;
  for (Address page = 0; page < written_.size(); ++page) {
    if (written_[page] == 0) continue;
    for (Address address = page * kPageBytes; address < (page + 1) * kPageBytes; address += 4) {
      if (word(address) != 0) words.push_back({address, word(address)});
    }
  }
  return words;
}

}  // namespace atomesh::sim::sparc
