// What programs add to the RTL: instruction caches and regions.
#include <set>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "gen/config/address_map.hpp"
#include "tests/rig/printing.hpp"
#include "tests/rig/rig.hpp"

namespace atomesh::test {
namespace {

/// Under `tid`, each commit addresses every bank. Lines of code 0x40 apart share a slot.
const Machine kRegions(R"(
  protocol = 'lazy'
  commit = 'tid'
  cores = 2
  placement = 'regions'
  icache-size = 64
  devices = true
  memory-size = '64K'
  code-size = 0x1020
  data-size = 0x2040)");

struct NullObserver final : tb::Observer {
  void phase_changed(tb::CoreId, tb::Phase, tb::Cycle) override {}
  void log_grew(tb::CoreId, tb::Address, tb::Address) override {}
  void request_performed(tb::CoreId) override {}
  void store_performed(tb::CoreId) override {}
  void request_deferred(tb::CoreId /*core*/) override {}
  void serial_changed(tb::CoreId /*core*/, bool /*granted*/) override {}
  void committed_serially(tb::CoreId) override {}
  void answered(tb::CoreId, const tb::Response&) override {}
};

TEST_CASE("an instruction cache responds to hits in one cycle, and a miss gets what was stored") {
  const auto design = kRegions.start({});
  for (tb::Address address = 0; address < 0x100; address += 4) design->preload(address, ~address);
  NullObserver observer;
  Cycles latencies;
  const auto fetch = [&](tb::Address address, bool fresh = false) {
    const tb::Cycle start = design->now();
    design->fetch(0, address, fresh);
    while (!design->fetched(0) && design->now() < start + 100) design->step(observer);
    latencies.push_back(design->now() - start);
    return design->fetched(0).value();
  };
  for (const tb::Address address : {0x14U, 0x00U, 0x1cU, 0x20U, 0x04U, 0x44U, 0x24U, 0x04U}) {
    CHECK(fetch(address).word == ~address);
  }
  constexpr tb::Cycle kMiss = 21;
  CHECK(latencies == Cycles{kMiss, 1, 1, kMiss, 1, kMiss, 1, kMiss});

  design->preload(0x04, 7);
  CHECK(fetch(0x04).word == ~0x04U);
  CHECK(fetch(0x04, /*fresh=*/true).word == 7);
  for (const tb::Address address : {0x06U, 0x10000U, 0x80000004U}) CHECK(fetch(address).error);
  CHECK(!fetch(0x04).error);

  // The store stays in another core's data cache, which is asleep by the time of the fetch.
  design->offer(1, {.op = tb::Op::Store, .address = 0x04, .value = 8});
  for (unsigned cycle = 0; cycle < 100; ++cycle) design->step(observer);
  CHECK(fetch(0x04, /*fresh=*/true).word == 8);
}

TEST_CASE("each region has its bank, to its first and its last line") {
  const gen::AddressMap map(kRegions.system());
  const std::map<tb::Address, unsigned> banks{{0x0, 0},    {0x101c, 0}, {0x1020, 1}, {0x305c, 1},
                                              {0x3060, 2}, {0xdffc, 2}, {0xe000, 3}, {0xeffc, 3},
                                              {0xf000, 4}, {0xfffc, 4}};
  for (const auto& place : banks) {
    const tb::Address address = place.first;
    CHECK(map.place(address).bank == place.second);
    const Record run = run_stream(
        kRegions,
        fmt::format("init [{0}] = 5; core 1:; begin; fetchadd [{0}], 1, %r1; end; final [{0}] == 6",
                    address));
    std::set<unsigned> deciding;
    run.each<sim::BankDecision>(
        [&](tb::Cycle, const sim::BankDecision& it) { deciding.insert(it.unit); });
    CHECK(deciding == std::set{place.second});
  }
  CHECK(run_workload(kRegions, "random", {}, {.stalls = 20, .traced = false}).outcome.commits > 0);
}

}  // namespace
}  // namespace atomesh::test
