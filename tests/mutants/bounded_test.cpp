// The mutants of the lazy protocol's rules and of the transactional cache's, and their runs.
#include <doctest/doctest.h>

#include "tests/mutants/feature.hpp"

namespace atomesh::test {
namespace {

using Flags = std::map<std::string, std::string>;

/// A transaction has room for four lines.
std::vector<Killer> runs_on(Flags system, const std::vector<std::string>& staged) {
  system.insert({{"banks", "2"},
                 {"ways", "2"},
                 {"cache-size", "256"},
                 {"fifo-depth", "2"},
                 {"speculative-lines", "4"},
                 {"serial-after", "0"},
                 {"serial-grace", "400"},
                 {"commit-slots", "2"},
                 {"signature-bits", "32"}});
  std::vector<Killer> runs;
  for (const char* stalls : {"0", "10", "50"}) {
    runs.push_back({"random", system, {{"ops", "3000"}, {"stalls", stalls}}, runs.size()});
    runs.push_back(
        {"random", system, {{"ops", "3000"}, {"stalls", stalls}, {"lines", "4"}}, runs.size()});
  }
  runs.push_back({"litmus", system, {{"ops", "10"}}});
  for (const std::string& workload : staged) runs.push_back({workload, system});
  return runs;
}

std::vector<Feature> bounded_features() {
  const std::string in_order = "first-committer-wins";
  return {{"lazy", lazy_rules(),
           runs_on({{"protocol", "lazy"}},
                   {in_order, stream("doom-around-commit"), stream("evicted-lines")})},
          {"signature", signature_rules(),
           runs_on({{"protocol", "lazy"}, {"commit", "signature"}, {"commit-slots", "4"}},
                   {in_order, stream("signatures-under-way")})},
          {"tid", tid_rules(), runs_on({{"protocol", "lazy"}, {"commit", "tid"}}, {in_order})},
          {"herlihy-moss", herlihy_moss_rules(),
           runs_on({{"protocol", "herlihy-moss"}},
                   {stream("all-lines-are-zero"), stream("doom-during-miss")})}};
}

TEST_CASE("each mutant of lazy and of Herlihy-Moss has its place in the RTL") {
  for (const Feature& feature : bounded_features()) feature.check_places();
}

TEST_CASE("all mutants of lazy and of Herlihy-Moss" * doctest::skip()) {
  for (const Feature& feature : bounded_features()) feature.check_all_killed();
}

}  // namespace
}  // namespace atomesh::test
