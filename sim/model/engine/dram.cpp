#include "sim/model/engine/dram.hpp"

#include <algorithm>

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

/// Random draws in a cycle: one for each channel's pause, and then one for the delay of its burst.
constexpr std::size_t kChannels = 5;
constexpr tb::Cycle kLongestDelay = 47;

constexpr std::uint64_t kLongestBurst = 16;  ///< In AXI3.
constexpr std::uint64_t kIncrementing = 1;

}  // namespace

Dram::Dram(const Compiled& compiled, void* context, const Fabric& fabric,
           const StartOptions& options)
    : banks_(compiled.hardware.system.banks),
      beat_words_(compiled.hardware.system.axi_bits / 32),
      stalls_({.seed = ~options.seed, .stall_percent = options.stall_percent}),
      latency_(compiled.hardware.system.memory_latency),
      base_(compiled.hardware.system.dram_base.value),
      bytes_(compiled.hardware.map.end_of_dram()) {
  const gen::System& system = compiled.hardware.system;
  for (unsigned bank = 0; bank < banks_; ++bank) {
    slaves_.push_back(
        slave_on(system, [&](const gen::Port& port) { return fabric.bank_pin(bank, port); }));
  }
  if (!shared_port_interface(system)) return;
  share_.emplace(compiled, context, fabric);
  slaves_.push_back(slave_on(system, [&](const gen::Port& port) { return share_->pin(port); }));
}

Dram::Slave Dram::slave_on(const gen::System& system,
                           const std::function<Pin(const gen::Port&)>& pin_of) {
  const gen::Interface axi{.ports = gen::axi_port(system)};
  const auto pin = [&](const std::string& name) {
    return pin_of(axi.ports[axi.index_of("axi_" + name)]);
  };
  const auto channel = [&](const std::string& name) {
    return AddressChannel{pin(name + "valid_o"), pin(name + "ready_i"), pin(name + "id_o"),
                          pin(name + "addr_o"),  pin(name + "len_o"),   pin(name + "size_o"),
                          pin(name + "burst_o")};
  };
  return {.aw = channel("aw"),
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
          .rlast = pin("rlast_i")};
}

void Dram::preload(tb::Address address, tb::Word value) {
  words_.write(address / 4, boost::endian::endian_reverse(value));
}

void Dram::reset() {
  if (share_) share_->reset();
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
  if (share_) share_->gather();
  step(slaves_.back(), {cycle, latency_, stalls_});
  if (share_) share_->scatter();
}

void Dram::serve_at_once() {
  const Stalls none{StartOptions{}};
  for (unsigned bank = 0; bank < banks_; ++bank) step(slaves_[bank], {0, 0, none});
}

void Dram::tick() {
  if (share_) share_->tick();
}

bool Dram::Timing::pauses(Channel channel) const {
  return stalls.at(static_cast<std::size_t>(channel), cycle);
}

tb::Cycle Dram::Timing::due(Channel channel) const {
  const bool late = stalls.at(kChannels + static_cast<std::size_t>(channel), cycle);
  return cycle + latency + (late ? cycle % kLongestDelay : 0);
}

void Dram::note_refusals() {
  if (share_) share_->gather();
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
// beats of one that has overtaken it.
Dram::Bursts::iterator Dram::next_to_answer(Bursts& bursts, tb::Cycle cycle) {
  for (auto burst = bursts.begin(); burst != bursts.end(); ++burst) {
    const auto same_id = [&](const Burst& older) { return older.id == burst->id; };
    if (burst->due <= cycle && std::none_of(bursts.begin(), burst, same_id)) return burst;
  }
  return bursts.end();
}

void Dram::step(Slave& slave, const Timing& timing) {
  withdraw(slave);
  if (!slave.b_refused && !timing.pauses(Channel::B)) answer_write(slave, timing.cycle);
  if (!slave.r_refused && !timing.pauses(Channel::R)) answer_read(slave, timing.cycle);
  if (slave.ar.valid.is_set() && !timing.pauses(Channel::Ar)) {
    slave.reads.emplace_back(accept(slave.ar)).due = timing.due(Channel::Ar);
  }
  if (slave.aw.valid.is_set() && !slave.receiving && !timing.pauses(Channel::Aw)) {
    slave.receiving = accept(slave.aw);
  }
  if (slave.wvalid.is_set() && !timing.pauses(Channel::W)) receive_beat(slave, timing);
}

Dram::Burst Dram::accept(const AddressChannel& channel) const {
  channel.ready.set(1);
  const std::uint64_t address = channel.address.get();
  const auto require = [&](bool holds, std::string_view fault) {
    if (!holds) throw tb::Wrong(fmt::format("an AXI burst at {:#x} {}", address, fault));
  };
  Burst burst{
      .id = channel.id.get(), .word = (address - base_) / 4, .beats = channel.length.get() + 1};
  const std::uint64_t words = burst.beats * beat_words_;
  require(burst.beats <= kLongestBurst, "has more than AXI3's 16 beats");
  require(channel.type.get() == kIncrementing, "is not incrementing");
  require(1U << channel.size.get() == 4 * beat_words_ && address / 4 % beat_words_ == 0,
          "does not use whole beats of the port");
  require(address >= base_ && 4 * (burst.word + words) <= bytes_, "is outside the DRAM");
  require(burst.word % 1024 + words <= 1024, "crosses a 4K boundary");
  return burst;
}

// There is no `wid`, so the beats of writes must come in the order of their addresses.
void Dram::receive_beat(Slave& slave, const Timing& timing) const {
  if (!slave.receiving) return;
  Burst& burst = *slave.receiving;
  if (slave.wlast.is_set() != (burst.beats == 1)) {
    throw tb::Wrong(fmt::format("wlast does not agree with awlen, at {:#x}",
                                base_ + 4 * (burst.word + burst.written.size())));
  }
  for (std::size_t word = 0; word < beat_words_; ++word) {
    tb::Word mask = 0;
    for (unsigned lane = 0; lane < 4; ++lane) {
      if (slave.wstrb.part(4 * word + lane, 1).is_set()) mask |= 0xffU << 8 * lane;
    }
    burst.written.push_back({static_cast<tb::Word>(slave.wdata.part(32 * word, 32).get()), mask});
  }
  slave.wready.set(1);
  if (--burst.beats > 0) return;
  burst.due = timing.due(Channel::W);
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
  for (std::size_t word = 0; word < beat_words_; ++word) {
    slave.rdata.part(32 * word, 32).set(words_.read(burst->word++));
  }
  slave.rlast.set(--burst->beats == 0 ? 1 : 0);
  if (burst->beats == 0) slave.reads.erase(burst);
}

}  // namespace atomesh::sim
