#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

Protocol protocol_of(const System& system) {
  return {.l1 = write_back_l1(system), .dir = write_back_dir(system)};
}

}  // namespace atomesh::gen
