// Traffic on the routers' RTL: what the mesh carries, and that each way to fail it is caught.
#include "sim/traffic/traffic.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <doctest/doctest.h>

#include "gen/config/settings.hpp"

namespace atomesh::test {
namespace {

using sim::traffic::Point;
using Pairs = std::map<std::string, std::string>;

/// A 4x4 mesh with FIFOs of 4 flits.
struct SixteenNodes {
  std::vector<Point> points(const Pairs& settings, std::uint64_t seed = 1) {
    sim::traffic::Curve curve{.plan = sim::traffic::make_plan(system, settings, seed)};
    const tb::Outcome outcome = measure(curve, *mesh);
    INFO(outcome.message);
    REQUIRE(outcome.verdict == tb::Verdict::Pass);
    return curve.points;
  }

  gen::System system = gen::system_from_toml("cores = 16\nfifo-depth = 4");
  std::unique_ptr<sim::Mesh> mesh = sim::start_mesh(system, {}, {});
};

TEST_CASE_FIXTURE(SixteenNodes, "under uniform traffic the mesh accepts at least its floors") {
  for (const std::uint64_t seed : {1U, 2U, 3U}) {
    CHECK(points({{"load", "1"}}, seed)[0].accepted >= 0.55);
    CHECK(points({{"load", "1"}, {"packet", "5"}}, seed)[0].accepted >= 0.42);
  }
}

TEST_CASE_FIXTURE(SixteenNodes, "in an empty mesh a packet takes a cycle a router and a flit") {
  // Both patterns average 2.5 hops, and so 3.5 routers.
  for (const char* pattern : {"uniform", "transpose"}) {
    for (const int flits : {1, 5}) {
      const Point point = points({{"pattern", pattern},
                                  {"packet", std::to_string(flits)},
                                  {"load", "0.002"},
                                  {"cycles", "400000"}})[0];
      CHECK(point.latency == doctest::Approx(3.5 + flits - 1).epsilon(0.015));
    }
  }
}

TEST_CASE_FIXTURE(SixteenNodes, "a hot spot takes one flit a cycle, and no more") {
  const Point point = points({{"pattern", "hot-spot"}, {"hot", "100"}, {"load", "1"}})[0];
  CHECK(point.accepted == 1.0 / 16);
  CHECK(point.saturated);
}

TEST_CASE_FIXTURE(SixteenNodes, "a curve rises to saturation, and each point stands alone") {
  const std::vector<Point> curve = points({{"cycles", "4000"}});
  REQUIRE(curve.size() > 6);
  CHECK(curve.back().saturated);
  for (std::size_t index = 0; !curve[index].saturated; ++index) {
    CHECK(curve[index].accepted / curve[index].offered == doctest::Approx(1).epsilon(0.03));
    CHECK(curve[index].network_latency <= curve[index].latency);
    CHECK(curve[index].latency < curve[index + 1].latency);
  }
  CHECK(points({{"cycles", "4000"}, {"load", "0.15"}})[0] == curve[2]);
  CHECK(points({{"cycles", "4000"}, {"load", "0.15"}}, 2)[0] != curve[2]);
}

TEST_CASE_FIXTURE(SixteenNodes, "stalled links slow the packets, and harm none") {
  const Pairs settings{{"load", "1"}, {"packet", "3"}, {"cycles", "2000"}};
  double accepted = points(settings)[0].accepted;
  for (const unsigned percent : {30U, 99U}) {
    mesh = sim::start_mesh(system, {}, {.stall_percent = percent});
    const double before = std::exchange(accepted, points(settings)[0].accepted);
    CHECK(accepted < 0.9 * before);
  }
}

/// A real mesh, whose flits are tampered with as they come out.
class FaultyMesh final : public sim::Mesh {
 public:
  using Fault = std::function<void(std::vector<sim::Arrival>&)>;
  FaultyMesh(sim::Mesh& real, Fault fault) : real_(real), fault_(std::move(fault)) {}

  [[nodiscard]] const sim::FlitFormat& format() const override { return real_.format(); }
  void reset() override { real_.reset(); }
  [[nodiscard]] bool has_room(unsigned node) const override { return real_.has_room(node); }
  void send(unsigned node, const sim::Flit& flit) override { real_.send(node, flit); }
  [[nodiscard]] bool empty() const override { return real_.empty(); }

  const std::vector<sim::Arrival>& step() override {
    arrivals_ = real_.step();
    if (!arrivals_.empty()) fault_(arrivals_);
    return arrivals_;
  }

 private:
  sim::Mesh& real_;
  Fault fault_;
  std::vector<sim::Arrival> arrivals_;
};

TEST_CASE_FIXTURE(SixteenNodes, "flits that are lost, doubled, changed or misplaced are caught") {
  using Arrivals = std::vector<sim::Arrival>;
  const auto verdict = [&](const char* flits, const FaultyMesh::Fault& fault) {
    FaultyMesh faulty(*mesh, fault);
    sim::traffic::Curve curve{
        .plan = sim::traffic::make_plan(system, {{"load", "0.3"}, {"packet", flits}}, 1)};
    const tb::Outcome outcome = measure(curve, faulty);
    CHECK(outcome.verdict == tb::Verdict::Wrong);
    return doctest::String(outcome.message.c_str());
  };
  const auto once = [](const FaultyMesh::Fault& fault) {
    return [fault, done = false](Arrivals& all) mutable {
      if (!std::exchange(done, true)) fault(all);
    };
  };
  using doctest::Contains;

  CHECK(verdict("1", [](Arrivals& all) { all.clear(); }) == Contains("has lost the packet"));
  CHECK(verdict("1", once([](Arrivals& all) { all.pop_back(); })) == Contains("in place of"));
  CHECK(verdict("1", once([](Arrivals& all) { all.push_back(all[0]); })) == Contains("before"));
  CHECK(verdict("1", once([](Arrivals& all) { all[0].node ^= 1; })) == Contains("not addressed"));
  CHECK(verdict("4", once([](Arrivals& all) { all[0].flit.is_tail = true; })) ==
        Contains("number 1 of"));
  CHECK(verdict("4", [&](Arrivals& all) {
          if (all[0].flit.is_tail) all[0].flit.payload ^= 1ULL << (mesh->format().payload_bits - 1);
        }) == Contains("number 4 of"));

  // The first packet is overtaken by the next one from its source to its destination.
  std::optional<sim::Arrival> late;
  CHECK(verdict("1", [&](Arrivals& all) {
          if (!late) {
            late = all.back();
            all.pop_back();
          }
          const auto same_pair = [&](const sim::Arrival& it) {
            return (it.flit.payload ^ late->flit.payload) % 256 == 0;
          };
          if (std::any_of(all.begin(), all.end(), same_pair)) all.push_back(*late);
        }) == Contains("in place of"));
}

TEST_CASE_FIXTURE(SixteenNodes, "a fault in the router trips its own assertion") {
  const auto never_hold_a_grant = [](gen::Files& rtl) {
    std::string& text = rtl.at("atomesh_router.v");
    text.insert(text.find('(', text.find(".done_i")) + 1, "1'b1 || ");
  };
  mesh = sim::start_mesh(system, {.mutate = never_hold_a_grant}, {});
  sim::traffic::Curve curve{.plan = sim::traffic::make_plan(system, {}, 1)};
  const tb::Outcome outcome = measure(curve, *mesh);
  CHECK(outcome.verdict == tb::Verdict::Wrong);
  CHECK(outcome.message.starts_with("at load 1: assertion failed in request_router_"));
  CHECK(outcome.message.ends_with("the payload changed before ready"));
}

TEST_CASE_FIXTURE(SixteenNodes, "a blocked link is a deadlock, and limits end a run") {
  sim::traffic::Curve curve{.plan = sim::traffic::make_plan(system, {{"load", "0.1,0.2"}}, 1)};
  const tb::Outcome cut = measure(curve, *mesh, {.max_cycles = 20'000});
  CHECK(cut.verdict == tb::Verdict::Timeout);
  CHECK(cut.cycles == 20'000);
  CHECK(curve.points.size() == 1);

  const std::atomic<bool> interrupt = true;
  CHECK(measure(curve, *mesh, {.interrupt = &interrupt}).verdict == tb::Verdict::Interrupted);

  const auto blocked = [](const sim::OfferedFlit& flit) { return flit.link.to.unit == 5; };
  mesh = sim::start_mesh(system, {}, {.hold = blocked});
  CHECK(measure(curve, *mesh).verdict == tb::Verdict::Deadlock);
}

TEST_CASE("bad settings of traffic are refused") {
  const gen::System oblong = gen::system_from_toml("cores = 8\nmesh = '4x2'");
  for (const Pairs& settings : std::vector<Pairs>{{{"load", "0"}},
                                                  {{"load", "1.1"}},
                                                  {{"load", "nan"}},
                                                  {{"load", ""}},
                                                  {{"load", "0.1,"}},
                                                  {{"load", "0.1;0.2"}},
                                                  {{"packet", "0"}},
                                                  {{"cycles", "0"}},
                                                  {{"hot", "5"}},
                                                  {{"pattern", "transpose"}},
                                                  {{"ops", "5"}}}) {
    const std::string flag = "--set " + settings.begin()->first;
    CHECK_THROWS_WITH_AS(sim::traffic::make_plan(oblong, settings, 1),
                         doctest::Contains(flag.c_str()), std::invalid_argument);
  }
}

TEST_CASE("traffic is refused on a bus") {
  const gen::System bus = gen::system_from_toml("network = 'bus'");
  const char* why =
      "network bus: traffic measures the routers of a mesh, and a bus has none; allowed: mesh";
  CHECK_THROWS_WITH_AS(sim::traffic::make_plan(bus, {}, 1), why, std::invalid_argument);
  CHECK_THROWS_WITH_AS(sim::start_mesh(bus, {}, {}), why, std::invalid_argument);
}

}  // namespace
}  // namespace atomesh::test
