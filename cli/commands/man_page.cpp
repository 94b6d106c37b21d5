// atomesh man-page: the build writes atomesh(1) with it, from each command's help.
#include <string>

#include <fmt/core.h>

#include "cli/command.hpp"

namespace atomesh::cli {
namespace {

constexpr std::string_view kManStart =
    R"(.TH ATOMESH 1 "" "Atomesh )" ATOMESH_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
atomesh \- generate, simulate and check hardware transactional memory
.SH SYNOPSIS
.B atomesh
.I COMMAND
.RI [ ARGUMENT ]...
.br
.B atomesh
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
Atomesh generates synthesizable Verilog for a multiprocessor memory system with hardware
transactional memory.
It simulates that RTL with Verilator, checks every response, and says where the cycles went.
.SH COMMANDS
)";

constexpr std::string_view kManEnd = R"(.SH EXIT STATUS
.TP
.B 0
Done, and every check passed.
.TP
.B 1
A check failed.
.TP
.B 2
Bad input.
.TP
.B 3
No progress: a deadlock, a livelock, or a limit of cycles or time.
.TP
.B 4
An outside tool is missing, or failed.
.TP
.B 130
Interrupted. The results so far are written.
.SH ENVIRONMENT
.TP
.B ATOMESH_CACHE
The folder for compiled models; else
.I atomesh
under
.B XDG_CACHE_HOME
or
.IR ~/.cache .
.TP
.B ATOMESH_CACHE_MB
How many megabytes that folder may hold.
.TP
.B ATOMESH_NEWLIB
An archive of newlib's source, in place of Debian's.
.TP
.B ATOMESH_GCC_SOURCE
An archive of the cross compiler's source, for libstdc++, in place of Debian's.
.TP
.B CXX
The compiler for models.
.SH SEE ALSO
The manual starts at
.I share/doc/atomesh/README.md
under the prefix of the installation.
.PP
.BR verilator (1),
.BR gtkwave (1),
.BR yosys (1),
.BR sbatch (1)
)";

/// Escapes text, so that roff takes no line of it for a request.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    if (letter == '\\') {
      escaped += "\\e";
    } else if (letter == '-') {
      escaped += "\\-";
    } else {
      escaped += letter;
      if (letter == '\n') escaped += "\\&";
    }
  }
  return escaped;
}

std::string man_entries(const std::vector<Parameter>& parameters) {
  std::string text;
  for (const Parameter& parameter : parameters) {
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(parameter.name),
                        roff(parameter.value), roff(parameter.help));
  }
  return text;
}

std::string man_section(const Command& command) {
  std::string usage = "atomesh " + command.name + (command.takes_system ? " [SYSTEM]" : "");
  for (const Parameter& parameter : command.parameters) {
    if (parameter.name.starts_with('-')) continue;
    usage += parameter.optional ? fmt::format(" [{}]", parameter.name) : " " + parameter.name;
    if (parameter.repeats) usage += "...";
  }
  std::string text = fmt::format(".SS {}\n{}.\n{}", roff(usage), roff(command.summary),
                                 man_entries(command.parameters));
  if (command.footer.empty()) return text;
  return text + fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.footer));
}

ExitCode print_man_page(const Arguments& /*arguments*/) {
  fmt::print("{}", kManStart);
  for (const auto& [name, command] : commands()) {
    if (!command.is_internal) fmt::print("{}", man_section(command));
  }
  fmt::print(".SH SYSTEM\nFlags win over the file, and the file over the preset.\n{}{}",
             man_entries(system_parameters()), kManEnd);
  return ExitCode::Done;
}

const Registration kManPage({.name = "man-page",
                             .summary = "Print the man page, in roff",
                             .is_internal = true,
                             .run = print_man_page});

}  // namespace
}  // namespace atomesh::cli
