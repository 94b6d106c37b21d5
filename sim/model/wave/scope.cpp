#include "sim/model/wave/scope.hpp"

namespace atomesh::sim {

Scope& Scope::operator[](std::string_view path) {
  if (path.empty()) return *this;
  const std::size_t dot = path.find('.');
  Scope& first = scopes_[std::string(path.substr(0, dot))];
  return dot == std::string_view::npos ? first : first[path.substr(dot + 1)];
}

void Scope::declare(WaveFile& file) const {
  for (const auto& [name, width, handle] : signals_) *handle = file.declare(name, width, *handle);
  for (const auto& [name, scope] : scopes_) {
    file.enter(name);
    scope.declare(file);
    file.leave();
  }
}

}  // namespace atomesh::sim
