// A node that makes packets at random, and feeds them to its router a flit at a time.
#pragma once

#include <optional>

#include "sim/traffic/plan.hpp"
#include "sim/traffic/scoreboard.hpp"
#include "sim/workloads/runtime/random_generator.hpp"

namespace atomesh::sim::traffic {

/// Its queue is unbounded, yet takes no memory: the random choice for a cycle is made only once all
/// earlier packets have left.
class Source {
 public:
  Source(const Plan& plan, unsigned node, double load)
      : plan_(&plan),
        node_(node),
        chance_(static_cast<std::uint64_t>(load / plan.packet_flits * 0x1p32)),
        rng_(plan.seed, node) {}

  /// Sends a flit, if it has one and the router has room.
  void feed(Mesh& mesh, Scoreboard& scoreboard, tb::Cycle now) {
    if (!mesh.has_room(node_)) return;
    for (; !packet_ && next_cycle_ <= now; ++next_cycle_) {
      if (rng_.word() >= chance_) continue;
      packet_ = {node_, destination(), next_cycle_, now};
      scoreboard.expect(*packet_);
    }
    if (!packet_) return;
    mesh.send(node_, scoreboard.flit(*packet_, sent_));
    if (++sent_ == plan_->packet_flits) {
      sent_ = 0;
      packet_.reset();
    }
  }

  /// How many cycles' worth of packets wait in its queue.
  [[nodiscard]] tb::Cycle backlog(tb::Cycle now) const { return now - next_cycle_; }

  /// It ends the packet that it has begun, and sends no other.
  void close() { next_cycle_ = tb::kNever; }

 private:
  unsigned destination() {
    const auto [width, height] = plan_->mesh;
    if (plan_->pattern == Pattern::Transpose) return node_ % width * width + node_ / width;
    if (plan_->pattern == Pattern::HotSpot && rng_.percent(plan_->hot_percent)) {
      return height / 2 * width + width / 2;
    }
    return rng_.below(plan_->nodes());
  }

  const Plan* plan_;
  unsigned node_;
  std::uint64_t chance_;  ///< Of a new packet in a cycle, out of 2^32.
  workloads::RandomGenerator rng_;
  tb::Cycle next_cycle_ = 0;
  std::optional<Packet> packet_;
  unsigned sent_ = 0;
};

}  // namespace atomesh::sim::traffic
