// A workload's `--set` pairs. A workload declares a setting by reading it.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace atomesh::sim::workloads {

/// The error for a key that the workload does not have.
struct UnknownSetting : std::invalid_argument {
  UnknownSetting(std::string name, const std::string& message)
      : std::invalid_argument(message), key(std::move(name)) {}

  std::string key;
};

/// Every refusal is a std::invalid_argument that names the flag and what is allowed.
class Settings {
 public:
  Settings(std::string_view workload, const std::map<std::string, std::string>& given)
      : workload_(workload), given_(given) {}

  std::uint32_t number(const std::string& key, std::uint32_t fallback, std::uint32_t least,
                       std::uint32_t most);

  /// The position of the value among `choices`.
  std::size_t choice(const std::string& key, const std::vector<std::string_view>& choices,
                     std::size_t fallback);

  /// The text that was given for the key, or null.
  const std::string* read(const std::string& key);

  /// For a key that was given.
  [[noreturn]] void refuse(const std::string& key, std::string_view why) const;

  void refuse_unread_keys() const;

 private:
  std::string_view workload_;
  const std::map<std::string, std::string>& given_;
  std::vector<std::string> known_;
};

}  // namespace atomesh::sim::workloads
