#include "sim/workloads/runtime/workload_settings.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include <fmt/format.h>

namespace atomesh::sim::workloads {

std::uint32_t Settings::number(const std::string& key, std::uint32_t fallback, std::uint32_t least,
                               std::uint32_t most) {
  const std::string* given = read(key);
  if (given == nullptr) return fallback;
  const std::string_view text = *given;
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || stop != text.end() || value < least || value > most) {
    refuse(key, fmt::format("{} takes a whole number from {} to {}", workload_, least, most));
  }
  return value;
}

std::size_t Settings::choice(const std::string& key, const std::vector<std::string_view>& choices,
                             std::size_t fallback) {
  const std::string* given = read(key);
  if (given == nullptr) return fallback;
  const auto found = std::find(choices.begin(), choices.end(), *given);
  if (found == choices.end()) {
    refuse(key, fmt::format("{} takes one of {}", workload_, fmt::join(choices, ", ")));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

void Settings::refuse(const std::string& key, std::string_view why) const {
  throw std::invalid_argument(fmt::format("--set {}={}: {}", key, given_.at(key), why));
}

void Settings::refuse_unread_keys() const {
  for (const auto& [key, value] : given_) {
    if (std::find(known_.begin(), known_.end(), key) != known_.end()) continue;
    throw UnknownSetting(
        key, fmt::format("--set {}={}: unknown setting; {} has {}, and every run has stalls", key,
                         value, workload_, fmt::join(known_, ", ")));
  }
}

const std::string* Settings::read(const std::string& key) {
  known_.push_back(key);
  const auto found = given_.find(key);
  return found == given_.end() ? nullptr : &found->second;
}

}  // namespace atomesh::sim::workloads
