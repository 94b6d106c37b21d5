#include "sim/model/engine/fetch_pins.hpp"

#include <fmt/format.h>

#include "tb/wrong.hpp"

namespace atomesh::sim {

FetchPins::FetchPins(const gen::System& system, const Fabric& fabric, tb::CoreId core)
    : core_(core) {
  const gen::Interface port{.ports = gen::fetch_port(system)};
  const auto pin = [&](std::string_view name) {
    return fabric.core_pin(core, port.ports[port.index_of(name)]);
  };
  valid_ = pin("fetch_valid_i");
  ready_ = pin("fetch_ready_o");
  address_ = pin("fetch_address_i");
  fresh_ = pin("fetch_fresh_i");
  response_ = pin("fetch_answer_o");
  error_ = pin("fetch_error_o");
  word_ = pin("fetch_word_o");
}

void FetchPins::offer(tb::Address address, bool fresh) {
  if (!ready_.is_set()) {
    throw tb::Wrong(fmt::format("core {}'s fetch port is not ready for {:#x}", core_, address));
  }
  valid_.set(1);
  address_.set(address);
  fresh_.set(fresh ? 1 : 0);
  fetched_.reset();
}

}  // namespace atomesh::sim
