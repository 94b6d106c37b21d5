// The parts of the manual that are generated stay what the generator says.
#include <filesystem>
#include <fstream>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "gen/config/catalog.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/settings.hpp"
#include "gen/emit/markdown.hpp"
#include "gen/emit/parameters.hpp"
#include "gen/hardware/adapter_registers.hpp"
#include "gen/hardware/netlist.hpp"
#include "gen/hardware/plane_dependencies.hpp"
#include "support/read_file.hpp"

namespace atomesh::test {
namespace {

/// Each generated part stands between `<!-- NAME -->` and `<!-- end -->`. If one is out of date,
/// this leaves the page as it should be in the working folder.
void check_page(const std::string& page, const std::map<std::string, std::string>& parts) {
  const std::string text = support::read_file(ATOMESH_SOURCE_DIR "/docs/" + page, 1U << 20);
  std::string right = text;
  for (const auto& part : parts) {
    const std::string opening = fmt::format("<!-- {} -->\n", part.first);
    const std::size_t found = right.find(opening);
    REQUIRE_MESSAGE(found != std::string::npos, page, " lacks ", opening);
    const std::size_t start = found + opening.size();
    right.replace(start, right.find("<!-- end -->", start) - start, part.second);
  }
  const auto mended = std::filesystem::absolute(std::filesystem::path(page).filename());
  if (right != text) std::ofstream(mended) << right;
  CHECK_MESSAGE((right == text), "copy ", mended.string(), " to docs/", page);
}

TEST_CASE("the manual has each protocol's tables and diagrams") {
  for (const gen::Named& name : gen::protocols()) {
    const gen::Protocol protocol =
        gen::protocol_of(gen::resolve({.flags = {{"protocol", name.name}}}));
    std::map<std::string, std::string> parts;
    for (const gen::Table* table : {&protocol.l1, &protocol.dir}) {
      parts[std::string(table->name())] =
          fmt::format("{}\n{}\n{}", gen::markdown_diagram(*table), gen::markdown_symbols(*table),
                      gen::markdown_rows(*table));
    }
    check_page(fmt::format("tables/{}.md", name.name), parts);
  }
}

TEST_CASE("the manual has the table of keys") {
  check_page("reference/configuration.md", {{"keys", gen::reference_table()}});
}

TEST_CASE("the manual has the instance parameters") {
  std::string table = "| parameter | key | default | follows others |\n|---|---|--:|---|\n";
  for (const gen::InstanceParameter& each : gen::instance_parameters(gen::resolve({}))) {
    if (each.key.empty()) continue;
    table += fmt::format("| `{}` | `{}` | {} |{} |\n", each.name, each.key, each.value,
                         each.rule.empty() ? "" : " yes");
  }
  check_page("reference/parameters.md", {{"parameters", table}});
}

std::string signal_table(const std::vector<gen::Port>& ports) {
  std::string table = "| signal | bits | meaning |\n|---|--:|---|\n";
  for (const gen::Port& port : ports) {
    table += fmt::format("| `{}` | {} | {} |\n", port.name, port.width, port.meaning);
  }
  return table;
}

TEST_CASE("the manual has the fetch port's signals") {
  check_page("reference/memory-and-devices.md",
             {{"fetch", signal_table(gen::fetch_port({.icache_size = {64}}))}});
}

TEST_CASE("the manual has the core port's signals and codes") {
  check_page("reference/core-port.md", {{"signals", signal_table(gen::core_port())},
                                        {"op", gen::markdown_codes(gen::encodings().op)},
                                        {"phase", gen::markdown_codes(gen::encodings().phase)},
                                        {"status", gen::markdown_codes(gen::encodings().status)}});
}

TEST_CASE("the manual has the registers of the Wishbone adapter") {
  std::string table = "| address | register | meaning |\n|---|---|---|\n";
  for (const auto& [name, code, meaning] : gen::adapter_registers().values) {
    table += fmt::format("| `0x{:x}` | `{}` | {} |\n", gen::register_address(code), name, meaning);
  }
  check_page("reference/soc.md", {{"registers", table}});
}

TEST_CASE("the manual has the codes of extended VCI") {
  const gen::Encodings& codes = gen::encodings();
  std::map<std::string, std::string> parts;
  for (const auto* code : {&codes.pktid, &codes.response, &codes.inval, &codes.snoop_rsp}) {
    parts[code->name] = gen::markdown_codes(*code);
  }
  check_page("reference/vci.md", parts);
}

TEST_CASE("the manual says which plane waits for which") {
  std::map<std::pair<gen::Plane, gen::Plane>, std::set<std::string>> causes;
  for (const gen::Named& name : gen::protocols()) {
    const gen::Protocol protocol = gen::protocol_of({.protocol = name.name});
    for (const gen::Wait& wait : gen::waits_of(protocol)) {
      const std::pair planes{gen::messaging().plane_of(wait.held.channel),
                             gen::messaging().plane_of(wait.needed.channel)};
      causes[planes].insert(fmt::format("{}`{}`", wait.row ? "rows of " : "", wait.owner));
    }
  }
  std::string table = "| plane | may wait for | because of |\n|---|---|---|\n";
  for (const auto& [planes, owners] : causes) {
    table += fmt::format("| {} | {} | {} |\n", gen::name(planes.first), gen::name(planes.second),
                         fmt::join(owners, ", "));
  }
  check_page("concepts/network.md", {{"waits", table}});
}

}  // namespace
}  // namespace atomesh::test
