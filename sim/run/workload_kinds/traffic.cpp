// The workload `traffic` of sim/traffic: synthetic packets on the mesh alone.
#include "sim/traffic/traffic.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "sim/run/testbench.hpp"
#include "sim/run/workload_kind.hpp"

namespace atomesh::sim {
namespace {

struct TrafficDetails final : Result::Details {
  void add_keys(const Result& /*result*/, nlohmann::ordered_json& json) const override {
    const auto rounded = [](double value) { return std::round(value * 1e6) / 1e6; };
    auto points = nlohmann::ordered_json::array();
    for (const traffic::Point& point : curve.points) {
      points.push_back({{"offered", point.offered},
                        {"accepted", rounded(point.accepted)},
                        {"packets", point.packets},
                        {"latency", rounded(point.latency)},
                        {"network_latency", rounded(point.network_latency)},
                        {"worst_latency", point.worst_latency},
                        {"saturated", point.saturated}});
    }
    json["traffic"] = {{"pattern", name(curve.plan.pattern)},
                       {"packet", curve.plan.packet_flits},
                       {"cycles", curve.plan.cycles},
                       {"points", points}};
  }

  [[nodiscard]] std::string summary(const Result& result) const override {
    const gen::System& system = result.system;
    std::string text = fmt::format(
        "mesh      {}x{}, FIFO depth {}, {}-cycle hops\n"
        "pattern   {}, {}-flit packets, {} cycles measured at each load\n"
        "status    {}\n\n"
        "flits a node a cycle      latency in cycles\n"
        "offered     accepted       mean  in mesh    worst\n",
        system.mesh.width, system.mesh.height, system.fifo_depth, system.hop_cycles,
        name(curve.plan.pattern), curve.plan.packet_flits, curve.plan.cycles,
        tb::name(result.outcome.verdict));
    for (const traffic::Point& point : curve.points) {
      text += fmt::format("{:7.4f} {:12.4f} {:10.1f} {:8.1f} {:8}{}\n", point.offered,
                          point.accepted, point.latency, point.network_latency, point.worst_latency,
                          point.saturated ? "  saturated" : "");
    }
    return text;
  }

  traffic::Curve curve;
};

class TrafficWorkload final : public Workload {
 public:
  using Workload::Workload;

  [[nodiscard]] bool uses_cores() const override { return false; }

  [[nodiscard]] std::string why_not_replayable() const override {
    return "traffic makes no requests";
  }

  void build_model(const RunOptions& options) const override {
    start_mesh(options.system, model_options(options), {});
  }

  void run(Testbench& testbench) override {
    testbench.result().details = details_;
    testbench.run_mesh([&](Mesh& mesh) {
      return traffic::measure(details_->curve, mesh,
                              {.max_cycles = testbench.options().max_cycles,
                               .interrupt = testbench.options().interrupt,
                               .progress = testbench.progress_reporter("packets")});
    });
  }

 private:
  void prepare(const RunOptions& options, const SetPairs& settings) override {
    if (options.system.rtl) {
      throw std::invalid_argument(
          "--rtl: traffic drives generated routers one by one, and cannot run on a whole design");
    }
    if (options.wave || options.engine != Engine::Tiled) {
      throw std::invalid_argument(
          fmt::format("{}: traffic runs only on the tiled engine; leave it out",
                      options.wave ? "--wave" : "--engine flat"));
    }
    details_->curve.plan = traffic::make_plan(options.system, settings, options.seed);
  }

  std::shared_ptr<TrafficDetails> details_ = std::make_shared<TrafficDetails>();
};

}  // namespace

WorkloadKind traffic_kind() {
  return {.list = "workloads", .names = {traffic::kInfo}, .make = make_named<TrafficWorkload>};
}

}  // namespace atomesh::sim
