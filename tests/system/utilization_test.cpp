// How busy the banks and the links were.
#include <nlohmann/json.hpp>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a lone miss shows in its own bank and links, and the final check in none") {
  const Record run = run_stream(kPair, "core 1:; ld [0x100], %r1; wait 100");
  const auto loads = nlohmann::json::parse(sim::to_json_text(run)).at("utilization");
  CHECK(loads.at("banks").at(0).at("commands") == 1);
  CHECK(loads.at("banks").at(0).at("peak_registers") == 1);
  CHECK(loads.at("banks").at(0).at("full") == 0);
  CHECK(loads.at("banks").at(1).at("busy") == 0);
  CHECK(loads.at("links").at("request").at("router 1 to router 0") == 1);
  CHECK(loads.at("links").at("forward").at("bank 0 to router 0") == 9);
  CHECK(loads.at("links").at("forward").at("router 0 to cache 0") == 0);

  const auto share = [&](double cycles) {
    return 100 * cycles / static_cast<double>(run.outcome.cycles);
  };
  const std::string line = fmt::format(
      "\nbusiest   bank 0: busy {:.1f}%, full 0.0%; forward link from bank 0 to router "
      "0: {:.1f}%\n",
      share(loads.at("banks").at(0).at("busy")), share(9));
  CHECK(sim::summary(run).find(line) != std::string::npos);
}

TEST_CASE("the cycles in which a bank sleeps for its memory are counted") {
  const Record quick = run_stream(kPair, "core 0:; ld [0x100], %r1");
  const Record slow = run_stream(kSlow, "core 0:; ld [0x100], %r1");
  const tb::BankLoad before = quick.outcome.utilization.banks.at(0);
  const tb::BankLoad after = slow.outcome.utilization.banks.at(0);
  const tb::Cycle longer = slow.system.memory_latency - quick.system.memory_latency;
  CHECK(after.busy == before.busy + longer);
  CHECK(after.register_cycles == after.busy);
  CHECK(after.memory_cycles == before.memory_cycles + longer);
}

TEST_CASE("a bank whose registers all await snoop responses is full, and its port waits") {
  const auto held_until = [](tb::Cycle cycle) {
    return run_stream(kCrowd, R"(
      core 0:
        st 1, [0x20]; st 2, [0x40]; st 3, [0x60]; st 4, [0x80]; st 5, [0xa0]; st 6, [0xc0]
      core 1-6:
        at 500; sll %core, 5, %r1; ld [%r1], %r2)",
                      {.hold = hold_snoop_responses(0, {400, cycle})})
        .outcome.utilization.banks.at(0);
  };
  const tb::BankLoad shorter = held_until(1000);
  const tb::BankLoad longer = held_until(1300);
  CHECK(longer.commands == 12);
  CHECK(longer.peak_registers == 4);
  CHECK(longer.full == shorter.full + 300);
  CHECK(longer.port_waits == shorter.port_waits + 300);
  CHECK(longer.register_cycles == shorter.register_cycles + 4 * 300);
  CHECK(longer.memory_cycles == shorter.memory_cycles);
}

}  // namespace
}  // namespace atomesh::test
