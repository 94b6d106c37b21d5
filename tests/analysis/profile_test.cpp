// Compares profiles with what a stream is written to cause, and with the counters.
#include "analysis/profile/profile.hpp"

#include "analysis/explain/explain.hpp"
#include "analysis/profile/profile_cells.hpp"
#include "sim/program/heap_blocks.hpp"
#include "tests/rig/explained.hpp"
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("profile: a transaction has its commits, its sets, its rivals and its data") {
  const analysis::Recording run = staged(kPair, R"(core 0:
      mov 0x200, %r3
    again:
      begin
      ld [0x300], %r1
      ld [0x304], %r1
      ld [%r3], %r1
      st 1, [0x200]
      end
      add %r3, 0x100, %r3
      cmp %r3, 0x400
      bne again
      begin
      ld [0x104], %r1
      signal read
      wait 300
      end
    core 1:
      await read
      st 1, [0x108])");
  const analysis::Profile profile = analysis::profile_of(run);
  REQUIRE(run.aborts.size() == 1);
  REQUIRE(profile.transactions.size() == 2);

  const analysis::TransactionProfile& victim = profile.transactions[0];
  CHECK(victim.site == "staged:13");
  CHECK(victim.commits == 1);
  CHECK(victim.cost.lost == run.aborts[0].lost());
  CHECK(cause_texts(victim) == Words{"1 conflict"});
  CHECK(rival_texts(victim) == Words{"plain access at staged:20 (1)"});

  const analysis::TransactionProfile& looped = profile.transactions[1];
  CHECK(looped.site == "staged:4");
  CHECK(looped.commits == 2);
  CHECK(set_text(looped, looped.read_set) == "1.5 / 2");
  CHECK(set_text(looped, looped.write_set) == "1.0 / 1");

  CHECK(says(analysis::overview_text(run, 0),
             "false sharing  read +4 at staged:14  write +8 at staged:20\n"));
}

TEST_CASE("profile: every list adds up to the counters, and is ranked") {
  for (const Machine* machine : {&kTiny, &kThrough}) {
    const analysis::Recording run =
        explained({.workload = "bank", .system = machine->system(), .set = {{"ops", "200"}}});
    const analysis::Profile profile = analysis::profile_of(run);
    tb::Cycle lost = 0;
    tb::Cycle stalled = 0;
    for (const tb::CoreStatistics& core : run.outcome.cores) {
      lost += core.cycles.wasted + core.cycles.rollback + core.cycles.backoff;
      stalled += core.cycles.stall;
    }
    const auto total = [](const auto& entries) {
      analysis::Cost sum{.most_lost = tb::kNever};
      for (const auto& entry : entries) {
        CHECK(entry.cost.lost <= std::exchange(sum.most_lost, entry.cost.lost));
        sum.aborts += entry.cost.aborts;
        sum.lost += entry.cost.lost;
      }
      return std::pair(sum.aborts, sum.lost);
    };
    REQUIRE(run.outcome.aborts > 0);
    CHECK(total(profile.transactions) == std::pair(run.outcome.aborts, lost));
    CHECK(total(profile.groups) == std::pair(run.outcome.aborts, lost));
    CHECK(profile.groups.size() < run.outcome.aborts);
    CHECK(std::cmp_equal(total(profile.data).first,
                         std::ranges::count_if(run.aborts, [](const analysis::Abort& abort) {
                           return !abort.conflicts.empty();
                         })));
    for (const analysis::DataProfile& data : profile.data) {
      CHECK(total(data.collisions) == std::pair(data.cost.aborts, data.cost.lost));
    }

    std::uint64_t commits = 0;
    tb::Cycle stalled_inside = 0;
    for (const analysis::TransactionProfile& transaction : profile.transactions) {
      CHECK(transaction.site.starts_with("sim/workloads/bank.cpp:"));
      commits += transaction.commits;
      stalled_inside += transaction.stalled;
    }
    CHECK(commits == run.outcome.commits);
    CHECK(stalled_inside <= stalled);
    if (machine == &kThrough) CHECK(stalled_inside > stalled / 2);
  }
}

TEST_CASE("profile: a byte belongs to its latest allocation that was not rolled back") {
  sim::HeapBlocks blocks;
  const auto caller = [&](tb::Address address) {
    return blocks.holding(address).value_or(sim::HeapBlocks::Block{}).caller;
  };
  blocks.add(0, 0, {100, 110, 1});
  blocks.add(0, 0, {110, 120, 2});
  CHECK(std::vector{caller(99), caller(100), caller(110), caller(120)} ==
        std::vector{0U, 1U, 2U, 0U});

  blocks.begin(0, 0);
  blocks.add(0, 1, {100, 105, 3});
  blocks.begin(0, 1);
  blocks.add(0, 2, {110, 120, 4});
  CHECK(caller(107) == 0);
  blocks.roll_back(0, 1);
  CHECK(std::vector{caller(100), caller(110)} == std::vector{3U, 2U});

  SUBCASE("the parent is rolled back") {
    blocks.roll_back(0, 0);
    CHECK(caller(100) == 1);
  }
  SUBCASE("another core allocates the block before the parent learns of its abort") {
    blocks.add(1, 0, {100, 110, 5});
    blocks.roll_back(0, 0);
    CHECK(caller(100) == 5);
  }
  SUBCASE("the parent commits, and the next transaction is rolled back") {
    blocks.begin(0, 0);
    blocks.roll_back(0, 0);
    CHECK(caller(100) == 3);
  }
}

}  // namespace
}  // namespace atomesh::test
