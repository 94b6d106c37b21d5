// Named streams that each demonstrate one behaviour of a protocol, and check it.
#pragma once

#include <string_view>
#include <vector>

namespace atomesh::sim {

struct Scenario {
  std::string_view name;
  std::string_view summary;
  std::string_view stream;  ///< The text of its `.stream` file, for load_stream().
  std::string_view system;  ///< The system that it is written for, as TOML. Flags override it.
  std::string_view assumes_policy;  ///< If it checks who wins a conflict: under which policy.
};

/// In the order in which to read them.
const std::vector<Scenario>& scenarios();

/// These run like scenarios. Each tests one rule that random runs do not reach.
const std::vector<Scenario>& directed_tests();

/// Null if no scenario or directed test has this name.
const Scenario* find_scenario(std::string_view name);

}  // namespace atomesh::sim
