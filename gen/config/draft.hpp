// A system while it is being settled: its values, and who set each of them.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// A later layer wins over an earlier one. File and Flag are the user's own words.
enum class Layer : std::uint8_t { Default, Base, Preset, File, Flag };

/// One key and its value, as somebody wrote them.
struct Assignment {
  std::string key;
  std::string value;
  std::string place;   ///< "--cores 8", or "mine.toml:3: cores = 8".
  std::string folder;  ///< Where a relative path in the value starts.
};

class Draft {
 public:
  Draft() = default;
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const System& system() const { return system_; }

  /// Throws std::invalid_argument for an unknown key, or a value outside the key's domain.
  void assign(const Assignment& assignment, Layer layer);

  template <typename Value>
  [[nodiscard]] Layer layer_of(Value System::*member) const {
    const auto origin = origins_.find(&(system_.*member));
    return origin == origins_.end() ? Layer::Default : origin->second.layer;
  }

  /// Sets the member, unless a later layer has.
  template <typename Value>
  void suggest(Value System::*member, const std::type_identity_t<Value>& value, Layer layer) {
    Origin& origin = origins_[&(system_.*member)];
    if (origin.layer > layer) return;
    system_.*member = value;
    origin = {.layer = layer};
  }

  /// Changes the member to suit the others, unless the user has set it.
  template <typename Value>
  void adapt(Value System::*member, const std::type_identity_t<Value>& value) {
    suggest(member, value, Layer::Preset);
  }

  /// Throws std::invalid_argument for members of system() that do not go together. The message
  /// begins at the first that the user set, and ends with the others.
  [[noreturn]] void refuse(std::initializer_list<const void*> members,
                           std::string_view reason) const;

 private:
  struct Origin {
    Layer layer = Layer::Default;
    std::string place;  ///< Only for what the user set.
  };

  System system_;
  std::map<const void*, Origin> origins_;  ///< By the address of the member.
};

}  // namespace atomesh::gen
