#include "gen/config/user_rtl.hpp"

#include <regex>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace atomesh::gen {

std::string UserRtl::changes() const {
  std::vector<std::string> parts;
  const auto list = [&](std::string_view how, const std::set<std::string>& names) {
    if (!names.empty()) parts.push_back(fmt::format("{} {}", how, fmt::join(names, ", ")));
  };
  list("edited", edited);
  list("added", added);
  list("removed", removed);
  list("the top does not use", outside_top);
  if (!note.empty()) parts.push_back(note);
  return parts.empty() ? "as generated" : fmt::to_string(fmt::join(parts, "; "));
}

std::string UserRtl::summary() const { return fmt::format("{}: {}", folder, changes()); }

nlohmann::ordered_json UserRtl::json() const {
  return {{"folder", folder},   {"digest", digest},           {"edited", edited}, {"added", added},
          {"removed", removed}, {"outside_top", outside_top}, {"note", note}};
}

std::string UserRtl::placed(std::string message) const {
  static const std::regex place_pattern(R"((?:\./)?([\w./-]+)(?=:\d))");
  std::string text;
  for (std::smatch found; std::regex_search(message, found, place_pattern);
       message = found.suffix()) {
    const auto file = files.find(found[1]);
    text += found.prefix().str() + (file == files.end() ? found.str() : file->second.path);
  }
  return text + message;
}

}  // namespace atomesh::gen
