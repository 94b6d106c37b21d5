#include "gen/emit/memory_init.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "gen/config/memory_image.hpp"

namespace atomesh::gen {
namespace {

/// A block each, since Yosys takes time with the square of a block's length.
constexpr std::size_t kWordsInBlock = 64;

/// For a RAM that has `beat_words` side by side, with the first in the low bits.
std::string initial_blocks(std::vector<std::uint32_t> words, std::size_t beat_words) {
  words.resize((words.size() + beat_words - 1) / beat_words * beat_words);
  std::string text;
  for (std::size_t first = 0; first < words.size(); first += kWordsInBlock) {
    const std::size_t end = std::min(first + kWordsInBlock, words.size());
    text += "    initial begin\n";
    for (std::size_t index = first; index < end; index += beat_words) {
      const auto beat = std::span(words).subspan(index, beat_words);
      text += fmt::format("      words[{}] = {}'h{:08x};\n", index / beat_words, 32 * beat_words,
                          fmt::join(beat.rbegin(), beat.rend(), "_"));
    }
    text += "    end\n";
  }
  return text;
}

}  // namespace

std::string emit_memory_init(const Hardware& hardware) {
  std::vector<std::vector<std::uint32_t>> banks(hardware.system.banks);
  std::uint32_t address = 0;
  for (const std::uint32_t word : image_words(hardware.system.memory_init)) {
    const AddressMap::Place place = hardware.map.place(address);
    banks[place.bank].resize(place.word + 1);
    banks[place.bank][place.word] = word;
    address += 4;
  }

  std::string text =
      "// Each bank's share of `--memory-init`. This is a part of atomesh_ram.\ngenerate\n";
  for (std::size_t bank = 0; bank < banks.size(); ++bank) {
    if (banks[bank].empty()) continue;
    text += fmt::format("  if (INIT_BANK == {0}) begin : g_bank_{0}\n{1}  end\n", bank,
                        initial_blocks(banks[bank], hardware.system.beat_words()));
  }
  return text + "endgenerate\n";
}

std::string emit_image_words(const System& system) {
  return initial_blocks(image_words(system.memory_init), 1);
}

}  // namespace atomesh::gen
