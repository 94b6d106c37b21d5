// The hierarchy of a waveform, collected from several sources before it is declared.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/model/wave/wave_file.hpp"

namespace atomesh::sim {

class Scope {
 public:
  /// The scope at this path, such as "g_core[0].u_l1", which is added if it is new.
  Scope& operator[](std::string_view path);

  /// declare() sets `handle`. Signals that share one are aliases.
  void add(std::string name, unsigned width, WaveFile::Handle& handle) {
    signals_.push_back({std::move(name), width, &handle});
  }

  /// Declares all that lies within this scope.
  void declare(WaveFile& file) const;

 private:
  struct Signal {
    std::string name;
    unsigned width;
    WaveFile::Handle* handle;
  };

  std::vector<Signal> signals_;
  std::map<std::string, Scope, std::less<>> scopes_;
};

}  // namespace atomesh::sim
