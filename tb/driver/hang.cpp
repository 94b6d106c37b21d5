#include "tb/driver/hang.hpp"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

namespace atomesh::tb {
namespace {

constexpr std::string_view kEndStarvation = "set --serial-after above 0 to guarantee progress";

/// The lowest-numbered core for which `test` holds.
template <typename Test>
std::optional<CoreId> first_core(const std::vector<CoreState>& cores, const Test& test) {
  for (CoreId core = 0; core < cores.size(); ++core) {
    if (test(core, cores[core])) return core;
  }
  return std::nullopt;
}

}  // namespace

std::string cause_of_hang(const std::vector<CoreState>& cores, const Symptoms& symptoms) {
  const auto waits_in_transaction = [&](CoreId core, const CoreState& state) {
    return state.response.depth > 0 && (symptoms.spins[core] || state.awaits_flag());
  };
  const auto unserved = [&](CoreId core, const CoreState& state) {
    return !symptoms.spins[core] && (state.outstanding || state.buffered > 0);
  };
  const auto refused_in_transaction = [&](CoreId core, const CoreState& state) {
    return unserved(core, state) && state.phase == Phase::Stall && state.response.depth > 0;
  };
  const std::optional<CoreId> blocked = first_core(cores, unserved);

  if (const auto holder = first_core(cores, waits_in_transaction);
      holder && (blocked || symptoms.losses > 0 || cores[*holder].serial)) {
    return fmt::format(
        "core {} waits inside a transaction, {}; wait outside it, or abort and retry it", *holder,
        cores[*holder].serial ? "whose serial mode stalls the other cores"
                              : "which holds lines that other cores need");
  }
  if (symptoms.losses > symptoms.self_aborts) {
    return fmt::format("transactions have aborted each other {} times; {}", symptoms.losses,
                       kEndStarvation);
  }
  if (symptoms.self_aborts > 0) {
    return fmt::format(
        "transactions have aborted themselves {} times, and no core changes what they read; check "
        "the condition of the abort",
        symptoms.self_aborts);
  }
  if (!symptoms.standstill && first_core(cores, refused_in_transaction)) {
    return fmt::format(
        "transactions wait for each other's lines, and the policy aborts none of them; {}",
        kEndStarvation);
  }
  if (blocked) {
    return fmt::format(
        "the design never serves core {}, which is a bug in its RTL; --wave shows where it stops",
        *blocked);
  }
  if (const auto spinning = std::ranges::count(symptoms.spins, true); spinning > 0) {
    return fmt::format(
        "{}, and no other core is left to change memory; look for a missing store or unlock, or "
        "for locks taken in opposite orders",
        spinning == 1 ? "a core spins" : fmt::format("{} cores spin", spinning));
  }
  return "no core is left to signal the awaited flags; look for a `signal` that is missing, or "
         "that comes after an `await`";
}

}  // namespace atomesh::tb
