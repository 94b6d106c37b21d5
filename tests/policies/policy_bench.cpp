#include "tests/policies/policy_bench.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include "gen/config/catalog.hpp"
#include "gen/config/policy.hpp"
#include "gen/emit/generate.hpp"
#include "support/read_file.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

constexpr std::string_view kStubborn = R"(module stubborn
  `include "atomesh_policy_ports.vh"
  assign #1 {verdict_o, pause_o} = {`ATOMESH_REQUESTER_WAITS, 32'd500};  // Delays are ignored.
  assign {priority_o, busy_o} = 0;
endmodule
)";

constexpr std::string_view kQuitter = R"(module quitter
  `include "atomesh_policy_ports.vh"
  always @(posedge clk_i) if (!rst_i && conflict_i) $finish;
  assign {verdict_o, priority_o, pause_o, busy_o} = 0;
endmodule
)";

constexpr std::string_view kSwitch = R"(module all_policies
  `include "atomesh_policy_ports.vh"
  import "DPI-C" function int atomesh_chosen_policy();
  int chosen;
  initial chosen = atomesh_chosen_policy();
  wire [66:0] said[{}];
  assign {{verdict_o, priority_o, pause_o, busy_o}} = said[chosen];
{}endmodule
)";

constexpr std::string_view kMember = R"(  member_{0} u_{0} (.rst_i(rst_i || chosen != {0}),
      .verdict_o(said[{0}][66:65]), .priority_o(said[{0}][64:33]), .pause_o(said[{0}][32:1]),
      .busy_o(said[{0}][0]), .*);
)";

std::size_t chosen_policy = 0;

std::string toml_with(const std::string& policy) {
  return fmt::format("{}policy = '{}'\n",
                     support::read_file(ATOMESH_SOURCE_DIR "/tests/policies/system.toml", 1 << 16),
                     policy);
}

/// Those of tested_policies(), and then the one that always waits and the one that calls $finish.
std::string all_in_one() {
  std::vector<gen::Policy> members;
  for (const std::string& name : tested_policies()) members.push_back(system_with(name).policy);
  members.push_back({.source = std::string(kStubborn)});
  members.push_back({.source = std::string(kQuitter)});

  // Only one module of a file may include the ports, so the others get their text.
  const std::string ports_file(gen::PolicyModule::kPortsFile);
  const std::string ports = gen::generate_rtl(gen::Hardware(gen::System{})).at(ports_file);
  std::string modules;
  std::string instances;
  for (std::size_t index = 0; index < members.size(); ++index) {
    std::string text = gen::PolicyModule(members[index]).text();
    boost::replace_first(text, "module atomesh_policy", fmt::format("module member_{}", index));
    boost::replace_first(text, fmt::format("`include \"{}\"", ports_file), ports);
    modules += text;
    instances += fmt::format(kMember, index);
  }
  return modules + fmt::format(kSwitch, members.size(), instances);
}

const Machine& member(std::size_t index) {
  static TempFolder folder;
  static const Machine machine(toml_with(folder.write("all.v", all_in_one())));
  chosen_policy = index;
  return machine;
}

}  // namespace

extern "C" int atomesh_chosen_policy() { return static_cast<int>(chosen_policy); }

std::vector<std::string> tested_policies() {
  std::vector<std::string> names = gen::names_of(gen::policies());
  names.insert(names.end(), {kRandomVerdicts, kExample});
  return names;
}

const Machine& under(const std::string& policy) {
  if (std::getenv("ATOMESH_EACH_POLICY") != nullptr) {
    static std::map<std::string, Machine> machines;
    return machines.try_emplace(policy, toml_with(policy)).first->second;
  }
  const std::vector<std::string> names = tested_policies();
  const auto found = std::ranges::find(names, policy);
  if (found == names.end()) throw std::out_of_range("no policy " + policy);
  return member(static_cast<std::size_t>(found - names.begin()));
}

const Machine& under_stubborn() { return member(tested_policies().size()); }
const Machine& under_quitter() { return member(tested_policies().size() + 1); }

gen::System system_with(const std::string& policy) { return Machine(toml_with(policy)).system(); }

std::string stream_file(const std::string& name) {
  return fmt::format(ATOMESH_SOURCE_DIR "/tests/policies/streams/{}.stream", name);
}

std::string transaction(tb::CoreId core, tb::Cycle begin, const Words& attempts) {
  std::string text = fmt::format("core {}:\n at {}; begin\n", core, begin);
  for (std::size_t number = 0; number < attempts.size(); ++number) {
    text +=
        fmt::format("cmp %tries, {0}; bne past_{0}; {1}; past_{0}:\n", number, attempts[number]);
  }
  return text + "end\n";
}

}  // namespace atomesh::test
