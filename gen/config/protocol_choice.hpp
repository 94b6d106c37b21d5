// The value of the key protocol: the name of a built-in protocol, or a protocol file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// The domain of the key. See domains.hpp.
struct ProtocolChoice {
  static constexpr std::string_view kPlaceholder = "NAME|FILE";

  /// A text with a dot or a slash names a file. A relative path starts at `folder`.
  [[nodiscard]] static ProtocolFile parse(std::string_view text,
                                          const std::filesystem::path& folder);
  [[nodiscard]] static std::string allowed();
};

inline std::string flag_text(const ProtocolFile& value) { return value.name; }

}  // namespace atomesh::gen
