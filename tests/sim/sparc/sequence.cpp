#include "tests/sim/sparc/sequence.hpp"

#include <bit>
#include <random>

namespace atomesh::test {
namespace {

// Registers that no random instruction writes.
constexpr Word kScratch = 5;
constexpr Word kLog = 6;
constexpr Word kBase = 7;

constexpr Word kCarrySet = 5;

// The data: values that stay, values that are overwritten, and the log.
constexpr Word kPoolBytes = 2048;
constexpr Word kVolatileBytes = 256;

class Writer {
 public:
  explicit Writer(std::uint32_t seed) : random_(seed) {}

  ElfFile write(unsigned steps) {
    file_.code.clear();
    fill_pool();
    op(0x3c, 0, 0, 0);  // Linux marks the first window invalid, so it is left for good.
    constant(kScratch, 0);
    constant(kBase, ElfFile::kData);
    constant(kLog, ElfFile::kData + kPoolBytes + kVolatileBytes);
    for (Word index = 0; index < 32; ++index) {
      if (index < kScratch || index > kBase) access(0x00, index, kBase, immediate(4 * index));
      if (index % 2 == 0) access(0x23, index, kBase, immediate(8 * below(kPoolBytes / 8)));
    }
    for (unsigned step = 0; step < steps; ++step) any_step();
    log_everything();

    file_.data.resize((kPoolBytes + kVolatileBytes + logged_) / 4);
    for (const auto& [index, value] : {std::pair<Word, Word>{1, 4},
                                       {8, 1},
                                       {9, ElfFile::kData},
                                       {10, static_cast<Word>(4 * file_.data.size())}}) {
      constant(index, value);
    }
    emit(kSystemCall);
    constant(1, 1);
    constant(8, 0);
    emit(kSystemCall);
    return file_;
  }

 private:
  Word below(Word bound) { return static_cast<Word>(random_() % bound); }
  Word any_word() { return static_cast<Word>(random_()); }
  Word any_of(std::initializer_list<Word> choices) {
    return choices.begin()[below(static_cast<Word>(choices.size()))];
  }
  Word any_target() {
    const Word index = below(29);
    return index < kScratch ? index : index + 3;
  }

  /// Pairs of words: edge cases of integers, floats and doubles, and ordinary numbers.
  void fill_pool() {
    file_.data.clear();
    while (file_.data.size() < kPoolBytes / 4) {
      const auto edge = [&] {
        return any_of({0,          0,          1,          3,          0x7fffffff, 0x7f800000,
                       0x7f7fffff, 0x00800000, 0x007fffff, 0x7fa00001, 0x7fc00000, 0x3f800000,
                       0x4f000000, 0x7ff00000, 0x7fefffff, 0x00100000, 0x7ff40000, 0x3ff00000,
                       0x41e00000, 0x38100000, 0x47efffff}) ^
               below(2) << 31;
      };
      const auto number = [&] {
        return (static_cast<double>(below(4000)) - 2000) / (1 + below(16));
      };
      auto pair = std::bit_cast<std::uint64_t>(number());
      const auto either = [&](const auto& word) {
        pair = std::uint64_t{word()} << 32;
        pair |= word();
      };
      const Word kind = below(4);
      if (kind == 0) either(edge);
      if (kind == 1) either([&] { return any_word(); });
      if (kind == 2) either([&] { return std::bit_cast<Word>(static_cast<float>(number())); });
      file_.data.insert(file_.data.end(), {static_cast<Word>(pair >> 32), static_cast<Word>(pair)});
    }
  }

  void emit(Word instruction) { file_.code.push_back(instruction); }
  static Word immediate(Word value) { return 1U << 13 | value % (1U << 13); }

  /// `second` is a register, or all 14 low bits.
  void op(Word op3, Word target, Word first, Word second) {
    emit(2U << 30 | target << 25 | op3 << 19 | first << 14 | second);
  }
  void access(Word op3, Word target, Word first, Word second) {
    op(op3, target, first, second);
    file_.code.back() |= 1U << 30;
  }
  void constant(Word target, Word value) {
    emit(target << 25 | 4U << 22 | value >> 10);
    op(0x02, target, target, immediate(value % 1024));
  }

  /// By a store of this op3, to a new doubleword.
  void log(Word op3, Word source) {
    access(op3, source, kLog, immediate(0));
    op(0x00, kLog, kLog, immediate(8));
    logged_ += 8;
  }
  void log_y() {
    op(0x28, kScratch, 0, 0);
    log(0x04, kScratch);
  }

  void log_everything() {
    for (Word index = 0; index < 32; index += 2) {
      log(0x07, index);
      log(0x27, index);
    }
    log_y();
    log(0x25, 0);
    for (Word condition = 0; condition < 16; ++condition) branch(2, condition);
  }

  Word any_operand() { return below(2) == 0 ? below(32) : immediate(any_word()); }

  /// Its path shows in the scratch register, as each slot that is executed adds its own bit.
  void branch(Word op2, Word condition) {
    op(0x02, kScratch, 0, 0);
    emit(below(2) << 29 | condition << 25 | op2 << 22 | (2 + below(3)));
    for (const Word bit : {1U, 2U, 4U}) op(0x02, kScratch, kScratch, immediate(bit));
    log(0x04, kScratch);
  }

  void arithmetic() {
    const Word target = any_target();
    const Word plain = any_of({0, 1, 2, 3, 4, 5, 6, 7, 8, 0xa, 0xb, 0xc});
    const Word first = below(32);
    switch (below(8)) {
      case 0: op(any_of({0x25, 0x26, 0x27}), target, first, below(2) << 13 | below(32)); break;
      case 1: op(any_of({0x20, 0x21, 0x24}), target, first, any_operand()); break;
      case 2: emit(target << 25 | 4U << 22 | any_word() >> 10); break;
      case 3:
        if (below(2) == 0) op(0x30, 0, below(2) * first, immediate(below(3) - 1));
        op(0x02, kScratch, below(32), immediate(1));
        op(any_of({0x0e, 0x0f, 0x1e, 0x1f}), target, first, kScratch);
        break;
      default:
        // QEMU 7 gives addxcc and subxcc wrong flags if it knows, as it translates, that C is
        // clear.
        if (plain == 0x8 || plain == 0xc) branch(2, kCarrySet);
        op(plain | below(2) << 4, target, first, any_operand());
    }
    log(0x04, target);
    if (below(4) == 0) log_y();
    if (below(2) == 0) branch(2, below(16));
  }

  /// QEMU 7 has no `casa` for a user's program.
  void memory() {
    const Word op3 = any_of({0x0, 0x1, 0x2, 0x3, 0x9, 0xa, 0x4, 0x5, 0x6, 0x7, 0xd, 0xf});
    const Word size = op3 == 0xf ? 4 : std::array<Word, 4>{4, 1, 2, 8}.at(op3 % 4);
    const Word offset = kPoolBytes + size * below(kVolatileBytes / size);
    const Word target = size == 8 ? 8 + 2 * below(12) : any_target();
    op(0x02, kScratch, 0, immediate(offset));
    if (below(2) == 0) {
      access(op3, target, kBase, kScratch);
    } else {
      access(op3, target, kBase, immediate(offset - (op3 < 4 ? kPoolBytes : 0)));
    }
    log(0x04, target);
  }

  void floating_point() {
    const Word first = 2 * below(16);
    const Word second = 2 * below(16);
    for (const Word index : {first, second}) {
      if (below(3) != 0) access(0x23, index, kBase, immediate(8 * below(kPoolBytes / 8)));
    }
    if (below(8) == 0) {
      constant(kScratch, (any_word() & 0x00000fff) | below(2) * below(4) << 30);
      access(0x04, kScratch, kBase, immediate(kPoolBytes));
      access(0x21, 0, kBase, immediate(kPoolBytes));
    }
    const Word opf =
        any_of({0x01, 0x05, 0x09, 0x29, 0x2a, 0x41, 0x42, 0x45, 0x46, 0x49, 0x4a, 0x4d,
                0x4e, 0x69, 0xc4, 0xc6, 0xc8, 0xc9, 0xd1, 0xd2, 0x51, 0x52, 0x55, 0x56});
    const bool compares = opf / 16 == 5;
    const bool has_first = opf / 16 >= 4 && opf / 16 <= 6;
    const Word odd = opf % 4 == 2 ? 0 : below(2);
    const Word target = compares ? 0 : 2 * below(16);
    // QEMU 7 charges a signalling NaN in fstod to the next instruction. This sum makes it quiet.
    if (opf == 0xc9) op(0x34, second + odd, second + odd, 0x41 << 5 | (second + odd));
    op(compares ? 0x35 : 0x34, target, has_first ? first + odd : 0, opf << 5 | (second + odd));
    log(0x27, target);
    log(0x25, 0);
    if (compares) branch(6, below(16));
  }

  void jump() {
    if (below(2) == 0) {
      emit(1U << 30 | 3);
    } else {
      constant(kScratch, ElfFile::kCode + 4 * static_cast<Word>(file_.code.size()));
      op(0x38, 15, kScratch, immediate(20));
    }
    for (const Word bit : {4U, 8U}) op(0x03, 15, 15, immediate(bit));
    log(0x04, 15);
  }

  void change_window() {
    const bool saves = windows_ == 1 || (windows_ < 5 && below(2) == 0);
    windows_ += saves ? 1 : -1;
    const Word target = any_target();
    const Word first = below(32);
    op(saves ? 0x3c : 0x3d, target, first, any_operand());
    log(0x07, 8 + 2 * below(12));
  }

  void any_step() {
    const Word choice = below(20);
    if (choice < 7) return arithmetic();
    if (choice < 10) return memory();
    if (choice < 18) return floating_point();
    return choice == 18 ? jump() : change_window();
  }

  std::mt19937 random_;
  ElfFile file_;
  Word logged_ = 0;
  int windows_ = 1;
};

}  // namespace

ElfFile random_sequence(std::uint32_t seed, unsigned steps) { return Writer(seed).write(steps); }

}  // namespace atomesh::test
