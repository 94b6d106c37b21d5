#include "gen/protocols/protocol.hpp"

#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace {

Protocol data_protocol(const System& system) {
  if (system.writes_through())
    return {.l1 = write_through_l1(system), .dir = write_through_dir(system)};
  if (system.tm && system.is_lazy()) return {.l1 = lazy_l1(), .dir = lazy_dir()};
  if (system.tm && system.is_herlihy_moss()) return herlihy_moss(system);
  return {.l1 = write_back_l1(system), .dir = write_back_dir(system)};
}

}  // namespace

Protocol protocol_of(const System& system) {
  Protocol protocol = data_protocol(system);
  if (system.has_icache()) protocol.dir = dir::with_fetches(protocol.dir);
  return protocol;
}

Protocol protocol_under_any_policy(const System& system) {
  System judged = system;
  judged.policy = {.name = "passive"};  // All modules share one table.
  judged.nesting = "flat";
  return data_protocol(judged);
}

}  // namespace atomesh::gen
