// Which message may stand at the head of its plane until which other has got through.
#pragma once

#include <vector>

#include "gen/hardware/messages.hpp"

namespace atomesh::gen {

struct Wait {
  Message held;
  Message needed;
  std::string_view owner;    ///< A table's name, or a module's.
  const Row* row = nullptr;  ///< If it is a table's.
};

/// All that the rows and the modules give rise to. Throws std::logic_error if `rtl` leaves out a
/// word of the tables or a message of the encodings, or names a message that does not exist.
std::vector<Wait> waits_of(const Protocol& protocol, const Messaging& rtl = messaging());

/// Throws std::logic_error, which spells out the cycle, if a plane may come to wait for itself.
void check_planes(const Protocol& protocol, const Messaging& rtl = messaging());

}  // namespace atomesh::gen
