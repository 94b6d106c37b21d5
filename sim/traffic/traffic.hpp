// The workload `traffic`: latency against load, on the mesh alone. See docs/reference/workloads.md.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sim/model/mesh.hpp"
#include "sim/traffic/plan.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim::traffic {

/// What was measured at one load.
struct Point {
  double offered = 0;   ///< Flits a node a cycle.
  double accepted = 0;  ///< Likewise, counted as they leave the mesh.
  std::uint64_t packets = 0;
  double latency = 0;          ///< Mean cycles from a packet's creation until its tail leaves.
  double network_latency = 0;  ///< The same, without the wait at the source.
  tb::Cycle worst_latency = 0;
  bool saturated = false;  ///< A source fell behind, so latency grows with the length of the run.

  bool operator==(const Point&) const = default;
};

struct Curve {
  Plan plan;
  std::vector<Point> points;  ///< By rising load: those that were completed.
};

struct Limits {
  tb::Cycle max_cycles = tb::kNever;  ///< For all loads together.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called many times a second with the cycles and the packets so far.
  std::function<void(tb::Cycle, std::uint64_t)> progress;
};

/// Takes the points of `curve.plan`, each from reset. The outcome has a verdict and the cycles.
tb::Outcome measure(Curve& curve, Mesh& mesh, const Limits& limits = {});

}  // namespace atomesh::sim::traffic
