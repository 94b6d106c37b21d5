#include "gen/protocols/protocol.hpp"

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
  return system.has_icache() ? with_fetches(data_protocol(system), system) : data_protocol(system);
}

Protocol protocol_under_any_policy(const System& system) {
  System with_module = system;
  with_module.policy = {.name = "passive"};  // All modules share one table.
  with_module.nesting = "flat";
  return data_protocol(with_module);
}

}  // namespace atomesh::gen
