// Each byte goes to its own address, so an image needs no byte order.
#include "gen/config/memory_image.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include <fmt/core.h>
#include <gelf.h>

#include "gen/config/domains.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {
namespace {

constexpr std::uint32_t kLargestImage = 64 * support::kMebi;

[[noreturn]] void refuse_damaged_elf(std::string_view reason) {
  throw std::invalid_argument(fmt::format("a damaged ELF file ({})", reason));
}

std::vector<GElf_Phdr> load_segments(std::string& file) {
  elf_version(EV_CURRENT);
  const std::unique_ptr<Elf, decltype(&elf_end)> elf(elf_memory(file.data(), file.size()), elf_end);
  GElf_Ehdr header;
  std::size_t count = 0;
  if (gelf_getehdr(elf.get(), &header) == nullptr || elf_getphdrnum(elf.get(), &count) != 0 ||
      count < header.e_phnum) {
    refuse_damaged_elf("its headers cannot be read");
  }

  std::vector<GElf_Phdr> segments;
  for (std::size_t index = 0; index < count; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf.get(), static_cast<int>(index), &segment) == nullptr) {
      refuse_damaged_elf(elf_errmsg(-1));
    }
    // If a segment runs at another address than it is loaded at, the program zeroes its tail there.
    if (segment.p_paddr != segment.p_vaddr) segment.p_memsz = segment.p_filesz;
    if (segment.p_type == PT_LOAD && segment.p_memsz > 0) segments.push_back(segment);
  }
  std::ranges::sort(segments, {}, &GElf_Phdr::p_paddr);
  return segments;
}

std::string bytes_of_elf(std::string file) {
  std::string bytes;
  for (const GElf_Phdr& segment : load_segments(file)) {
    if (segment.p_filesz > segment.p_memsz || segment.p_offset > file.size() ||
        segment.p_filesz > file.size() - segment.p_offset) {
      refuse_damaged_elf("a segment lacks some of its bytes");
    }
    if (segment.p_paddr > kLargestImage || segment.p_memsz > kLargestImage - segment.p_paddr) {
      throw std::invalid_argument(
          fmt::format("its segment at 0x{:x} ends above {}; link it for memory that starts at 0",
                      segment.p_paddr, support::size_text(kLargestImage)));
    }
    if (segment.p_paddr < bytes.size()) {
      throw std::invalid_argument(fmt::format("two segments overlap at 0x{:x}", segment.p_paddr));
    }
    bytes.resize(segment.p_paddr);
    bytes.append(file, segment.p_offset, segment.p_filesz);
    bytes.resize(segment.p_paddr + segment.p_memsz);
  }
  if (bytes.empty()) throw std::invalid_argument("it has no segment to load; link it first");
  return bytes;
}

}  // namespace

MemoryImage ImageFile::parse(std::string_view text, const std::filesystem::path& folder) {
  if (text == flag_text(MemoryImage{})) return {};
  require_plain_name(text);
  std::string file = support::read_file(folder / text, kLargestImage);
  if (file.empty()) throw std::invalid_argument("the file is empty");

  // A raw image can begin like an ELF file, since a first segment often holds the ELF header.
  const bool is_elf = file.starts_with(ELFMAG) && !text.ends_with(".raw");
  return {.file = std::string(text),
          .bytes = is_elf ? bytes_of_elf(std::move(file)) : std::move(file),
          .origin = {folder / text}};
}

std::vector<std::uint32_t> image_words(const MemoryImage& image) {
  std::vector<std::uint32_t> words((image.bytes.size() + 3) / 4);
  for (std::size_t address = 0; address < image.bytes.size(); ++address) {
    const std::uint32_t byte = static_cast<unsigned char>(image.bytes[address]);
    words[address / 4] |= byte << (24 - 8 * (address % 4));
  }
  return words;
}

}  // namespace atomesh::gen
