// A program's memory outside the RTL: what it starts with, and what fast-forwarding works on.
#pragma once

#include <cstdlib>
#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "sim/program/address_space.hpp"
#include "tb/program.hpp"

namespace atomesh::sim {

/// Where an access of up to four bytes lies in its word.
struct Lanes {
  Lanes(Address address, unsigned size)
      : shift(8 * (4 - size - address % 4)), mask(bits(~Word{0}, 8 * size - 1, 0) << shift) {}

  [[nodiscard]] Word from(Word word) const { return (word & mask) >> shift; }
  [[nodiscard]] Word into(Word word, Word value) const {
    return (word & ~mask) | (value << shift & mask);
  }

  unsigned shift;
  Word mask;
};

/// The memory starts as zeros, and takes host memory only for the pages that are written.
class Memory {
 public:
  /// The words of some pages, by the pages' numbers.
  using Pages = std::map<Address, std::vector<Word>>;

  explicit Memory(Span span);

  /// The word that holds this byte.
  [[nodiscard]] Word word(Address address) const { return words_.get()[(address - start_) / 4]; }
  void set_word(Address address, Word value) {
    const Address offset = address - start_;
    if (pages_[offset / kPageBytes] != Page::Changing) snapshot(offset / kPageBytes);
    words_.get()[offset / 4] = value;
  }

  void set_bytes(Address start, std::string_view bytes);

  /// An aligned load of 1, 2, 4 or 8 bytes.
  [[nodiscard]] tb::Value read(Address address, unsigned size) const {
    if (size == 8) return tb::Value{word(address)} << 32 | word(address + 4);
    return Lanes(address, size).from(word(address));
  }

  /// An access of the core port, of any size, done at once. Returns what it read.
  tb::Value perform(const tb::Request& request);

  /// The words that have changed since the last call, by their offsets in the memory.
  std::vector<tb::InitialWord> take_changes();

  /// All pages that have ever been written.
  [[nodiscard]] Pages written_pages() const;

  /// Throws std::out_of_range for a page that does not fit.
  void set_pages(const Pages& pages);

 private:
  static constexpr Address kPageBytes = 4096;
  static constexpr Address kPageWords = kPageBytes / 4;

  enum class Page : std::uint8_t { Zeros, Settled, Changing };

  void snapshot(Address page);

  Address start_;
  std::unique_ptr<Word, decltype(&std::free)> words_;
  std::vector<Page> pages_;
  std::map<Address, std::vector<Word>> snapshots_;  ///< Old contents; empty for a page of zeros.
};

inline tb::Value Memory::perform(const tb::Request& request) {
  const Address address = request.address;
  const Word old = word(address);
  const auto value = static_cast<Word>(request.value);
  if (request.size == 8) {
    if (request.op == tb::Op::Load) return read(address, 8);
    set_word(address, static_cast<Word>(request.value >> 32));
    set_word(address + 4, value);
    return 0;
  }
  const Lanes lanes(address, request.size);
  if (request.op != tb::Op::Load && (request.op != tb::Op::Cas || old == request.expected)) {
    set_word(address, lanes.into(old, request.op == tb::Op::Ldstub ? 0xff : value));
  }
  return lanes.from(old);
}

}  // namespace atomesh::sim
