#include "tb/driver/outcome.hpp"

namespace atomesh::tb {

std::string_view name(Verdict verdict) {
  static constexpr std::array<std::string_view, 6> kNames{"pass",     "wrong",   "deadlock",
                                                          "livelock", "timeout", "interrupted"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

}  // namespace atomesh::tb
