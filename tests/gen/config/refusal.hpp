// Shorthands for the tests of settings.
#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "gen/config/settings.hpp"

namespace atomesh::test {

using Flags = std::map<std::string, std::string>;

inline gen::System with_flags(const Flags& flags) { return gen::resolve({.flags = flags}); }

/// The message with which `settings` are refused, or "accepted".
inline std::string refusal(const gen::Settings& settings) {
  try {
    gen::resolve(settings);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace atomesh::test
