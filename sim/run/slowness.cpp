#include "sim/run/slowness.hpp"

#include <algorithm>
#include <array>

#include "gen/config/policy.hpp"
#include "gen/hardware/hardware.hpp"

namespace atomesh::sim {
namespace {

/// A generous guess: a write-back, a fetch, and two trips across the mesh.
tb::Cycle longest_miss(const gen::System& system, unsigned stall_percent) {
  const tb::Cycle hops = 2 * (system.mesh.width + system.mesh.height);
  const tb::Cycle travel = hops * system.hop_cycles + 4 * system.line_words + 40;
  // With DRAM, a directory entry may have to be written and read too.
  const tb::Cycle bursts = system.uses_axi() ? 6 : 2;
  return bursts * system.memory_latency + bursts / 2 * travel * 100 / (100 - stall_percent);
}

/// A policy's decision can change for as long as the counters that it reads keep growing, unless
/// serial mode ends the wait first.
void allow_for_policy(const gen::System& system, tb::Slowness& slowness) {
  constexpr tb::Cycle kLongestTimer = tb::Cycle{1} << gen::Widths::kDelay;
  const bool built_in = system.policy.source.empty();
  slowness.pause += system.promise_cycles;
  slowness.pause +=
      built_in ? std::max(system.policy_pause, system.policy_pause_max) : kLongestTimer;
  if (system.serial_after != 0) return;

  const gen::PolicyModule policy(system.policy);
  const auto reads = [&](std::string_view port) { return policy.mentions(port); };
  if (reads("rival_retries_i")) slowness.waits = std::uint64_t{1} << gen::Widths::kRetries;
  constexpr std::array kClocks{"rival_waited_i", "inactive_i", "age_i", "rival_age_i", "now_i"};
  if (std::ranges::any_of(kClocks, reads)) slowness.pause += kLongestTimer;
}

}  // namespace

tb::Slowness slowness_of(const gen::System& system, unsigned stall_percent) {
  const std::uint64_t child_aborts = system.levels() > 1 ? system.nesting_retries : 0;
  tb::Slowness slowness{.miss = longest_miss(system, stall_percent),
                        .pause = (system.backoff ? system.backoff_max : 0) + system.serial_grace,
                        .losses = std::max(system.serial_after, 1U) * (child_aborts + 1)};
  if (system.has_policy_module()) allow_for_policy(system, slowness);
  return slowness;
}

}  // namespace atomesh::sim
