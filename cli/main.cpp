// Runs one command, and turns what it throws into a message and an exit code.
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/command_line.hpp"
#include "sim/model/model.hpp"
#include "support/signals.hpp"
#include "support/tool_error.hpp"
#include "tb/wrong.hpp"

namespace atomesh::cli {
namespace {

ExitCode report_failure(ExitCode code, std::string_view message) {
  std::fflush(stdout);
  std::fputs(fmt::format("atomesh: {}\n", message).c_str(), stderr);
  return code;
}

ExitCode run_command_line(int argc, const char* const* argv) try {
  const std::optional<Invocation> invocation = parse_command_line(argc, argv);
  const ExitCode code =
      invocation ? invocation->command->run(invocation->arguments) : ExitCode::Done;
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    return report_failure(ExitCode::BadInput, "cannot write to standard output");
  }
  return code;
} catch (const std::invalid_argument& error) {
  return report_failure(ExitCode::BadInput, error.what());
} catch (const tb::Wrong& error) {
  return report_failure(ExitCode::Wrong, error.what());
} catch (const support::Interrupted& error) {
  return report_failure(ExitCode::Interrupted, error.what());
} catch (const sim::BuildInterrupted& error) {
  return report_failure(ExitCode::Interrupted, error.what());
} catch (const support::ToolError& error) {
  // The signal may have reached the outside tools too.
  if (support::interrupted()) return report_failure(ExitCode::Interrupted, "interrupted");
  return report_failure(ExitCode::ToolFailed, error.what());
} catch (const std::system_error& error) {
  return report_failure(ExitCode::BadInput, error.what());  // An unusable file or folder.
} catch (const std::exception& error) {
  return report_failure(ExitCode::Internal, fmt::format("internal error: {}", error.what()));
}

}  // namespace
}  // namespace atomesh::cli

int main(int argc, char** argv) {
  const auto code = atomesh::cli::run_command_line(argc, argv);
  atomesh::support::die_if_terminated();
  return static_cast<int>(code);
}
