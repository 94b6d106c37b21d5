#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

Protocol protocol_of(const System& system) {
  if (system.writes_through())
    return {.l1 = write_through_l1(system), .dir = write_through_dir(system)};
  if (system.tm && system.is_lazy()) return {.l1 = lazy_l1(), .dir = lazy_dir()};
  if (system.tm && system.is_herlihy_moss()) return herlihy_moss(system);
  return {.l1 = write_back_l1(system), .dir = write_back_dir(system)};
}

Protocol protocol_under_any_policy(const System& system) {
  System judged = system;
  judged.policy = {.name = "passive"};  // All modules share one table.
  judged.nesting = "flat";
  return protocol_of(judged);
}

}  // namespace atomesh::gen
