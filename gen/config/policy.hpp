// The value of the key policy: a name from the catalog, or a Verilog file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// The domain of the key. See domains.hpp.
struct PolicyChoice {
  static constexpr std::string_view kPlaceholder = "NAME|FILE.v";

  /// A relative path starts at `folder`.
  [[nodiscard]] static Policy parse(std::string_view text, const std::filesystem::path& folder);
  [[nodiscard]] static std::string allowed();
};

inline std::string flag_text(const Policy& value) { return value.name; }

/// The bytes of a file, with no byte order mark, and with each line ended by LF.
std::string plain_lines(std::string_view bytes);

/// The identifiers and string literals of a Verilog text, in order.
std::vector<std::string_view> verilog_tokens(std::string_view text);

/// The Verilog of a built-in or a user's policy.
class PolicyModule {
 public:
  static constexpr std::string_view kFile = "atomesh_policy.v";
  static constexpr std::string_view kPortsFile = "atomesh_policy_ports.vh";

  /// Throws std::invalid_argument unless exactly one module includes the policy ports.
  explicit PolicyModule(const Policy& policy);

  /// Whether the name occurs outside comments and strings.
  [[nodiscard]] bool mentions(std::string_view name) const;

  /// The source, line for line, with the module renamed to atomesh_policy.
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  std::vector<std::string> names_;
};

}  // namespace atomesh::gen
