// The core's model against qemu-sparc, on random instructions.
#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "sim/program/executable.hpp"
#include "sim/program/process_memory.hpp"
#include "sim/sparc/isa/fpu.hpp"
#include "tests/sim/sparc/sequence.hpp"
#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

namespace sparc = sim::sparc;

struct Simulated {
  std::string data;
  std::vector<Word> writers;  ///< For each word of the data, the PC of the last store to it.
};

Simulated simulate(const ElfFile& file) {
  const auto end = static_cast<Word>(ElfFile::kData + 4 * file.data.size());
  sim::Memory memory({0, end});
  memory.set_bytes(ElfFile::kData, big_endian(file.data));
  sparc::Cpu cpu({.pc = file.entry, .npc = file.entry + 4, .mode = sparc::Registers::kFloatEnabled},
                 {.code = {ElfFile::kCode, ElfFile::kData}, .data = {ElfFile::kData, end}});
  Simulated result{.writers = std::vector<Word>(file.data.size())};
  for (;;) {
    const Word pc = cpu.code_address();
    const Word instruction = file.code.at((pc - ElfFile::kCode) / 4);
    if (instruction == kSystemCall) break;
    if (cpu.execute(instruction) != sparc::Cpu::Need::Request) continue;
    if (cpu.request().op != tb::Op::Load) {
      std::fill_n(result.writers.begin() + (cpu.request().address - ElfFile::kData) / 4,
                  (cpu.request().size + 3) / 4, pc);
    }
    cpu.complete(memory.perform(cpu.request()));
  }
  for (Word address = ElfFile::kData; address < end; address += 4) {
    result.data += big_endian({memory.word(address)});
  }
  return result;
}

/// The earliest store that differs, with the instructions before it.
std::string difference(const ElfFile& file, const Simulated& ours, const std::string& theirs) {
  const auto hex = [](std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) text += fmt::format("{:02x}", static_cast<unsigned char>(byte));
    return text;
  };
  std::string text;
  Word earliest = ~Word{0};
  for (std::size_t word = 0; word < ours.writers.size(); ++word) {
    const std::string own = ours.data.substr(4 * word, 4);
    const std::string other = theirs.substr(4 * word, 4);
    if (own == other || ours.writers[word] >= earliest) continue;
    earliest = ours.writers[word];
    text = fmt::format("pc {:#x} stored {}, and in QEMU {}, after", earliest, hex(own), hex(other));
  }
  for (Word pc = earliest - 32; !text.empty() && pc <= earliest && pc >= ElfFile::kCode; pc += 4) {
    text += fmt::format(" {:08x}", file.code.at((pc - ElfFile::kCode) / 4));
  }
  return text;
}

void check_seeds(std::uint32_t first, std::uint32_t last) {
  TempFolder folder;
  for (std::uint32_t seed = first; seed <= last; ++seed) {
    CAPTURE(seed);
    const ElfFile file = random_sequence(seed, 5000);
    const auto path = folder.write("sequence", file.bytes());
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    const Finished qemu = run_process({"qemu-sparc", "-cpu", "LEON3", path});
    REQUIRE_MESSAGE(qemu.status == 0, qemu.err);
    const Simulated ours = simulate(file);
    REQUIRE(qemu.out.size() == ours.data.size());
    CHECK(difference(file, ours, qemu.out) == "");
  }
}

TEST_CASE("random instructions leave the same registers and memory as in qemu-sparc") {
  check_seeds(1, 10);
}

TEST_CASE("long: many more random programs agree with qemu-sparc" * doctest::skip()) {
  check_seeds(11, 300);
}

TEST_CASE("casa stores only if memory has the expected word, and returns the old one") {
  for (const Word held : {5U, 6U}) {
    // mov 5, %g1; mov 9, %g2; sethi kData, %g3; casa [%g3] 10, %g1, %g2; st %g2, [%g3 + 4]
    const ElfFile file{
        .code = {0x82102005, 0x84102009, 0x07000200, 0xc5e0c141, 0xc420e004, kSystemCall},
        .data = {held, 0}};
    CHECK(simulate(file).data == big_endian({held == 5 ? 9 : held, held}));
  }
}

TEST_CASE("fstod makes a signalling NaN quiet, and says that it was invalid") {
  sparc::FloatRegisters fpu{.f = {0xff800001}};
  sparc::operate(fpu, 0x85a01920);  // fstod %f0, %f2
  CHECK(fpu.pair(2) == 0xfff8000020000000);
  CHECK(fpu.fsr == 0x210);
}

TEST_CASE("a difference from QEMU is reported with the store that shows it") {
  const ElfFile file = random_sequence(1, 10);
  const Simulated ours = simulate(file);
  std::string theirs = ours.data;
  theirs[theirs.size() - 5] ^= 0x10;
  CHECK(difference(file, ours, theirs).find("and in QEMU") != std::string::npos);
}

}  // namespace
}  // namespace atomesh::test
