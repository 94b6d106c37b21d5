#include "flows/regress/counts_file.hpp"

#include <stdexcept>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "gen/config/diagnostics.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {
namespace {

constexpr int kCountsFormat = 1;
constexpr std::size_t kLargestCounts = std::size_t{256} << 20;

}  // namespace

std::string counts_text(std::string_view kind, const Counts& counts) {
  const nlohmann::json json{{"format", kCountsFormat}, {"kind", kind}, {"values", counts}};
  return json.dump(2) + '\n';
}

Counts read_counts(std::string_view kind, const std::filesystem::path& file) {
  const auto refusal = [&](std::string_view why) {
    return std::invalid_argument(
        fmt::format("{}: {}; allowed: a {} file from atomesh regress", file.string(), why, kind));
  };
  nlohmann::json json;
  try {
    json = nlohmann::json::parse(support::read_file(file, kLargestCounts));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view why = error.what();
    throw refusal(why.substr(why.find("] ") + 2));
  }
  if (!json.is_object() || json["kind"] != std::string(kind) || !json["values"].is_object()) {
    throw refusal("it is another kind of file");
  }
  if (json["format"] != kCountsFormat) {
    throw refusal(fmt::format("this version reads only format {}", kCountsFormat));
  }

  Counts counts;
  for (const auto& [section, numbers] : json["values"].items()) {
    if (!numbers.is_object()) throw refusal(gen::echo(section) + " is not an object");
    for (const auto& [name, number] : numbers.items()) {
      if (!number.is_number_unsigned()) throw refusal(gen::echo(name) + " is not a whole number");
      number.get_to(counts[section][name]);
    }
  }
  return counts;
}

}  // namespace atomesh::flows
