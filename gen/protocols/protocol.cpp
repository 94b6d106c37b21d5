#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

Protocol protocol_of(const System& system) {
  if (system.writes_through())
    return {.l1 = write_through_l1(system), .dir = write_through_dir(system)};
  return {.l1 = write_back_l1(system), .dir = write_back_dir(system)};
}

Protocol protocol_under_any_policy(const System& system) {
  Protocol protocol = protocol_of(system);
  if (system.tm && !system.writes_through()) protocol.l1 = write_back_l1_under_any_policy();
  return protocol;
}

}  // namespace atomesh::gen
