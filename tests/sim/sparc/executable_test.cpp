// Which ELF files are accepted, and the errors for the others.
#include "sim/program/executable.hpp"

#include <doctest/doctest.h>

#include "gen/config/settings.hpp"
#include "sim/program/program_loader.hpp"
#include "sim/sparc/guest_process.hpp"
#include "tests/sim/sparc/elf_file.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

using Flags = std::map<std::string, std::string>;

std::string refusal_of(const std::string& bytes, const Flags& flags = {}) try {
  TempFolder folder;
  const sim::Executable program(folder.write("a.out", bytes));
  const gen::System system =
      gen::resolve({.base = {"a.out", sim::sparc::system_for(program.data)}, .flags = flags});
  sim::check_fit(program, "a.out", system);
  return "";
} catch (const std::invalid_argument& error) {
  const std::string message = error.what();
  return message.substr(message.find("a.out: ") + 7);
}

TEST_CASE("an ELF file that the cores cannot run is refused with the reason") {
  CHECK(refusal_of(ElfFile{}.bytes()) == "");
  for (const auto& [file, reason] : std::vector<std::pair<ElfFile, std::string>>{
           {{.machine = EM_X86_64}, "it is for ELF machine 62"},
           {{.machine = EM_SPARC32PLUS}, "it is for SPARC V8+"},
           {{.machine = EM_SPARCV9}, "it is for SPARC V9"},
           {{.type = ET_REL}, "it is an object file"},
           {{.type = ET_DYN}, "it is not a static executable"},
           {{.data_type = PT_INTERP}, "it needs shared libraries"},
           {{.entry = 0x500}, "there is no instruction at its entry point, 0x500"},
           {{.code_flags = PF_R | PF_W | PF_X}, "its code must be read-only"},
           {{.data_address = 0x8000}, "its code must be read-only, and lie below its data"},
           {{.data_address = 0x40000000}, "its segment at 0x40000000 ends above"}}) {
    const std::string message = refusal_of(file.bytes());
    CHECK_MESSAGE(message.starts_with(reason), message);
  }
}

TEST_CASE("an ELF file that is cut short anywhere is refused as damaged") {
  const std::string whole = ElfFile{}.bytes();
  for (std::size_t size = 4; size < whole.size(); size += size < 128 ? 1 : 1021) {
    const std::string message = refusal_of(whole.substr(0, size));
    CHECK_MESSAGE(message.starts_with("a damaged ELF file"), size, ": ", message);
  }
}

TEST_CASE("a program has 2M of log a core, or as much as fits, or what the user says") {
  const auto log_size = [](const Flags& flags) {
    const std::string base = sim::sparc::system_for(sim::sparc::kSmallestData);
    return gen::resolve({.base = {"a.out", base}, .flags = flags}).log_size.count;
  };
  CHECK(log_size({}) == 2 << 20);
  CHECK(log_size({{"cores", "64"}}) == 2 << 20);
  CHECK(log_size({{"cores", "65"}}) == 1 << 20);
  CHECK(log_size({{"cores", "1024"}}) == 128 << 10);
  CHECK(log_size({{"memory-size", "1022M"}}) == 512 << 10);
  CHECK(log_size({{"memory", "axi"}, {"memory-size", "4M"}}) == 2 << 20);
  CHECK(log_size({{"log-size", "4K"}}) == 4 << 10);
}

TEST_CASE("a system that lacks what a program needs is refused with the flag to change") {
  for (const auto& [key, value] : Flags{{"icache-size", "0"},
                                        {"devices", "off"},
                                        {"line-words", "1"},
                                        {"stack-size", "1K"},
                                        {"memory-size", "1M"}}) {
    const std::string message = refusal_of(ElfFile{}.bytes(), {{key, value}});
    CHECK_MESSAGE(message.find("--" + key) != std::string::npos, message);
  }
}

}  // namespace
}  // namespace atomesh::test
