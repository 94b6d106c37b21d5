// Makes the bytes of a small SPARC executable, with no compiler.
#pragma once

#include <string>
#include <vector>

#include <elf.h>

#include "sim/sparc/isa/registers.hpp"

namespace atomesh::test {

using tb::Word;

inline std::string big_endian(const std::vector<Word>& words) {
  std::string bytes;
  for (const Word word : words) {
    for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(word >> shift);
  }
  return bytes;
}

struct ElfFile {
  static constexpr Word kCode = 0x10000;
  static constexpr Word kData = 0x80000;

  std::vector<Word> code{0};
  std::vector<Word> data{0};
  Word type = ET_EXEC;
  Word machine = EM_SPARC;
  Word entry = kCode;
  Word code_flags = PF_R | PF_X;
  Word data_type = PT_LOAD;
  Word data_address = kData;

  [[nodiscard]] std::string bytes() const {
    constexpr Word kPage = 0x2000;
    const auto code_size = static_cast<Word>(4 * code.size());
    const auto data_size = static_cast<Word>(4 * data.size());
    const Word data_offset = (kPage + code_size) / kPage * kPage + kPage;
    // clang-format off
    std::string file = big_endian({
        0x7f454c46, 0x01020100, 0, 0, type << 16 | machine, EV_CURRENT, entry, 52, 0, 0,
        52 << 16 | 32, 2 << 16 | 40, 0,
        PT_LOAD, kPage, kCode, kCode, code_size, code_size, code_flags, kPage,
        data_type, data_offset, data_address, data_address, data_size, data_size, PF_R | PF_W, kPage});
    // clang-format on
    file.resize(kPage);
    file += big_endian(code);
    file.resize(data_offset);
    return file + big_endian(data);
  }
};

}  // namespace atomesh::test
