// The initial contents of memory: the key memory-init, read from a raw or an ELF file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// The domain of the key. See domains.hpp.
struct ImageFile {
  static constexpr std::string_view kPlaceholder = "FILE";

  /// A relative path starts at `folder`.
  [[nodiscard]] static MemoryImage parse(std::string_view text,
                                         const std::filesystem::path& folder);
  [[nodiscard]] static std::string allowed() { return "a raw binary, an ELF file or none"; }
};

inline std::string flag_text(const MemoryImage& value) { return value ? value.file : "none"; }

/// The image from address 0 on, in the core port's big-endian words. The last is zero-padded.
std::vector<std::uint32_t> image_words(const MemoryImage& image);

}  // namespace atomesh::gen
