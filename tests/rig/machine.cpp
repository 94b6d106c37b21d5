#include "tests/rig/machine.hpp"

#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "gen/config/settings.hpp"

namespace atomesh::test {

void plant(const Fault& fault, gen::Files& rtl) {
  const auto file = rtl.find(fault.file);
  if (file == rtl.end()) throw std::logic_error("the RTL has no file " + fault.file);
  std::string& text = file->second;
  const std::size_t place = text.find(fault.pattern);
  if (place == std::string::npos || place != text.rfind(fault.pattern)) {
    throw std::logic_error(
        fmt::format("{} does not hold `{}` exactly once", fault.file, fault.pattern));
  }
  text.replace(place, fault.pattern.size(), fault.replacement);
}

Machine::Machine(std::string toml, std::vector<Fault> faults)
    : toml_(std::move(toml)), faults_(std::move(faults)) {}

Machine Machine::with(std::vector<Fault> faults) const { return Machine(toml_, std::move(faults)); }

gen::System Machine::system() const { return gen::system_from_toml(toml_); }

std::unique_ptr<sim::Simulation> Machine::start(const sim::StartOptions& options) const {
  if (!model_) {
    const auto mutate = [this](gen::Files& rtl) {
      for (const Fault& fault : faults_) plant(fault, rtl);
    };
    model_.emplace(system(), sim::ModelOptions{.mutate = mutate});
  }
  return model_->start(options);
}

}  // namespace atomesh::test
