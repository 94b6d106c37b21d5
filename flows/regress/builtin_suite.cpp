#include "flows/regress/builtin_suite.hpp"

#include <map>
#include <string>
#include <string_view>

namespace atomesh::flows {

/// The `.toml` files of this folder, by file name. The build embeds them.
const std::map<std::string_view, std::string_view>& suite_files();

gen::Toml builtin_suite() {
  return {.name = "built-in", .text = std::string(suite_files().at("builtin.toml"))};
}

}  // namespace atomesh::flows
