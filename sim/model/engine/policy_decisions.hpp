// Reads a policy's verdict from a cache's report, with the inputs that the policy reads.
#pragma once

#include <optional>
#include <vector>

#include "gen/hardware/hardware.hpp"
#include "sim/model/engine/pin.hpp"
#include "sim/model/trace.hpp"

namespace atomesh::sim {

class PolicyDecisionReader {
 public:
  explicit PolicyDecisionReader(const gen::Hardware& hardware);

  [[nodiscard]] bool decides(const Pin& port) const { return port[decided_] != 0; }

  /// Takes a cache's observation port, in a cycle in which a row fires.
  [[nodiscard]] std::optional<PolicyDecision> read(const Pin& port) const;

 private:
  /// Where the port has one input, for the holder and for the requester. A width of 0 leaves that
  /// side out.
  struct Source {
    std::string_view name;
    gen::Field holder, requester;
  };

  gen::Field decided_, verdict_, older_, waiting_;
  std::vector<Source> sources_;
};

}  // namespace atomesh::sim
