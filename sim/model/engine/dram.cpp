#include "sim/model/engine/dram.hpp"

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

#include "gen/config/address_map.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {

Dram::Dram(const gen::System& system, const Fabric& fabric, const StartOptions& options)
    : stalls_({.seed = ~options.seed, .stall_percent = options.stall_percent}),
      latency_(system.memory_latency),
      base_(system.dram_base.value),
      bytes_(gen::AddressMap(system).end_of_dram()) {
  const gen::Interface axi{.ports = gen::axi_port(system)};
  for (unsigned bank = 0; bank < system.banks; ++bank) {
    const auto pin = [&](const std::string& name) {
      return fabric.bank_pin(bank, axi.ports[axi.index_of("axi_" + name)]);
    };
    const auto channel = [&](const std::string& name) {
      return AddressChannel{pin(name + "valid_o"), pin(name + "ready_i"), pin(name + "addr_o"),
                            pin(name + "len_o")};
    };
    pin("bid_i").set(bank);
    pin("rid_i").set(bank);
    slaves_.push_back({.aw = channel("aw"),
                       .ar = channel("ar"),
                       .wvalid = pin("wvalid_o"),
                       .wready = pin("wready_i"),
                       .wdata = pin("wdata_o"),
                       .wstrb = pin("wstrb_o"),
                       .wlast = pin("wlast_o"),
                       .bvalid = pin("bvalid_i"),
                       .bready = pin("bready_o"),
                       .rvalid = pin("rvalid_i"),
                       .rready = pin("rready_o"),
                       .rdata = pin("rdata_i"),
                       .rlast = pin("rlast_i")});
  }
}

void Dram::preload(tb::Address address, tb::Word value) {
  words_.write(address / 4, boost::endian::endian_reverse(value));
}

void Dram::reset() {
  for (Slave& slave : slaves_) {
    withdraw(slave);
    slave.writing = slave.reading = slave.is_refused = false;
  }
}

void Dram::rest() {
  for (const Slave& slave : slaves_) withdraw(slave);
}

void Dram::serve(tb::Cycle cycle) {
  for (std::size_t bank = 0; bank < slaves_.size(); ++bank) {
    if (slaves_[bank].is_refused) continue;
    withdraw(slaves_[bank]);
    if (!stalls_.at(bank, cycle)) step(slaves_[bank], cycle, latency_);
  }
}

void Dram::serve_at_once() {
  for (Slave& slave : slaves_) {
    if (slave.is_refused) continue;
    withdraw(slave);
    step(slave, 0, 0);
  }
}

void Dram::note_refusals() {
  for (Slave& slave : slaves_) {
    slave.is_refused = (slave.rvalid.is_set() && !slave.rready.is_set()) ||
                       (slave.bvalid.is_set() && !slave.bready.is_set());
  }
}

void Dram::withdraw(const Slave& slave) {
  for (const Pin& pin : {slave.aw.ready, slave.ar.ready, slave.wready, slave.bvalid, slave.rvalid})
    pin.set(0);
}

void Dram::step(Slave& slave, tb::Cycle cycle, tb::Cycle latency) {
  if (slave.writing && slave.beats > 0) {
    if (slave.wvalid.is_set()) write_beat(slave);
    slave.due = cycle + latency;
  } else if (slave.writing) {
    slave.writing = cycle < slave.due;
    slave.bvalid.set(slave.writing ? 0 : 1);
  } else if (slave.reading) {
    if (cycle < slave.due) return;
    slave.reading = --slave.beats > 0;
    slave.rvalid.set(1);
    slave.rdata.set(words_.read(slave.word++));
    slave.rlast.set(slave.reading ? 0 : 1);
  } else {
    slave.writing = slave.aw.valid.is_set();
    slave.reading = !slave.writing && slave.ar.valid.is_set();
    if (!slave.writing && !slave.reading) return;
    const AddressChannel& channel = slave.writing ? slave.aw : slave.ar;
    channel.ready.set(1);
    const std::uint64_t address = channel.address.get();
    slave.word = (address - base_) / 4;
    slave.beats = channel.length.get() + 1;
    slave.due = cycle + latency;
    if (address < base_ || 4 * (slave.word + slave.beats) > bytes_) {
      throw tb::Wrong(fmt::format("an AXI burst at {:#x} is outside the DRAM", address));
    }
    if (slave.word % 1024 + slave.beats > 1024) {
      throw tb::Wrong(fmt::format("an AXI burst at {:#x} crosses a 4K boundary", address));
    }
  }
}

void Dram::write_beat(Slave& slave) {
  if (slave.wlast.is_set() != (slave.beats == 1)) {
    throw tb::Wrong(
        fmt::format("wlast does not agree with awlen, at {:#x}", base_ + 4 * slave.word));
  }
  std::uint64_t mask = 0;
  for (unsigned lane = 0; lane < 4; ++lane)
    mask |= (slave.wstrb.get() >> lane & 1) * 0xff << 8 * lane;
  words_.write(slave.word, static_cast<tb::Word>((words_.read(slave.word) & ~mask) |
                                                 (slave.wdata.get() & mask)));
  slave.wready.set(1);
  ++slave.word;
  --slave.beats;
}

}  // namespace atomesh::sim
