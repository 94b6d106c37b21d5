#include "flows/mutate/trial.hpp"

#include <array>

namespace atomesh::flows::mutate {

std::string_view name(Fate fate) {
  constexpr std::array kNames{"assertion", "checker",  "workload", "watchdog",
                              "proof",     "harmless", "survived"};
  return kNames.at(static_cast<std::size_t>(fate));
}

Fate fate_of(const tb::Outcome& outcome, const std::string& workload) {
  if (outcome.verdict == tb::Verdict::Deadlock || outcome.verdict == tb::Verdict::Livelock) {
    return Fate::Watchdog;
  }
  if (outcome.verdict != tb::Verdict::Wrong) return Fate::Survived;
  const std::string first_line = outcome.message.substr(0, outcome.message.find('\n'));
  if (first_line.find("assertion failed") != std::string::npos) return Fate::Assertion;
  // The driver, too, says where a core stands, but then goes on to its operation.
  const std::string source = first_line.substr(0, first_line.find(": "));
  const bool is_own =
      first_line.find("` is false") != std::string::npos ||
      first_line.find("'s final check: ") != std::string::npos ||
      (source.starts_with(workload + " on core") && source.find(',') == std::string::npos);
  return is_own ? Fate::Workload : Fate::Checker;
}

std::vector<Trial*> survivors(Trials& trials) {
  std::vector<Trial*> left;
  for (Trial& trial : trials) {
    if (trial.fate == Fate::Survived) left.push_back(&trial);
  }
  return left;
}

}  // namespace atomesh::flows::mutate
