// A system with its model, as tests name it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gen/config/system.hpp"
#include "sim/model/model.hpp"

namespace atomesh::test {

/// A change to one file of the RTL.
struct Fault {
  std::string file;
  std::string pattern;  ///< Plain text, which the file must hold exactly once.
  std::string replacement;
};

/// Throws std::logic_error unless the fault has exactly one place.
void plant(const Fault& fault, gen::Files& rtl);

/// Costs nothing until it is first used, so it can be a constant that many tests share.
class Machine {
 public:
  explicit Machine(std::string toml, std::vector<Fault> faults = {});

  /// The same system with faults. Only the units that they touch are built anew.
  [[nodiscard]] Machine with(std::vector<Fault> faults) const;

  [[nodiscard]] gen::System system() const;
  [[nodiscard]] std::unique_ptr<sim::Simulation> start(const sim::StartOptions& options) const;

 private:
  std::string toml_;
  std::vector<Fault> faults_;
  mutable std::optional<sim::Model> model_;
};

}  // namespace atomesh::test
