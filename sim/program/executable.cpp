#include "sim/program/executable.hpp"

#include <algorithm>
#include <fstream>
#include <memory>

#include <fmt/format.h>
#include <gelf.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "support/read_file.hpp"
#include "support/symbol_names.hpp"
#include "sw/runtime/include/atomesh/cluster.h"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim {
namespace {

using ElfHandle = std::unique_ptr<Elf, decltype(&elf_end)>;

[[noreturn]] void refuse_file(std::string_view reason) {
  throw std::invalid_argument(fmt::format("{}; build it with `atomesh cc`", reason));
}

void check_riscv_header(const GElf_Ehdr& header) {
  const auto require = [](bool holds, std::string_view otherwise) {
    if (!holds) refuse_file(fmt::format("it {}, and VexRiscv is RV32IM", otherwise));
  };
  require(header.e_ident[EI_CLASS] == ELFCLASS32, "is for RV64");
  require(header.e_ident[EI_DATA] == ELFDATA2LSB, "is big-endian");
  require((header.e_flags & EF_RISCV_RVC) == 0, "has compressed instructions");
  require((header.e_flags & EF_RISCV_FLOAT_ABI) == 0, "needs floating-point registers");
}

GElf_Ehdr checked_header(Elf* elf) {
  GElf_Ehdr header;
  if (gelf_getehdr(elf, &header) == nullptr)
    refuse_file("a damaged ELF file, with no whole header");
  if (header.e_machine == EM_SPARC32PLUS || header.e_machine == EM_SPARCV9) {
    refuse_file(fmt::format("it is for SPARC {}, and the cores are V8",
                            header.e_machine == EM_SPARCV9 ? "V9" : "V8+"));
  }
  if (header.e_machine == EM_RISCV) {
    check_riscv_header(header);
  } else if (header.e_machine != EM_SPARC || header.e_ident[EI_CLASS] != ELFCLASS32 ||
             header.e_ident[EI_DATA] != ELFDATA2MSB) {
    refuse_file(fmt::format("it is for ELF machine {}, and not for a 32-bit SPARC or RISC-V",
                            header.e_machine));
  }
  if (header.e_type == ET_REL) refuse_file("it is an object file, which is not yet linked");
  if (header.e_type != ET_EXEC) refuse_file("it is not a static executable");
  return header;
}

void widen(Span& span, const Span& part) {
  span =
      span.end == 0 ? part : Span{std::min(span.start, part.start), std::max(span.end, part.end)};
}

void add_segment(Executable& program, const GElf_Phdr& segment, const std::string& file) {
  if (segment.p_type == PT_INTERP || segment.p_type == PT_DYNAMIC) {
    refuse_file("it needs shared libraries");
  }
  if (segment.p_type != PT_LOAD || segment.p_memsz == 0) return;
  if (segment.p_filesz > segment.p_memsz || segment.p_offset + segment.p_filesz > file.size()) {
    refuse_file("a damaged ELF file, in which a segment lacks some of its bytes");
  }
  if (segment.p_vaddr < program.base) {
    refuse_file(fmt::format("its segment at {:#x} starts below the memory, at {:#x}",
                            segment.p_vaddr, program.base));
  }
  if (segment.p_vaddr + segment.p_memsz - program.base > gen::kMostBytes) {
    refuse_file(fmt::format("its segment at {:#x} ends above {}, the largest memory",
                            segment.p_vaddr, support::size_text(gen::kMostBytes)));
  }
  const Span span{static_cast<Address>(segment.p_vaddr),
                  static_cast<Address>(segment.p_vaddr + segment.p_memsz)};
  widen((segment.p_flags & PF_W) != 0 ? program.data : program.constants, span);
  if ((segment.p_flags & PF_X) != 0) widen(program.code, span);
  program.segments.push_back({span.start, file.substr(segment.p_offset, segment.p_filesz)});
}

void add_symbols(std::vector<Executable::Symbol>& symbols, Elf* elf, Elf_Scn* section) {
  GElf_Shdr header;
  if (gelf_getshdr(section, &header) == nullptr || header.sh_type != SHT_SYMTAB) return;
  Elf_Data* table = elf_getdata(section, nullptr);
  GElf_Sym symbol;
  for (int index = 0; gelf_getsym(table, index, &symbol) != nullptr; ++index) {
    const int type = GELF_ST_TYPE(symbol.st_info);
    const char* name = elf_strptr(elf, header.sh_link, symbol.st_name);
    if ((type != STT_FUNC && type != STT_OBJECT) || symbol.st_size == 0 || name == nullptr)
      continue;
    const auto start = static_cast<Address>(symbol.st_value);
    symbols.push_back(
        {{start, start + static_cast<Address>(symbol.st_size)}, support::source_name(name)});
  }
}

void read(Executable& program, std::string file) {
  program.image = file;
  elf_version(EV_CURRENT);
  const ElfHandle elf(elf_memory(file.data(), file.size()), elf_end);
  const GElf_Ehdr header = checked_header(elf.get());
  program.entry = static_cast<Address>(header.e_entry);
  program.cpu = header.e_machine == EM_RISCV ? CpuKind::VexRiscv : CpuKind::Sparc;
  program.base = ATOMESH_MEMORY;
  if (program.cpu == CpuKind::Sparc) program.base &= program.entry;
  for (int index = 0; index < header.e_phnum; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf.get(), index, &segment) == nullptr) {
      refuse_file("a damaged ELF file, whose segments cannot be read");
    }
    add_segment(program, segment, file);
  }
  if (program.data.end == 0) program.data = {program.constants.end, program.constants.end};
  if (std::max(program.constants.end, program.code.end) > program.data.start) {
    refuse_file("its code must be read-only, and lie below its data");
  }
  if (program.cpu == CpuKind::VexRiscv &&
      program.constants.start <= program.base + 4 * ATOMESH_LOADER_HAS_TM) {
    refuse_file(fmt::format("its code covers the loader's words, at {:#x}", program.base));
  }
  if (!program.code.holds(program.entry) || program.entry % 4 != 0) {
    refuse_file(fmt::format("there is no instruction at its entry point, {:#x}", program.entry));
  }

  auto& symbols = program.symbols;
  for (Elf_Scn* at = elf_nextscn(elf.get(), nullptr); at; at = elf_nextscn(elf.get(), at)) {
    add_symbols(symbols, elf.get(), at);
  }
  std::ranges::stable_sort(symbols, {}, [](const auto& symbol) { return symbol.span.start; });
  const auto overlaps = [](const auto& a, const auto& b) { return b.span.start < a.span.end; };
  symbols.erase(std::unique(symbols.begin(), symbols.end(), overlaps), symbols.end());
}

}  // namespace

bool file_starts_with(const std::filesystem::path& path, std::string_view magic) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return false;
  std::string start(magic.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == magic;
}

bool is_elf_file(const std::filesystem::path& path) { return file_starts_with(path, ELFMAG); }

Executable Executable::from_image(std::string image) {
  Executable program;
  read(program, std::move(image));
  return program;
}

Executable::Executable(const std::filesystem::path& path) {
  try {
    read(*this, support::read_file(path, gen::kMostBytes));
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", gen::echo(path.string()), error.what()));
  }
}

const Executable::Symbol* Executable::symbol_at(Address address) const {
  const auto found = std::partition_point(symbols.begin(), symbols.end(),
                                          [&](const Symbol& it) { return it.span.end <= address; });
  return found != symbols.end() && found->span.holds(address) ? &*found : nullptr;
}

std::string Executable::name_of(Address address) const { return names_in({address, address + 1}); }

std::string Executable::place(Address pc) const {
  const std::string symbol = code.holds(pc) ? name_of(pc) : "";
  return symbol.empty() ? fmt::format("pc {:#x}", pc) : fmt::format("{} (pc {:#x})", symbol, pc);
}

std::string Executable::names_in(Span span) const {
  constexpr std::size_t kMostNames = 4;
  std::vector<std::string> names;
  auto symbol = std::partition_point(symbols.begin(), symbols.end(),
                                     [&](const Symbol& it) { return it.span.end <= span.start; });
  for (; symbol != symbols.end() && symbol->span.start < span.end; ++symbol) {
    if (names.size() == kMostNames) return fmt::format("{}, ...", fmt::join(names, ", "));
    names.push_back(symbol->span.start >= span.start
                        ? symbol->name
                        : fmt::format("{}+{:#x}", symbol->name, span.start - symbol->span.start));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace atomesh::sim
