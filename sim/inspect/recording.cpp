#include "sim/inspect/recording.hpp"

#include <algorithm>
#include <numeric>

namespace atomesh::sim::inspect {

std::string_view name(Part part) {
  constexpr std::array<std::string_view, kPartCount> kNames{
      "plain", "useful",  "log",    "log_miss", "commit",
      "stall", "backoff", "wasted", "rollback", "idle"};
  return kNames.at(static_cast<unsigned>(part));
}

std::string_view name(Sharing sharing) {
  constexpr std::array<std::string_view, kSharingCount> kNames{"true sharing", "false sharing",
                                                               "read sharing", "Ov alias"};
  return kNames.at(static_cast<unsigned>(sharing));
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

std::string_view cause_name(tb::Status cause) {
  const std::string_view status = tb::name(cause);
  return status.substr(status.find(':') + 1);
}

}  // namespace atomesh::sim::inspect
