// The result of a search of a protocol's model.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace atomesh::flows::prove {

struct Proof {
  enum class Verdict : std::uint8_t { Holds, Fails, Interrupted };
  using Step = std::vector<std::string>;  ///< Requests, rows and messages, in order.

  Verdict verdict = Verdict::Interrupted;
  std::uint64_t states = 0;
  std::vector<std::string> unfired_rows;  ///< If it holds: the possible rows that it did not reach.
  std::string violation;                  ///< If it fails: the property, and what broke it.
  std::vector<Step> counterexample;
};

}  // namespace atomesh::flows::prove
