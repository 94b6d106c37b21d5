#include "flows/batch/job.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>

#include <fmt/core.h>

#include "flows/run/run_flow.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/toml.hpp"
#include "gen/config/user_rtl.hpp"
#include "gen/output/design_folder.hpp"
#include "support/digest.hpp"

namespace atomesh::flows {
namespace {

bool is_control(unsigned char letter) { return std::iscntrl(letter) != 0; }

bool needs_no_quotes(unsigned char letter) {
  constexpr std::string_view kHarmless = "_-+=.,:/@%";
  return std::isalnum(letter) != 0 ||
         kHarmless.find(static_cast<char>(letter)) != std::string_view::npos;
}

std::string shell_word(std::string_view word) {
  if (!word.empty() && std::ranges::all_of(word, needs_no_quotes)) return std::string(word);
  std::string text = "'";
  for (const char letter : word) {
    if (letter == '\'') {
      text += R"('\'')";
    } else if (is_control(static_cast<unsigned char>(letter))) {
      text += fmt::format(R"('$'\x{:02x}'')", static_cast<int>(letter));
    } else {
      text += letter;
    }
  }
  return text + "'";
}

}  // namespace

Words Call::arguments() const {
  Words words{workload};
  const auto add = [&](const std::string& flag, const std::string& value) {
    words.push_back("--" + flag);
    words.push_back(value);
  };
  const Words layers{"rtl", "preset", "config"};
  for (const std::string& layer : layers) {
    if (flags.contains(layer)) add(layer, flags.at(layer));
  }
  for (const auto& [key, value] : flags) {
    if (std::ranges::count(layers, key) == 0) add(key, value);
  }
  for (const auto& [key, value] : set) add("set", fmt::format("{}={}", key, value));
  if (engine == sim::Engine::Flat) add("engine", "flat");
  if (max_cycles != tb::kNever) add("max-cycles", std::to_string(max_cycles));
  add("seed", std::to_string(seed));
  return words;
}

std::string Call::command(std::string_view program) const {
  return fmt::format("{} run {}", shell_word(program), shell_line(arguments()));
}

const gen::System& Designs::in(const std::string& folder) {
  if (!systems_.contains(folder)) systems_.emplace(folder, gen::read_design(folder));
  return systems_.at(folder);
}

gen::System Call::system(Designs& designs) const {
  gen::Settings settings{.base = sim::workload_system(workload, set), .flags = flags};
  if (const auto preset = settings.flags.extract("preset")) settings.preset = preset.mapped();
  if (const auto config = settings.flags.extract("config")) settings.file = config.mapped();
  const auto rtl = settings.flags.extract("rtl");
  return rtl ? gen::design_under(designs.in(rtl.mapped()), settings) : gen::resolve(settings);
}

sim::RunOptions Job::options() const {
  return {.workload = call.workload,
          .system = *system,
          .seed = call.seed,
          .set = call.set,
          .max_cycles = call.max_cycles,
          .engine = call.engine,
          .compile = compile_builtin_program};
}

std::string Job::key() const { return support::digest(name); }

std::string_view name(JobStatus status) {
  constexpr std::array kNames{"pass",    "wrong",       "deadlock", "livelock",
                              "timeout", "interrupted", "drifted",  "refused",
                              "unbuilt", "crashed",     "hung"};
  return kNames.at(static_cast<std::size_t>(status));
}

Pairs flags_for(const gen::System& wanted) {
  // A configuration file names its files from its own folder.
  gen::System system = wanted;
  if (!system.protocol.source.empty()) system.protocol.name = system.protocol.origin.path;
  if (!system.policy.source.empty()) system.policy.name = system.policy.origin.path;
  Pairs flags;
  if (system.rtl) {
    if (system.rtl->has_image) flags["memory-init"] = "none";
    flags["rtl"] = system.rtl->folder;
    return flags;
  }
  const auto all = gen::read_assignments({"system", gen::to_toml(system)});
  for (const gen::Assignment& each : all) flags[each.key] = each.value;
  for (const gen::Assignment& each : all) {
    Pairs fewer = flags;
    fewer.erase(each.key);
    try {
      if (gen::resolve({.flags = fewer}) == system) flags = fewer;
    } catch (const std::invalid_argument&) {
      continue;  // The other flags are invalid without it.
    }
  }
  return flags;
}

std::string shell_line(const Words& words) {
  std::string line;
  for (const std::string& word : words)
    line.append(line.empty() ? "" : " ").append(shell_word(word));
  return line;
}

}  // namespace atomesh::flows
