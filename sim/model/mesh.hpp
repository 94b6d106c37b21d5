// One plane of a system's mesh by itself: its routers' RTL, with every local port open.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sim/model/model.hpp"

namespace atomesh::sim {

struct Flit {
  std::uint64_t payload = 0;  ///< That of a head starts with its destination's address.
  bool is_tail = false;
  bool operator==(const Flit&) const = default;
};

struct Arrival {
  unsigned node = 0;
  Flit flit;
};

struct FlitFormat {
  unsigned payload_bits = 0;
  unsigned address_bits = 0;
  std::vector<unsigned> addresses;  ///< By node, row by row.
};

class Mesh {
 public:
  virtual ~Mesh() = default;

  [[nodiscard]] virtual const FlitFormat& format() const = 0;

  /// Empties the routers, and starts again at cycle 0.
  virtual void reset() = 0;

  /// Whether a node's router has room for a flit in this cycle.
  [[nodiscard]] virtual bool has_room(unsigned node) const = 0;
  /// At most once a node and cycle, and only if there is room.
  virtual void send(unsigned node, const Flit& flit) = 0;

  /// Ends this cycle, and gives the flits that left the mesh in it. Nodes never refuse one.
  /// Throws Wrong if an assertion in a router fails.
  virtual const std::vector<Arrival>& step() = 0;

  [[nodiscard]] virtual bool empty() const = 0;
};

/// Throws std::invalid_argument for a system on a bus.
void require_mesh(const gen::System& system);

/// The request plane, on the tiled engine. Of the system's model, only that router is built.
std::unique_ptr<Mesh> start_mesh(const gen::System& system, const ModelOptions& model,
                                 const StartOptions& start);

}  // namespace atomesh::sim
