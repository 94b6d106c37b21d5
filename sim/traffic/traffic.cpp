#include "sim/traffic/traffic.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include <fmt/core.h>

#include "sim/traffic/packet_source.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim::traffic {
namespace {

/// Ends a measurement in which no check has failed.
struct Stopped : std::runtime_error {
  Stopped(tb::Verdict why, const std::string& message) : runtime_error(message), verdict(why) {}
  tb::Verdict verdict;
};

/// What all loads of a curve have used.
struct Totals {
  tb::Cycle cycles = 0;
  std::uint64_t packets = 0;
};

/// One load: a warm-up, the measured cycles, and a drain.
class LoadRun {
 public:
  LoadRun(const Plan& plan, double load, Mesh& mesh, const Limits& limits, Totals& totals)
      : plan_(plan),
        mesh_(mesh),
        limits_(limits),
        totals_(totals),
        scoreboard_(mesh.format(), plan.packet_flits),
        point_{.offered = load} {
    for (unsigned node = 0; node < plan.nodes(); ++node) sources_.emplace_back(plan, node, load);
  }

  Point run() {
    mesh_.reset();
    while (now_ < plan_.cycles / kWarmUpShare) step(false);
    for (std::uint32_t cycle = 0; cycle < plan_.cycles; ++cycle) step(true);
    for (Source& source : sources_) {
      if (source.backlog(now_) > plan_.cycles / kBacklogShare) point_.saturated = true;
      source.close();
    }
    drain();

    point_.accepted /= static_cast<double>(plan_.cycles) * plan_.nodes();
    const auto packets = static_cast<double>(std::max<std::uint64_t>(point_.packets, 1));
    point_.latency /= packets;
    point_.network_latency /= packets;
    return point_;
  }

 private:
  static constexpr unsigned kWarmUpShare = 5;
  static constexpr unsigned kBacklogShare = 20;

  void step(bool measured) {
    check_limits();
    for (Source& source : sources_) source.feed(mesh_, scoreboard_, now_);
    for (const Arrival& arrival : mesh_.step()) {
      last_arrival_ = now_;
      const std::optional<Packet> packet = scoreboard_.receive(arrival);
      if (packet) ++totals_.packets;
      if (measured) count(packet);
    }
    ++now_;
    ++totals_.cycles;
  }

  /// Counts a flit, and the packet that it ends.
  void count(const std::optional<Packet>& packet) {
    ++point_.accepted;
    if (!packet) return;
    ++point_.packets;
    point_.latency += static_cast<double>(now_ - packet->created);
    point_.network_latency += static_cast<double>(now_ - packet->entered);
    point_.worst_latency = std::max(point_.worst_latency, now_ - packet->created);
  }

  void drain() {
    // Far more than a trip across the mesh takes, with links that stall 99 times in 100.
    const tb::Cycle timeout = 2000ULL * (plan_.mesh.width + plan_.mesh.height + plan_.hop_cycles);
    last_arrival_ = now_;
    for (step(false); !mesh_.empty(); step(false)) {
      if (now_ - last_arrival_ < timeout) continue;
      throw Stopped(tb::Verdict::Deadlock,
                    fmt::format("nothing has left the mesh for {} cycles, and it holds {}", timeout,
                                scoreboard_.missing().value_or("a flit too many")));
    }
    if (const auto lost = scoreboard_.missing()) throw tb::Wrong("the mesh has lost " + *lost);
  }

  void check_limits() const {
    if (totals_.cycles >= limits_.max_cycles) {
      throw Stopped(tb::Verdict::Timeout, "the limit of --max-cycles is reached");
    }
    if (now_ % 256 != 0) return;
    if (limits_.interrupt != nullptr && *limits_.interrupt) {
      throw Stopped(tb::Verdict::Interrupted, "stopped");
    }
    if (limits_.progress) limits_.progress(totals_.cycles, totals_.packets);
  }

  const Plan& plan_;
  Mesh& mesh_;
  const Limits& limits_;
  Totals& totals_;
  Scoreboard scoreboard_;
  std::vector<Source> sources_;
  Point point_;  ///< Holds sums until the end.
  tb::Cycle now_ = 0;
  tb::Cycle last_arrival_ = 0;
};

/// Round loads below 1, at least six of them, up to the first beyond `most`.
std::vector<double> loads_up_to(double most) {
  constexpr std::array kStepsToOne{20, 50, 100, 200, 500, 1000, 2000, 5000, 10000};
  const int steps = *std::find_if(kStepsToOne.begin(), kStepsToOne.end() - 1,
                                  [&](int count) { return most * count >= 6; });
  std::vector<double> loads;
  for (int step = 1; step < steps && step - 1 <= most * steps; ++step) {
    loads.push_back(static_cast<double>(step) / steps);
  }
  return loads;
}

}  // namespace

tb::Outcome measure(Curve& curve, Mesh& mesh, const Limits& limits) {
  Totals totals;
  double present_load = 0;
  const auto take = [&](const std::vector<double>& loads) {
    for (const double load : loads) {
      present_load = load;
      curve.points.push_back(LoadRun(curve.plan, load, mesh, limits, totals).run());
    }
  };
  tb::Outcome outcome;
  const auto end = [&](tb::Verdict verdict, const char* message) {
    outcome.verdict = verdict;
    outcome.message = fmt::format("at load {}: {}", present_load, message);
  };
  try {
    take(curve.plan.loads);
    if (curve.plan.loads.empty()) {
      take({1});
      take(loads_up_to(curve.points.front().accepted));
    }
  } catch (const tb::Wrong& wrong) {
    end(tb::Verdict::Wrong, wrong.what());
  } catch (const Stopped& stopped) {
    end(stopped.verdict, stopped.what());
  }
  std::sort(curve.points.begin(), curve.points.end(),
            [](const Point& a, const Point& b) { return a.offered < b.offered; });
  outcome.cycles = totals.cycles;
  return outcome;
}

}  // namespace atomesh::sim::traffic
