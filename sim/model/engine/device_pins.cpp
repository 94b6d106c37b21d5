#include "sim/model/engine/device_pins.hpp"

#include "gen/hardware/encodings.hpp"

namespace atomesh::sim {

DevicePins::DevicePins(const gen::System& system, const Fabric& fabric, const Stalls& stalls)
    : stalls_(stalls) {
  const gen::Interface port{.ports = gen::device_port(system)};
  const auto pin = [&](const std::string& name) {
    return fabric.bank_pin(0, port.ports[port.index_of("device_" + name)]);
  };
  cmdval_ = pin("cmdval_o");
  cmdack_ = pin("cmdack_i");
  address_ = pin("address_o");
  be_ = pin("be_o");
  cmd_ = pin("cmd_o");
  wdata_ = pin("wdata_o");
  srcid_ = pin("srcid_o");
  rspval_ = pin("rspval_i");
  rspack_ = pin("rspack_o");
  rdata_ = pin("rdata_i");
  rerror_ = pin("rerror_i");
  rsrcid_ = pin("rsrcid_i");
  pin("reop_i").set(1);
}

void DevicePins::reset() {
  responding_ = false;
  rspval_.set(0);
  cmdack_.set(0);
}

void DevicePins::serve(tb::Cycle cycle) {
  rspval_.set(responding_ ? 1 : 0);
  const bool takes =
      devices_ != nullptr && !responding_ && cmdval_.is_set() && !stalls_.at(0, ~cycle);
  cmdack_.set(takes ? 1 : 0);
  if (rspack_.is_set()) responding_ = false;
  if (!takes) return;

  tb::Devices::Command command{.core = static_cast<tb::CoreId>(srcid_.get()),
                               .address = static_cast<tb::Address>(address_.get()),
                               .writes = cmd_.get() == gen::encodings().cmd.code("Write"),
                               .word = static_cast<tb::Word>(wdata_.get()),
                               .cycle = cycle};
  for (unsigned lane = 0; lane < 4; ++lane) {
    if ((be_.get() >> lane & 1) != 0) command.lanes |= 0xffU << 8 * lane;
  }
  const std::optional<tb::Word> word = devices_->serve(command);
  rdata_.set(word.value_or(0));
  rerror_.set(word ? 0 : 1);
  rsrcid_.set(command.core);
  if (has_zero_wait_) rspval_.set(1);
  responding_ = !has_zero_wait_ || !rspack_.is_set();
}

}  // namespace atomesh::sim
