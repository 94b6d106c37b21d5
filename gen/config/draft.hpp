// A system under construction: its values, and which source set each of them.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// The sources of settings, in rising precedence. File and Flag come from the user.
enum class Layer : std::uint8_t { Default, Base, Preset, File, Flag };

/// One key and its value, as text.
struct Assignment {
  std::string key;
  std::string value;
  std::string place;   ///< "--cores 8", or "mine.toml:3: cores = 8".
  std::string folder;  ///< The base of a relative path in the value.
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

  /// Sets the member, unless a layer of higher precedence has set it.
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

  /// Throws std::invalid_argument for incompatible members of system(). The message begins with the
  /// first of them that the user set, and ends with the others.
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
