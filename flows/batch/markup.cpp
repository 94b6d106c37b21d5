#include "flows/batch/markup.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace atomesh::flows {

std::string xml_escaped(std::string_view raw, bool keep_lines) {
  constexpr std::string_view kReplacement = "\xef\xbf\xbd";
  // The way through JSON mends what is not UTF-8.
  const std::string mended = nlohmann::json::parse(
      nlohmann::json(raw).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  std::string text;
  for (std::string_view rest = mended; !rest.empty(); rest.remove_prefix(1)) {
    const char letter = rest.front();
    if (rest.starts_with("\xef\xbf\xbe") || rest.starts_with("\xef\xbf\xbf")) {
      text += kReplacement;
      rest.remove_prefix(2);
    } else if (letter == '\n' && keep_lines) {
      text += letter;
    } else if (std::string_view("<>&\"\t\n\r").find(letter) != std::string_view::npos) {
      text += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      text += static_cast<unsigned char>(letter) < ' ' ? kReplacement : rest.substr(0, 1);
    }
  }
  return text;
}

}  // namespace atomesh::flows
