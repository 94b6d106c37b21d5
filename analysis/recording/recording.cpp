#include "analysis/recording/recording.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <fmt/core.h>

namespace atomesh::analysis {

std::string_view name(Part part) {
  constexpr std::array<std::string_view, kPartCount> kNames{
      "plain", "useful",  "log",    "log_miss", "commit",
      "stall", "backoff", "wasted", "rollback", "idle"};
  return kNames.at(static_cast<unsigned>(part));
}

std::string_view name(Sharing sharing) {
  constexpr std::array<std::string_view, kSharingCount> kNames{"true sharing", "false sharing",
                                                               "read sharing", "overflow alias"};
  return kNames.at(static_cast<unsigned>(sharing));
}

const Party& victim_party(const Abort& abort) {
  const Conflict& first = abort.conflicts.front();
  return first.holder.core == abort.core ? first.holder : first.requester;
}

const Party& rival_party(const Abort& abort) {
  const Conflict& first = abort.conflicts.front();
  return first.holder.core == abort.core ? first.requester : first.holder;
}

void check_abort_number(const tb::Outcome& outcome, AbortNumber number, std::string_view flag) {
  const std::uint64_t count = outcome.aborts;
  if (number >= 1 && number <= count) return;
  const std::string run = outcome.verdict == tb::Verdict::Pass
                              ? "this run"
                              : fmt::format("this run ends with `{}` in cycle {}, and",
                                            tb::name(outcome.verdict), outcome.last_cycle());
  const std::string aborts = count == 0   ? "no aborts"
                             : count == 1 ? "only abort 1"
                                          : fmt::format("aborts 1 to {}", count);
  throw std::invalid_argument(fmt::format("{} {}: {} has {}", flag, number, run, aborts));
}

const Abort& abort_of(const Recording& recording, AbortNumber number, std::string_view flag) {
  tb::Outcome outcome = recording.outcome;
  outcome.aborts = recording.aborts.size();
  check_abort_number(outcome, number, flag);
  return recording.aborts[number - 1];
}

std::vector<AbortNumber> ranked(const Recording& recording, std::size_t most) {
  std::vector<AbortNumber> numbers(recording.aborts.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  std::stable_sort(numbers.begin(), numbers.end(), [&](AbortNumber left, AbortNumber right) {
    return recording.aborts[left - 1].lost() > recording.aborts[right - 1].lost();
  });
  numbers.resize(std::min(most, numbers.size()));
  return numbers;
}

Cycle conflict_cycle(const Abort& abort) {
  return abort.conflicts.empty() ? abort.doomed
                                 : std::min(abort.conflicts.front().cycle, abort.doomed);
}

std::string_view rw_bits_text(unsigned bits) {
  constexpr std::array<std::string_view, 8> kTexts{"",   "R",    "W",    "R W",
                                                   "Ov", "R Ov", "W Ov", "R W Ov"};
  return kTexts.at(bits);
}

std::string_view cause_name(tb::Status cause) {
  const std::string_view status = tb::name(cause);
  return status.substr(status.find(':') + 1);
}

}  // namespace atomesh::analysis
