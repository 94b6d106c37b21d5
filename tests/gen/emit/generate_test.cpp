// The texts that a system is turned into.
#include "gen/emit/generate.hpp"

#include <set>

#include <boost/algorithm/string.hpp>
#include <doctest/doctest.h>

#include "gen/config/settings.hpp"
#include "gen/hardware/encodings.hpp"
#include "gen/hardware/netlist.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("each source is named for its module, and listed once") {
  const gen::Files files = gen::generate({});
  std::string listed = "rtl/atomesh_defs.v\n";
  CHECK(files.at("rtl/atomesh_defs.v") == files.at("rtl/atomesh_defs.vh"));
  for (const auto& file : files) {
    const std::string& path = file.first;
    if (!path.ends_with(".v") || path == "rtl/atomesh_defs.v") continue;
    const std::size_t slash = path.find('/');
    const std::string module = path.substr(slash + 1, path.size() - slash - 3);
    CHECK_MESSAGE(boost::contains(file.second, "\nmodule " + module), path);
    if (path.starts_with("rtl/")) listed += path + "\n";
  }
  CHECK(files.at("files.f") == listed);
  CHECK(files.contains("rtl/atomesh_top.v"));
}

TEST_CASE("a prefix replaces the default in every name") {
  for (const auto& file : gen::generate({.prefix = "Left"})) {
    INFO(file.first);
    CHECK_FALSE(boost::icontains(file.first + file.second, "atomesh_"));
  }
  const gen::Files longer = gen::generate({.prefix = "atomesh_2"});
  CHECK(boost::contains(longer.at("rtl/atomesh_2_defs.vh"), "`define ATOMESH_2_CORES "));
}

TEST_CASE("the codes of the core port are those that CPUs were built against") {
  const auto spelled = [](const gen::Encoding& encoding) {
    std::string text;
    for (const auto& value : encoding.values) {
      text += std::string(value.name) + "=" + std::to_string(value.code) + " ";
    }
    return text;
  };
  CHECK(
      spelled(gen::encodings().op) ==
      "ld=0 st=1 swap=2 ldstub=3 cas=4 fetchadd=5 ll=6 sc=7 membar=8 begin=9 begin-open=10 end=11 "
      "abort=12 cancel=13 logaddr=14 logsize=15 validate=16 release=17 ");
  CHECK(spelled(gen::encodings().status) ==
        "ok=0 abort:conflict=1 abort:overflow=2 abort:cycle=3 abort:capacity=4 abort:explicit=5 "
        "abort:serial=6 abort:io=7 error:address=16 error:alignment=17 error:misuse=18 "
        "error:depth=19 "
        "error:serial=20 error:device=21 error:open=22 error:memory=23 error:rmw=24 ");
}

TEST_CASE("each port of a link is used once, and every cache and bank is on all three planes") {
  const gen::Hardware hardware(gen::system_from_toml("cores = 7\nbanks = 3\nmesh = '4x2'"));
  const gen::Netlist netlist(hardware);
  std::set<std::pair<std::size_t, std::string>> ends;
  std::set<unsigned> stall_bits;
  for (const gen::Link& link : netlist.links) {
    CHECK(ends.emplace(link.from.unit, link.from.port).second);
    CHECK(ends.emplace(link.to.unit, link.to.port).second);
    CHECK(stall_bits.insert(link.stall_bit).second);
  }
  constexpr std::size_t kBetweenRouters = std::size_t{2} * (3 * 2 + 4);
  CHECK(netlist.links.size() == 3 * (kBetweenRouters + 7 + 3));
  CHECK(netlist.units.size() == 7 + 3 + 3 * 8);
}

}  // namespace
}  // namespace atomesh::test
