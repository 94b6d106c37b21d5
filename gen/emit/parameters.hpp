// The instance parameters of a design: their names, their defaults, and the macros that list them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

struct InstanceParameter {
  std::string_view name;
  std::string_view key;  ///< Of the description; empty if no key sets it.
  std::uint32_t value = 0;
  /// The default as Verilog over the parameters before it, or empty if the default is `value`.
  std::string rule;
  bool in_use = true;  ///< Otherwise the design has no unit that depends on it.
};

/// A default follows the other parameters if the system has the value that its rule gives, whoever
/// set that value. So a description that holds every key generates the same text.
std::vector<InstanceParameter> instance_parameters(const System& system);

/// The instance parameters, and the widths of ports that follow from them. The header gives the
/// default of each as a macro.
std::vector<InstanceParameter> sizes_with_macros(const Hardware& hardware);

/// The definitions of ATOMESH_PARAMS, which declares the list, and of ATOMESH_PASS_PARAMS.
std::string parameter_macros(const std::vector<InstanceParameter>& parameters);

}  // namespace atomesh::gen
