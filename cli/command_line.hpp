// From the words of a command line to a command and its arguments.
#pragma once

#include <optional>

#include "cli/command.hpp"

namespace atomesh::cli {

struct Invocation {
  const Command* command;
  Arguments arguments;
};

/// Nothing if the user asked for help or the version, which has then been printed.
/// Throws std::invalid_argument for a command line that makes no sense.
std::optional<Invocation> parse_command_line(int argc, const char* const* argv);

}  // namespace atomesh::cli
