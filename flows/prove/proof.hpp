// The result of a search of a protocol's model.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace atomesh::flows::prove {

struct Proof {
  enum class Verdict : std::uint8_t { Holds, Fails, Interrupted };
  using Step = std::vector<std::string>;  ///< Requests, rows and messages, in order.

  Verdict verdict = Verdict::Interrupted;
  std::uint64_t states = 0;
  std::vector<std::string> unfired_rows;  ///< If it holds: the possible rows that it did not reach.
  std::map<std::string, bool> races;  ///< If it holds: the bank's races, and whether each was seen.
  std::string violation;              ///< If it fails: the property, and what broke it.
  std::vector<Step> counterexample;
};

}  // namespace atomesh::flows::prove
