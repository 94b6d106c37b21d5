#include "sim/run/utilization_text.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace atomesh::sim {
namespace {

double ratio(std::uint64_t part, std::uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<std::uint64_t>(whole, 1));
}

std::string percentage(std::uint64_t part, std::uint64_t whole) {
  return fmt::format("{:.1f}%", 100 * ratio(part, whole));
}

/// "cache 3", or "bus".
std::string end_text(tb::LinkLoad::End end, unsigned node) {
  if (end == tb::LinkLoad::End::Bus) return std::string(tb::name(end));
  return fmt::format("{} {}", tb::name(end), node);
}

/// The bus carries one flit a cycle, for all three planes.
std::uint64_t bus_flits(const tb::Utilization& utilization) {
  std::uint64_t flits = 0;
  for (const tb::LinkLoad& link : utilization.links) {
    if (link.to == tb::LinkLoad::End::Bus) flits += link.flits;
  }
  return flits;
}

nlohmann::ordered_json l2_json(const tb::L2Counts& l2) {
  return {{"hits", l2.hits},     {"misses", l2.misses}, {"reads", l2.reads},
          {"writes", l2.writes}, {"fills", l2.fills},   {"write_backs", l2.write_backs}};
}

nlohmann::ordered_json bank_json(const gen::System& system, const tb::BankLoad& bank,
                                 tb::Cycle cycles) {
  const auto mean = [&](std::uint64_t sum) { return std::round(1000 * ratio(sum, cycles)) / 1000; };
  nlohmann::ordered_json json{{"commands", bank.commands},
                              {"busy", bank.busy},
                              {"full", bank.full},
                              {"port_waits", bank.port_waits},
                              {"peak_registers", bank.peak_registers},
                              {"mean_registers", mean(bank.register_cycles)},
                              {"mean_awaiting_memory", mean(bank.memory_cycles)}};
  if (system.uses_axi()) {
    json["entry_misses"] = bank.entry_misses;
    json["read_beats"] = bank.read_beats;
    json["write_beats"] = bank.write_beats;
  }
  if (system.has_l2()) json["l2"] = l2_json(bank.l2);
  return json;
}

/// Of several, the one at a bank comes first: the others only pass its flits on.
std::string busiest_link_text(const tb::Utilization& utilization, tb::Cycle cycles) {
  const tb::LinkLoad& link = *std::ranges::max_element(utilization.links, {}, [](const auto& it) {
    return std::pair(it.flits,
                     it.from == tb::LinkLoad::End::Bank || it.to == tb::LinkLoad::End::Bank);
  });
  return fmt::format("{} link from {} to {}: {}", link.plane, end_text(link.from, link.from_node),
                     end_text(link.to, link.to_node), percentage(link.flits, cycles));
}

}  // namespace

void add_utilization_keys(const gen::System& system, const tb::Outcome& outcome,
                          nlohmann::ordered_json& json) {
  const tb::Utilization& utilization = outcome.utilization;
  if (utilization.banks.empty()) return;
  const tb::BankLoad all = utilization.all_banks();
  if (system.has_l2()) json["l2"] = l2_json(all.l2);

  nlohmann::ordered_json& loads = json["utilization"];
  for (const tb::BankLoad& bank : utilization.banks) {
    loads["banks"].push_back(bank_json(system, bank, outcome.cycles));
  }
  if (system.uses_axi()) {
    loads["dram"] = {{"read_beats", all.read_beats}, {"write_beats", all.write_beats}};
  }
  if (system.uses_bus()) loads["bus"] = bus_flits(utilization);
  for (const tb::LinkLoad& link : utilization.links) {
    // A key is appended, since looking it up would search all the others.
    nlohmann::ordered_json& plane = loads["links"][std::string(link.plane)];
    if (plane.is_null()) plane = nlohmann::ordered_json::object();
    plane.get_ref<nlohmann::ordered_json::object_t&>().emplace_back(
        fmt::format("{} to {}", end_text(link.from, link.from_node),
                    end_text(link.to, link.to_node)),
        link.flits);
  }
}

std::string utilization_summary(const gen::System& system, const tb::Outcome& outcome) {
  const tb::Utilization& utilization = outcome.utilization;
  const tb::BankLoad all = utilization.all_banks();
  if (all.commands == 0) return "";
  const tb::Cycle cycles = outcome.cycles;
  const auto bank = std::ranges::max_element(utilization.banks, {}, &tb::BankLoad::register_cycles);
  std::string text =
      fmt::format("busiest   bank {}: busy {}, full {}; {}\n", bank - utilization.banks.begin(),
                  percentage(bank->busy, cycles), percentage(bank->full, cycles),
                  system.uses_bus() ? "bus: " + percentage(bus_flits(utilization), cycles)
                                    : busiest_link_text(utilization, cycles));
  if (system.uses_axi()) {
    text += fmt::format("dram      reading {}, writing {}\n", percentage(all.read_beats, cycles),
                        percentage(all.write_beats, cycles));
  }
  if (system.has_l2()) {
    text += fmt::format("l2        hits {} ({}), misses {}\n", all.l2.hits,
                        percentage(all.l2.hits, all.l2.hits + all.l2.misses), all.l2.misses);
  }
  return text;
}

}  // namespace atomesh::sim
