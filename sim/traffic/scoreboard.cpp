#include "sim/traffic/scoreboard.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "sim/workloads/runtime/random_generator.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim::traffic {
namespace {

std::uint64_t low_bits(std::uint64_t value, unsigned count) {
  return value & ~0ULL >> (64 - count);
}

std::string describe(const Packet& packet) {
  return fmt::format("the packet that node {} sent to node {} in cycle {}", packet.source,
                     packet.destination, packet.entered);
}

std::string describe(const Flit& flit) {
  return fmt::format("{} {:#x}", flit.is_tail ? "tail" : "flit", flit.payload);
}

}  // namespace

Scoreboard::Scoreboard(FlitFormat format, unsigned packet_flits)
    : format_(std::move(format)),
      packet_flits_(packet_flits),
      on_the_way_(format_.addresses.size()),
      receivers_(format_.addresses.size()) {}

void Scoreboard::expect(const Packet& packet) { on_the_way_[packet.source].push_back(packet); }

Flit Scoreboard::flit(const Packet& packet, unsigned index) const {
  std::uint64_t bits = workloads::RandomGenerator(
                           packet.created, std::uint64_t{packet.source} * packet_flits_ + index)
                           .bits();
  if (index == 0) {
    const unsigned width = format_.address_bits;
    bits = (bits << width | packet.source) << width | format_.addresses[packet.destination];
  }
  return {low_bits(bits, format_.payload_bits), index + 1 == packet_flits_};
}

Packet Scoreboard::take_packet(const Arrival& head) {
  const unsigned width = format_.address_bits;
  if (low_bits(head.flit.payload, width) != format_.addresses[head.node]) {
    throw tb::Wrong(fmt::format("node {} got {}, which is not addressed to it", head.node,
                                describe(head.flit)));
  }
  if (const auto source = low_bits(head.flit.payload >> width, width); source < receivers_.size()) {
    std::vector<Packet>& packets = on_the_way_[source];
    const auto oldest = std::find_if(packets.begin(), packets.end(),
                                     [&](const Packet& it) { return it.destination == head.node; });
    if (oldest != packets.end()) {
      const Packet packet = *oldest;
      packets.erase(oldest);
      return packet;
    }
  }
  throw tb::Wrong(fmt::format("node {} got {}, which was never sent, or has come before", head.node,
                              describe(head.flit)));
}

std::optional<Packet> Scoreboard::receive(const Arrival& arrival) {
  auto& [packet, received] = receivers_[arrival.node];
  if (received == 0) packet = take_packet(arrival);
  if (const Flit due = flit(packet, received); arrival.flit != due) {
    throw tb::Wrong(fmt::format("node {} got {} in place of {}, number {} of {}", arrival.node,
                                describe(arrival.flit), describe(due), received + 1,
                                describe(packet)));
  }
  if (++received < packet_flits_) return std::nullopt;
  received = 0;
  return packet;
}

std::optional<std::string> Scoreboard::missing() const {
  for (std::size_t node = 0; node < receivers_.size(); ++node) {
    if (receivers_[node].received > 0) return "the rest of " + describe(receivers_[node].packet);
    if (!on_the_way_[node].empty()) return describe(on_the_way_[node].front());
  }
  return std::nullopt;
}

}  // namespace atomesh::sim::traffic
