// The check for protocol deadlock: which message can block its plane until which other message has
// been delivered, and whether those dependencies form a cycle.
#pragma once

#include <vector>

#include "gen/hardware/messages.hpp"

namespace atomesh::gen {

struct Wait {
  Message held;
  Message needed;
  std::string_view owner;    ///< A table's name, or a module's.
  const Row* row = nullptr;  ///< Null for a module.
};

/// The dependencies of all rows and modules. Throws std::logic_error if `rtl` omits an event, an
/// action or an encoded message, or names a message that does not exist.
std::vector<Wait> waits_of(const Protocol& protocol, const Messaging& rtl = messaging());

/// Throws std::invalid_argument, which describes the cycle, if a plane can wait for itself.
void check_planes(const Protocol& protocol, const Messaging& rtl = messaging());

}  // namespace atomesh::gen
