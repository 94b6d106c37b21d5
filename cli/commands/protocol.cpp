// atomesh protocol: prints a protocol file to start from, or the words that its rows may use.
#include <stdexcept>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/protocol_choice.hpp"
#include "gen/config/protocol_script.hpp"
#include "gen/protocols/controllers.hpp"
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::cli {
namespace {

constexpr const char* kProtocolArgument = "NAME";

void print_symbols(std::string_view table, const gen::ProtocolSymbols& symbols) {
  const auto line = [](std::string_view name, std::string_view meaning) {
    fmt::print("  {:24}{}\n", name, meaning);
  };
  fmt::print("Events of the {}, for `on`:\n", table);
  for (const gen::Event& event : symbols.events) line(event.name, event.meaning);
  fmt::print("\nPredicates of the {}, for `when`:\n", table);
  for (const gen::Predicate& it : symbols.predicates) line(it.name, it.meaning);
  fmt::print("\nActions of the {}, for `then`:\n", table);
  for (const gen::Action& action : symbols.actions) {
    const std::string needed = gen::versioning_needed_for(action);
    line(action.spelled(), needed.empty()
                               ? std::string(action.meaning)
                               : fmt::format("{} (versioning {})", action.meaning, needed));
  }
}

gen::ProtocolFile named_protocol(const std::string& name) {
  try {
    return gen::ProtocolChoice::parse(name, {});
  } catch (const gen::LineFault&) {
    throw;
  } catch (const std::invalid_argument& problem) {
    throw std::invalid_argument(fmt::format("{}: {}; allowed: {}", gen::echo(name), problem.what(),
                                            gen::ProtocolChoice::allowed()));
  }
}

ExitCode print_protocol(const Arguments& arguments) {
  if (arguments.has("--symbols") == arguments.has(kProtocolArgument)) {
    throw std::invalid_argument("give a protocol's name, such as write-back, or else --symbols");
  }
  if (arguments.has("--symbols")) {
    print_symbols("cache", gen::l1::symbols());
    fmt::print("\n");
    print_symbols("directory", gen::dir::symbols());
  } else {
    fmt::print("{}", named_protocol(arguments.text(kProtocolArgument)).parsed->self_contained);
  }
  return ExitCode::Done;
}

const Registration kProtocolCommand(
    {.name = "protocol",
     .summary = "Print a protocol's file, to start your own from",
     .parameters = {{.name = kProtocolArgument,
                     .help = "A built-in protocol, or a file. What it includes is printed in place",
                     .optional = true},
                    {.name = "--symbols",
                     .help =
                         "List the events, predicates and actions instead, with their meanings"}},
     .footer = R"(Examples:
  atomesh protocol write-back > mine.protocol
  atomesh protocol --symbols)",
     .run = print_protocol});

}  // namespace
}  // namespace atomesh::cli
