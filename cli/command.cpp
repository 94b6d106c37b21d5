// The registry of commands, and the reading of their arguments.
#include "cli/command.hpp"

#include <charconv>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "cli/design_audit.hpp"
#include "gen/config/catalog.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/presets.hpp"
#include "gen/output/design_folder.hpp"

namespace atomesh::cli {
namespace {

std::map<std::string, Command>& registered() {
  static std::map<std::string, Command> by_name;
  return by_name;
}

}  // namespace

Registration::Registration(Command command) {
  Command& entry = registered()[command.name];
  entry = std::move(command);
}

const std::map<std::string, Command>& commands() { return registered(); }

std::vector<Parameter> system_parameters() {
  std::vector<Parameter> parameters{
      {.name = "--preset",
       .value = "NAME",
       .help = "Start from a preset: " + gen::one_of(gen::names_of(gen::presets()))},
      {.name = "--config", .value = "FILE", .help = "Read TOML whose keys are the flags below"}};
  for (const gen::KeyHelp& key : gen::key_help()) {
    const std::string values = key.allowed == key.initial
                                   ? "only " + key.allowed
                                   : fmt::format("{}; default {}", key.allowed, key.initial);
    parameters.push_back({.name = "--" + key.name,
                          .value = key.placeholder,
                          .help = fmt::format("{} [{}]", key.meaning, values)});
  }
  return parameters;
}

Parameter rtl_parameter() {
  return {.name = "--rtl",
          .value = "DIR",
          .help = "Use the Verilog in this folder from `atomesh gen`, with your edits"};
}

Arguments::Arguments(Values values, gen::Settings settings)
    : values_(std::move(values)), settings_(std::move(settings)) {}

const std::vector<std::string>& Arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error(fmt::format("no parameter {}", name));
  return found->second;
}

std::optional<std::string> Arguments::optional_text(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  return text(name);
}

std::optional<std::uint64_t> Arguments::number(std::string_view name, std::uint64_t least,
                                               std::uint64_t most) const {
  if (!has(name)) return std::nullopt;
  const std::string& digits = text(name);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc{} || end != digits.data() + digits.size() || value < least ||
      value > most) {
    throw std::invalid_argument(
        fmt::format("{} {}: expected a whole number from {} to {}", name, digits, least, most));
  }
  return value;
}

std::optional<std::string> Arguments::rtl() const {
  return values_.contains("--rtl") ? optional_text("--rtl") : std::nullopt;
}

gen::System Arguments::system(const gen::Toml& base) const {
  if (const auto folder = rtl()) return gen::design_under(gen::read_design(*folder), settings_);
  gen::Settings settings = settings_;
  settings.base = base;
  return gen::resolve(settings);
}

gen::System Arguments::system_under_test(const gen::Toml& base) const {
  gen::System resolved = system(base);
  if (settings_.file && !resolved.rtl) require_unedited_design(*settings_.file);
  return resolved;
}

}  // namespace atomesh::cli
