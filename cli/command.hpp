// How a command declares its arguments and reads them. Only command_line.cpp knows the parser.
//
// To add a command, add one file to cli/commands/. It registers itself:
//
//   ExitCode greet(const Arguments& arguments) { ... arguments.text("NAME") ... }
//
//   const Registration kGreet({.name = "greet",
//                              .summary = "Say hello",
//                              .parameters = {{.name = "NAME", .help = "Whom to greet"}},
//                              .run = greet});
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/settings.hpp"

namespace atomesh::cli {

/// A command may also throw: std::invalid_argument gives BadInput, tb::Wrong gives Wrong, and
/// support::ToolError gives ToolFailed. The exception's text is then printed.
enum class ExitCode : std::uint8_t {
  Done = 0,
  Wrong = 1,
  BadInput = 2,
  NoProgress = 3,
  ToolFailed = 4,
  Internal = 70,  ///< A fault in the program itself.
  Interrupted = 130,
};

struct Parameter {
  /// "--seed" or "-o,--output" for an option, "WORKLOAD" for a positional argument. Arguments
  /// knows it by this same string.
  std::string name;
  std::string value;  ///< What help calls an option's value: "N". An option with none is a switch.
  std::string help;
  std::vector<std::string> choices;  ///< If there are any, no other value is accepted.
  bool required = false;  ///< For an option. A positional one is required unless `optional`.
  bool optional = false;
  bool repeats = false;  ///< Read it with all(). Otherwise only the last value is kept.
};

/// The arguments that the user gave a command.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  /// `values` has an entry for each parameter, empty for one that was not given.
  Arguments(Values values, gen::Settings settings);

  [[nodiscard]] bool has(std::string_view name) const { return !all(name).empty(); }

  /// The value of a required parameter.
  [[nodiscard]] const std::string& text(std::string_view name) const { return all(name).back(); }
  [[nodiscard]] std::optional<std::string> optional_text(std::string_view name) const;
  [[nodiscard]] const std::vector<std::string>& all(std::string_view name) const;

  /// Throws std::invalid_argument unless the value is a whole number from `least` to `most`.
  [[nodiscard]] std::optional<std::uint64_t> number(
      std::string_view name, std::uint64_t least = 0,
      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;

  /// The validated system: `base`, such as a scenario's, under --preset, --config and the flags.
  /// With --rtl it is that design's, and those must agree with it.
  [[nodiscard]] gen::System system(const gen::Toml& base = {}) const;
  /// The same, for a command that simulates or proves: see require_unedited_design().
  [[nodiscard]] gen::System system_under_test(const gen::Toml& base = {}) const;
  [[nodiscard]] const std::optional<std::string>& config_file() const { return settings_.file; }
  /// The folder of --rtl, if the command has that flag and it is given.
  [[nodiscard]] std::optional<std::string> rtl() const;

 private:
  Values values_;
  gen::Settings settings_;
};

/// The name under which Arguments has the arguments that were not parsed.
inline constexpr const char* kRest = "--";

/// Which arguments a command receives unparsed.
enum class Rest : std::uint8_t { None, AfterDashes, All };

struct Command {
  std::string name;
  std::string summary;
  bool is_internal = false;   ///< The program calls it, so help leaves it out.
  bool takes_system = false;  ///< Adds --preset, --config and a flag for each key of a system.
  std::vector<Parameter> parameters;
  /// Flags of other commands that a user may expect here, each with why it does not apply.
  std::map<std::string, std::string> refused_flags;
  Rest rest = Rest::None;
  std::string footer;  ///< Ends the command's help, usually with examples.
  ExitCode (*run)(const Arguments&) = nullptr;
};

/// A constant of this type adds a command to the program.
struct Registration {
  explicit Registration(Command command);
};

/// What Command::takes_system adds.
std::vector<Parameter> system_parameters();

/// --rtl, for a command that can take the user's own Verilog.
Parameter rtl_parameter();

/// The commands by name.
const std::map<std::string, Command>& commands();

}  // namespace atomesh::cli
