// The only file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::cli {
namespace {

constexpr std::size_t kHelpIndent = 28;
constexpr std::size_t kHelpWidth = 100;

constexpr const char* kProgramFooter = R"(Examples:
  atomesh gen --cores 8 -o design
  atomesh run counter
  atomesh run --help

Exit codes:
  0 done   1 a check failed   2 bad input   3 no progress   4 an outside tool failed   130 Ctrl-C)";

std::string wrapped(const std::string& help) {
  std::istringstream words(help);
  std::string text;
  std::size_t column = kHelpIndent;
  for (std::string word; words >> word;) {
    const bool fits = column + 1 + word.size() <= kHelpWidth;
    if (!text.empty()) text += fits ? ' ' : '\n';
    text += word;
    column = (fits ? column + 1 : kHelpIndent) + word.size();
  }
  return text;
}

bool is_positional(const Parameter& parameter) { return !parameter.name.starts_with('-'); }

std::string first_name(const Parameter& parameter) {
  return parameter.name.substr(0, parameter.name.find(','));
}

std::string see_help(const CLI::App& app) {
  return fmt::format("see atomesh {} --help", app.get_name());
}

/// The parser only collects words. They are checked here, so that all errors have one style.
CLI::Option* declare(CLI::App& app, const Parameter& parameter) {
  const std::string help = wrapped(parameter.help);
  if (is_positional(parameter)) {
    CLI::Option* words = app.add_option(parameter.name)->description(help);
    if (parameter.repeats) words->expected(1, -1)->allow_extra_args()->take_all();
    return words->required(!parameter.optional);
  }
  CLI::Option* option =
      parameter.value.empty()
          ? app.add_flag(parameter.name)
          : app.add_option(parameter.name)->take_all()->option_text(parameter.value);
  return option->description(help)->required(parameter.required);
}

void declare(CLI::App& program, const Command& command) {
  CLI::App& app = *program.add_subcommand(command.name, command.summary);
  app.group(command.is_internal ? "" : "Commands")->footer(command.footer);
  for (const Parameter& parameter : command.parameters) declare(app, parameter);
  if (!command.takes_system) return;
  for (const Parameter& parameter : system_parameters()) {
    declare(app, parameter)
        ->group("System (flags win over the file, and the file over the preset)");
  }
}

const std::vector<std::string>& words_for(const CLI::App& app, const Parameter& parameter) {
  return app.get_option(first_name(parameter))->results();
}

gen::Settings system_settings(const CLI::App& app) {
  gen::Settings settings;
  for (const Parameter& parameter : system_parameters()) {
    const std::vector<std::string>& words = words_for(app, parameter);
    if (words.empty()) continue;
    if (parameter.name == "--preset") {
      settings.preset = words.back();
    } else if (parameter.name == "--config") {
      if (words.size() > 1) throw std::invalid_argument("--config: given twice; allowed: one file");
      settings.file = words.back();
    } else {
      settings.flags[parameter.name.substr(2)] = words.back();
    }
  }
  return settings;
}

void check_choices(const Parameter& parameter, const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    if (!parameter.choices.empty() && std::ranges::count(parameter.choices, word) == 0) {
      throw std::invalid_argument(fmt::format("{} {}: unknown name; allowed: {}", parameter.name,
                                              gen::echo(word), gen::one_of(parameter.choices)));
    }
  }
}

std::invalid_argument missing_value(std::string_view flag) {
  return std::invalid_argument(fmt::format("{}: needs a value", flag));
}

/// An option without a value takes the next flag as its value, which would cause misleading errors.
void check_values_present(const CLI::App& app) {
  for (const CLI::Option* option : app.get_options()) {
    if (!option->nonpositional()) continue;
    for (const std::string& word : option->results()) {
      if (word.empty() || (word.starts_with('-') && app.get_option_no_throw(word) != nullptr)) {
        throw missing_value(option->get_name());
      }
    }
  }
}

/// Refuses the first word that no parameter took.
void check_leftovers(const CLI::App& app) {
  std::vector<std::string> leftovers = app.remaining();
  std::erase(leftovers, "--");
  if (leftovers.empty()) return;

  const std::string& word = leftovers.front();
  if (!word.starts_with('-')) {
    throw std::invalid_argument(
        fmt::format("{}: unexpected argument; {}", gen::echo(word), see_help(app)));
  }
  const std::string flag = word.substr(0, word.find('='));
  if (const auto& refused = commands().at(app.get_name()).refused_flags; refused.contains(flag))
    throw std::invalid_argument(fmt::format("{}: {}", flag, refused.at(flag)));
  std::vector<std::string> flags;
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional()) flags.push_back(option->get_name());
  }
  throw std::invalid_argument(fmt::format("{}: unknown flag; {}", gen::echo(flag),
                                          gen::near_name_hint(flag, flags, see_help(app))));
}

const CLI::App& chosen_command(const CLI::App& program) {
  const std::vector<std::string> leftovers = program.remaining();
  if (leftovers.empty() && !program.get_subcommands().empty()) {
    return *program.get_subcommands().front();
  }
  std::vector<std::string> names;
  for (const auto& [name, command] : commands()) {
    if (!command.is_internal) names.push_back(name);
  }
  const std::string allowed = fmt::format("allowed: {}; see atomesh --help", gen::one_of(names));
  if (leftovers.empty()) throw std::invalid_argument("no command; " + allowed);
  const std::string& word = leftovers.front();
  throw std::invalid_argument(
      fmt::format("{}: {}; {}", gen::echo(word),
                  word.starts_with('-') ? "the command comes first" : "unknown command",
                  gen::near_name_hint(word, names, allowed)));
}

/// The index of the first word that the command receives unparsed, and the number of words to
/// parse.
std::pair<int, int> find_rest(int argc, const char* const* argv) {
  const auto command = commands().find(argc > 1 ? argv[1] : "");
  const Rest rest = command == commands().end() ? Rest::None : command->second.rest;
  for (int at = 2; at < argc && rest != Rest::None; ++at) {
    const std::string_view word = argv[at];
    if (rest == Rest::All && word != "--help" && word != "-h") return {at, at};
    if (word == kRest) return {at + 1, at};
  }
  return {argc, argc};
}

Arguments collect_arguments(const CLI::App& app, const Command& command,
                            std::vector<std::string> rest) {
  Arguments::Values values{{kRest, std::move(rest)}};
  for (const Parameter& parameter : command.parameters) {
    std::vector<std::string> words = words_for(app, parameter);
    if (words.empty() &&
        (parameter.required || (is_positional(parameter) && !parameter.optional))) {
      throw std::invalid_argument(fmt::format("{} is missing; {}", first_name(parameter),
                                              parameter.choices.empty()
                                                  ? see_help(app)
                                                  : "allowed: " + gen::one_of(parameter.choices)));
    }
    check_choices(parameter, words);
    if (!parameter.repeats && words.size() > 1) words.erase(words.begin(), words.end() - 1);
    values[parameter.name] = std::move(words);
  }
  return {std::move(values), command.takes_system ? system_settings(app) : gen::Settings{}};
}

}  // namespace

std::optional<Invocation> parse_command_line(int argc, const char* const* argv) {
  CLI::App program(
      "Generates hardware transactional memory in Verilog, and simulates and checks it.",
      "atomesh");
  program.allow_extras()->require_subcommand(0, 1);
  program.set_version_flag("--version", "atomesh " ATOMESH_VERSION);
  program.get_formatter()->column_width(kHelpIndent);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const auto& [name, command] : commands()) declare(program, command);
  program.footer(kProgramFooter);

  const auto [rest, parsed] = find_rest(argc, argv);
  try {
    program.parse(parsed, argv);
  } catch (const CLI::Success& request) {
    program.exit(request);
    return std::nullopt;
  } catch (const CLI::RequiredError&) {
    // Reported below, unless a mistyped flag is the cause.
  } catch (const CLI::ArgumentMismatch&) {
    throw missing_value(argv[parsed - 1]);
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(error.what());
  }

  const CLI::App& app = chosen_command(program);
  check_values_present(app);
  check_leftovers(app);
  const Command& command = commands().at(app.get_name());
  return Invocation{&command, collect_arguments(app, command, {argv + rest, argv + argc})};
}

}  // namespace atomesh::cli
