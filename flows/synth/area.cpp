#include "flows/synth/area.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
#include <unordered_map>

#include <nlohmann/json.hpp>

#include "gen/hardware/netlist.hpp"

namespace atomesh::flows::synth {
namespace {

using Role = Primitive::Role;
using Nets = std::vector<unsigned>;

constexpr std::size_t kNetworkShare = 2;
constexpr std::size_t kOtherShare = 3;

/// Leaves out constants, which are strings.
Nets nets_of(const nlohmann::json& bits) {
  Nets nets;
  for (const auto& bit : bits) {
    if (bit.is_number()) nets.push_back(bit.get<unsigned>());
  }
  return nets;
}

/// Whether a LUT RAM's `output` follows its `input` within a cycle.
bool is_read_address(std::string_view input, std::string_view output) {
  if (input.starts_with("ADDR")) return input.back() == output.back();
  if (output == "DPO") return input.starts_with("DPRA");
  return input.starts_with('A') || input == "RAD";
}

class Tally {
 public:
  Tally(const Synthesis& synthesis, const nlohmann::json& module) {
    const char* carrier = synthesis.system.uses_bus() ? "bus" : "router";
    for (const char* kind : {"cache", "bank", carrier, "other"})
      utilization_.shares.push_back({kind});
    for (const gen::Unit& unit : gen::Netlist(gen::Hardware(synthesis.system)).units) {
      const std::size_t share = std::min(unit.kind, kNetworkShare);
      share_of_unit_[unit.instance] = share;
      ++utilization_.shares[share].units;
    }
    for (const auto& entry : module.at("cells").items()) {
      add_cell(synthesis.target, entry.key(), entry.value());
    }
    claim_by_nets(module.at("netnames"));
    claim_outer_registers(module.at("netnames"));
    claim_what_feeds();
  }

  Utilization count() && {
    for (const Cell& cell : cells_) {
      unsigned depth = 0;
      for (const auto& input : cell.inputs) depth = std::max(depth, depth_of(input.second));
      const Role role = cell.primitive->role;
      if (role == Role::Lut) ++depth;
      const unsigned size = cell.primitive->size;
      for (Area* area :
           {&utilization_.total, &utilization_.shares[cell.share.value_or(kOtherShare)].area}) {
        (role == Role::FlipFlop   ? area->flip_flops
         : role == Role::BlockRam ? area->block_rams
                                  : area->luts) += size;
        if (role == Role::LutRam) area->ram_luts += size;
        area->logic_depth = std::max(area->logic_depth, depth);
      }
    }
    return std::move(utilization_);
  }

 private:
  struct Cell {
    const Primitive* primitive;
    std::optional<std::size_t> share;
    std::map<std::string, Nets> inputs;
  };

  struct Driver {
    std::size_t cell;
    std::string port;
    std::optional<unsigned> depth;
  };

  /// "u_top.g_system.g_core[0].u_l1.u_tags.x" is "u_tags.x" in unit "g_system.g_core[0].u_l1".
  struct Place {
    std::string unit;
    std::string rest;
  };

  [[nodiscard]] std::optional<Place> place_of(std::string name) const {
    // Yosys names a cell of its own "$flatten\a.\b.$c".
    if (name.starts_with("$flatten")) name.erase(0, name.find('\\'));
    std::erase(name, '\\');
    std::vector<std::size_t> starts{0};
    for (std::size_t dot = name.find('.'); dot != std::string::npos;
         dot = name.find('.', dot + 1)) {
      for (const std::size_t start : starts) {
        std::string unit = name.substr(start, dot - start);
        if (share_of_unit_.contains(unit)) return Place{std::move(unit), name.substr(dot + 1)};
      }
      starts.push_back(dot + 1);
    }
    return std::nullopt;
  }

  void add_cell(const Target& target, const std::string& name, const nlohmann::json& json) {
    const std::string type = json.at("type");
    const auto primitive =
        std::find_if(target.primitives.begin(), target.primitives.end(),
                     [&](const Primitive& known) { return type.starts_with(known.type_start); });
    if (type == "$scopeinfo") return;  // Newer versions of Yosys so mark what they flattened.
    if (primitive == target.primitives.end()) {
      throw std::runtime_error("the netlist has a cell of the unknown type " + type);
    }
    Cell cell{&*primitive};
    if (const auto place = place_of(name)) cell.share = share_of_unit_.at(place->unit);
    for (const auto& port : json.at("connections").items()) {
      if (json.at("port_directions").at(port.key()) == "input") {
        cell.inputs[port.key()] = nets_of(port.value());
      } else {
        for (const unsigned net : nets_of(port.value()))
          drivers_[net] = {cells_.size(), port.key()};
      }
    }
    cells_.push_back(std::move(cell));
  }

  /// A net has names in the unit that drives it, and in those that have it as an input.
  void claim_by_nets(const nlohmann::json& names) {
    std::set<std::pair<unsigned, std::string>> named;
    std::set<std::pair<unsigned, std::string>> received;
    for (const auto& entry : names.items()) {
      const auto place = place_of(entry.key());
      if (!place) continue;
      const bool is_input =
          place->rest.ends_with("_i") && place->rest.find('.') == std::string::npos;
      for (const unsigned net : nets_of(entry.value().at("bits"))) {
        (is_input ? received : named).emplace(net, place->unit);
      }
    }
    for (const auto& use : named) {
      const auto driver = drivers_.find(use.first);
      if (driver == drivers_.end() || received.contains(use)) continue;
      std::optional<std::size_t>& share = cells_[driver->second.cell].share;
      if (!share) share = share_of_unit_.at(use.second);
    }
  }

  /// A named register that no unit drives is outside them all, as the time is.
  void claim_outer_registers(const nlohmann::json& names) {
    for (const auto& entry : names.items()) {
      if (!entry.key().ends_with("_q") || place_of(entry.key())) continue;
      for (const unsigned net : nets_of(entry.value().at("bits"))) {
        const auto driver = drivers_.find(net);
        if (driver == drivers_.end()) continue;
        std::optional<std::size_t>& share = cells_[driver->second.cell].share;
        if (!share) share = kOtherShare;
      }
    }
  }

  void claim_what_feeds() {
    std::vector<std::size_t> queue;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
      if (cells_[index].share) queue.push_back(index);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Cell& cell = cells_[queue[next]];
      for (const auto& input : cell.inputs) {
        for (const unsigned net : input.second) {
          const auto driver = drivers_.find(net);
          if (driver == drivers_.end() || cells_[driver->second.cell].share) continue;
          cells_[driver->second.cell].share = cell.share;
          queue.push_back(driver->second.cell);
        }
      }
    }
  }

  unsigned depth_of(const Nets& nets) {
    unsigned most = 0;
    for (const unsigned net : nets) {
      const auto found = drivers_.find(net);
      if (found != drivers_.end()) most = std::max(most, depth_behind(found->second));
    }
    return most;
  }

  unsigned depth_behind(Driver& driver) {
    if (driver.depth) return *driver.depth;
    driver.depth = 0;  // Also ends what only looks like a loop, through two bits of a carry cell.
    const Cell& cell = cells_[driver.cell];
    const Role role = cell.primitive->role;
    if (role != Role::Lut && role != Role::Link && role != Role::LutRam) return 0;

    unsigned depth = 0;
    for (const auto& input : cell.inputs) {
      if (role == Role::LutRam && !is_read_address(input.first, driver.port)) continue;
      depth = std::max(depth, depth_of(input.second));
    }
    if (role != Role::Link) ++depth;
    driver.depth = depth;
    return depth;
  }

  Utilization utilization_;
  std::unordered_map<std::string, std::size_t> share_of_unit_;
  std::vector<Cell> cells_;
  std::unordered_map<unsigned, Driver> drivers_;  ///< By net.
};

}  // namespace

Utilization take_utilization(const Synthesis& synthesis, std::istream& json) {
  const nlohmann::json netlist = nlohmann::json::parse(json);
  return Tally(synthesis, netlist.at("modules").at(synthesis.subject().counted_module)).count();
}

}  // namespace atomesh::flows::synth
