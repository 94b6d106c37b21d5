// The packets that are in the mesh. It makes their flits, and checks each one that comes out.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/model/mesh.hpp"

namespace atomesh::sim::traffic {

struct Packet {
  unsigned source = 0;
  unsigned destination = 0;
  tb::Cycle created = 0;  ///< With the source, this identifies the packet.
  tb::Cycle entered = 0;  ///< When its head went into the mesh.
};

/// X-first routing has one path for each pair of nodes, so their packets must keep their order.
class Scoreboard {
 public:
  Scoreboard(FlitFormat format, unsigned packet_flits);

  /// Call it as the head enters the mesh.
  void expect(const Packet& packet);

  /// A head names its destination and its source. All other bits are a hash of packet and index.
  [[nodiscard]] Flit flit(const Packet& packet, unsigned index) const;

  /// The packet that this flit completes, if any. Throws Wrong unless the flit is the one due.
  std::optional<Packet> receive(const Arrival& arrival);

  /// Describes a packet that has not fully arrived, if there is one.
  [[nodiscard]] std::optional<std::string> missing() const;

 private:
  struct Receiver {
    Packet packet;
    unsigned received = 0;  ///< Of its flits; 0 between packets.
  };

  Packet take_packet(const Arrival& head);

  FlitFormat format_;
  unsigned packet_flits_;
  std::vector<std::vector<Packet>> on_the_way_;  ///< By source, oldest first.
  std::vector<Receiver> receivers_;
};

}  // namespace atomesh::sim::traffic
