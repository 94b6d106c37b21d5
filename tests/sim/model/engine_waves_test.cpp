// The tiled engine's waveform against the flat one's.
#include <regex>

#include <doctest/doctest.h>
#include <fmt/ranges.h>

#include "sim/run/run.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/waveform.hpp"

namespace atomesh::test {
namespace {

using Keys = std::map<std::string, std::string>;

/// The engines fill undefined state with different junk, so this has them use zeros.
Waveform waveform_of(sim::RunOptions options, sim::Engine engine) {
  struct ZeroState final : sim::RunHooks {
    tb::Monitor* attach(sim::StartOptions& start) override {
      start.random_state = false;
      return nullptr;
    }
  } hooks;
  const TempFolder folder;
  options.engine = engine;
  options.wave = folder / "wave.vcd";
  REQUIRE(sim::run(options, hooks).outcome.verdict == tb::Verdict::Pass);
  return Waveform(folder.read("wave.vcd"));
}

/// The flat engine's wires between units, and its stand-ins for the ports that a router lacks.
bool is_only_flat(const std::string& name) {
  static const std::regex in_unit(R"(\.u_(l1|bank|router|bus)\.)");
  if (name.find(".g_system.") == std::string::npos) {
    return name.find(".stall_i") != std::string::npos ||
           name.find(".moved_o") != std::string::npos ||
           name.find(".observe_o") != std::string::npos;
  }
  return !std::regex_search(name, in_unit) || name.find(".g_absent.") != std::string::npos;
}

/// The tiled engine sets each unused parameter to 1, which narrows some signals that are always 0.
bool is_narrowed(const Waveform& flat, const Waveform& tiled, const std::string& name) {
  const std::string bare = name.substr(0, name.rfind('['));
  const auto is_zero = [&](const Waveform& wave) {
    return wave.changes(bare).size() == 1 && wave.number(bare, wave.cycles().first) == 0;
  };
  return name.ends_with(":0]") && tiled.has(bare) && is_zero(flat) && is_zero(tiled);
}

/// Whether a signal is about a port that the chip leaves out of its router. The tiled one has all.
bool is_of_absent_port(const Waveform& flat, const std::string& name) {
  static const std::regex of_port(R"((.*\.u_router\.)(?:(\w+?)_(?:in|out)_.*|\w+\[(\d)\].*))");
  static const std::map<std::string, std::string> numbers{
      {"local", "0"}, {"north", "1"}, {"east", "2"}, {"south", "3"}, {"west", "4"}};
  std::smatch parts;
  if (name.find(".u_router.") == std::string::npos || !std::regex_match(name, parts, of_port)) {
    return false;
  }
  const std::string port = parts[2].matched ? numbers.at(parts[2]) : parts[3];
  return !flat.has(fmt::format("{}g_port[{}].g_built.grant", parts[1].str(), port));
}

void check_waves_agree(const sim::RunOptions& options) {
  INFO(fmt::format("{} {}, from cycle {}", options.workload, fmt::join(options.set, " "),
                   options.wave_window.first));
  const Waveform flat = waveform_of(options, sim::Engine::Flat);
  const Waveform tiled = waveform_of(options, sim::Engine::Tiled);
  CHECK(tiled.cycles() == flat.cycles());
  CHECK(tiled.cycles().first == options.wave_window.first);

  std::vector<std::string> missing;
  std::vector<std::string> different;
  std::size_t changing = 0;
  for (const std::string& name : flat.names()) {
    // The parity of some ports, which are compared themselves. Verilator 5.006 gets it wrong in a
    // flat model.
    if (name.ends_with(".unused_predicates")) continue;
    if (!tiled.has(name)) {
      if (!is_only_flat(name) && !is_narrowed(flat, tiled, name)) missing.push_back(name);
    } else if (tiled.changes(name) != flat.changes(name)) {
      if (!is_of_absent_port(flat, name)) different.push_back(name);
    } else if (flat.changes(name).size() > 1) {
      ++changing;
    }
  }
  CHECK(fmt::format("{}", fmt::join(missing, "\n")) == "");
  CHECK(fmt::format("{}", fmt::join(different, "\n")) == "");
  CHECK(changing > 200);
}

// With `think`, the engine skips units and whole cycles, before the window and within it.
void compare_waves(const gen::Settings& settings) {
  const gen::System system = gen::resolve(settings);
  check_waves_agree(
      {.workload = "random", .system = system, .set = {{"ops", "60"}}, .wave_window = {0, 150}});
  check_waves_agree({.workload = "hash-table",
                     .system = system,
                     .set = {{"ops", "15"}, {"think", "150"}, {"stalls", "20"}},
                     .wave_window = {700, 1100}});
}

// A flat model that records waveforms takes a minute to compile.
TEST_CASE("both engines record the same values under the same names" * doctest::skip()) {
  compare_waves({.flags = Keys{{"cores", "2"}}});
}

TEST_CASE("the engines' waveforms agree on more systems and seeds" * doctest::skip()) {
  for (const Keys& keys : {Keys{{"network", "bus"}, {"protocol", "lazy"}, {"memory-latency", "9"}},
                           Keys{{"protocol", "write-through"},
                                {"memory", "axi"},
                                {"axi-bits", "128"},
                                {"banks", "1"},
                                {"devices", "on"},
                                {"mesh", "3x2"},
                                {"hop-cycles", "2"}}}) {
    INFO(fmt::format("{}", fmt::join(keys, " ")));
    compare_waves({.preset = "tiny", .flags = keys});
  }
}

}  // namespace
}  // namespace atomesh::test
