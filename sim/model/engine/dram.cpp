#include "sim/model/engine/dram.hpp"

#include <algorithm>

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

#include "gen/config/address_map.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

/// Random draws in a cycle: one for each channel's pause, and one for the delay of its burst.
constexpr std::size_t kDrawsPerBank = 10;
constexpr tb::Cycle kLongestDelay = 47;

}  // namespace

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
      return AddressChannel{pin(name + "valid_o"), pin(name + "ready_i"), pin(name + "id_o"),
                            pin(name + "addr_o"), pin(name + "len_o")};
    };
    slaves_.push_back({.bank = bank,
                       .aw = channel("aw"),
                       .ar = channel("ar"),
                       .wvalid = pin("wvalid_o"),
                       .wready = pin("wready_i"),
                       .wdata = pin("wdata_o"),
                       .wstrb = pin("wstrb_o"),
                       .wlast = pin("wlast_o"),
                       .bvalid = pin("bvalid_i"),
                       .bready = pin("bready_o"),
                       .bid = pin("bid_i"),
                       .rvalid = pin("rvalid_i"),
                       .rready = pin("rready_o"),
                       .rid = pin("rid_i"),
                       .rdata = pin("rdata_i"),
                       .rlast = pin("rlast_i")});
  }
}

void Dram::preload(tb::Address address, tb::Word value) {
  words_.write(address / 4, boost::endian::endian_reverse(value));
}

void Dram::reset() {
  for (Slave& slave : slaves_) {
    slave.b_refused = slave.r_refused = false;
    withdraw(slave);
    slave.receiving.reset();
    slave.writes.clear();
    slave.reads.clear();
  }
}

void Dram::rest() {
  for (const Slave& slave : slaves_) withdraw(slave);
}

void Dram::serve(tb::Cycle cycle) {
  for (Slave& slave : slaves_) step(slave, {cycle, latency_, stalls_});
}

void Dram::serve_at_once() {
  const Stalls none{StartOptions{}};
  for (Slave& slave : slaves_) step(slave, {0, 0, none});
}

bool Dram::Timing::pauses(const Slave& slave, Channel channel) const {
  return stalls.at(kDrawsPerBank * slave.bank + static_cast<std::size_t>(channel), cycle);
}

tb::Cycle Dram::Timing::due(const Slave& slave, Channel channel) const {
  const std::size_t draw = kDrawsPerBank * slave.bank + kDrawsPerBank / 2;
  const bool late = stalls.at(draw + static_cast<std::size_t>(channel), cycle);
  return cycle + latency + (late ? cycle % kLongestDelay : 0);
}

void Dram::note_refusals() {
  for (Slave& slave : slaves_) {
    slave.b_refused = slave.bvalid.is_set() && !slave.bready.is_set();
    slave.r_refused = slave.rvalid.is_set() && !slave.rready.is_set();
  }
}

void Dram::withdraw(const Slave& slave) {
  for (const Pin& pin : {slave.aw.ready, slave.ar.ready, slave.wready}) pin.set(0);
  if (!slave.b_refused) slave.bvalid.set(0);
  if (!slave.r_refused) slave.rvalid.set(0);
}

// The oldest burst that is due, and follows no other with its ID. So a delayed burst cuts into the
// words of one that has overtaken it.
Dram::Bursts::iterator Dram::next_to_answer(Bursts& bursts, tb::Cycle cycle) {
  for (auto burst = bursts.begin(); burst != bursts.end(); ++burst) {
    const auto same_id = [&](const Burst& older) { return older.id == burst->id; };
    if (burst->due <= cycle && std::none_of(bursts.begin(), burst, same_id)) return burst;
  }
  return bursts.end();
}

void Dram::step(Slave& slave, const Timing& timing) {
  withdraw(slave);
  if (!slave.b_refused && !timing.pauses(slave, Channel::B)) answer_write(slave, timing.cycle);
  if (!slave.r_refused && !timing.pauses(slave, Channel::R)) answer_read(slave, timing.cycle);
  if (slave.ar.valid.is_set() && !timing.pauses(slave, Channel::Ar)) {
    slave.reads.emplace_back(accept(slave.ar)).due = timing.due(slave, Channel::Ar);
  }
  if (slave.aw.valid.is_set() && !slave.receiving && !timing.pauses(slave, Channel::Aw)) {
    slave.receiving = accept(slave.aw);
  }
  if (slave.wvalid.is_set() && !timing.pauses(slave, Channel::W)) receive_beat(slave, timing);
}

Dram::Burst Dram::accept(const AddressChannel& channel) const {
  channel.ready.set(1);
  const std::uint64_t address = channel.address.get();
  Burst burst{
      .id = channel.id.get(), .word = (address - base_) / 4, .beats = channel.length.get() + 1};
  if (address < base_ || 4 * (burst.word + burst.beats) > bytes_) {
    throw tb::Wrong(fmt::format("an AXI burst at {:#x} is outside the DRAM", address));
  }
  if (burst.word % 1024 + burst.beats > 1024) {
    throw tb::Wrong(fmt::format("an AXI burst at {:#x} crosses a 4K boundary", address));
  }
  return burst;
}

void Dram::receive_beat(Slave& slave, const Timing& timing) const {
  if (!slave.receiving) return;
  Burst& burst = *slave.receiving;
  if (slave.wlast.is_set() != (burst.beats == 1)) {
    throw tb::Wrong(fmt::format("wlast does not agree with awlen, at {:#x}",
                                base_ + 4 * (burst.word + burst.written.size())));
  }
  tb::Word mask = 0;
  for (unsigned lane = 0; lane < 4; ++lane) {
    if ((slave.wstrb.get() >> lane & 1) != 0) mask |= 0xffU << 8 * lane;
  }
  burst.written.push_back({static_cast<tb::Word>(slave.wdata.get()), mask});
  slave.wready.set(1);
  if (--burst.beats > 0) return;
  burst.due = timing.due(slave, Channel::W);
  slave.writes.push_back(std::move(burst));
  slave.receiving.reset();
}

void Dram::answer_write(Slave& slave, tb::Cycle cycle) {
  const auto burst = next_to_answer(slave.writes, cycle);
  if (burst == slave.writes.end()) return;
  for (const auto& [data, mask] : burst->written) {
    words_.write(burst->word, (words_.read(burst->word) & ~mask) | (data & mask));
    ++burst->word;
  }
  slave.bvalid.set(1);
  slave.bid.set(burst->id);
  slave.writes.erase(burst);
}

void Dram::answer_read(Slave& slave, tb::Cycle cycle) {
  const auto burst = next_to_answer(slave.reads, cycle);
  if (burst == slave.reads.end()) return;
  slave.rvalid.set(1);
  slave.rid.set(burst->id);
  slave.rdata.set(words_.read(burst->word++));
  slave.rlast.set(--burst->beats == 0 ? 1 : 0);
  if (burst->beats == 0) slave.reads.erase(burst);
}

}  // namespace atomesh::sim
