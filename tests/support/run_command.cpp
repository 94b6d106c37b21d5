#include "tests/support/run_command.hpp"

#include <sys/wait.h>

#include "support/process.hpp"
#include "support/tool_error.hpp"

namespace atomesh::test {

Finished run_process(const std::vector<std::string>& command,
                     const std::filesystem::path& folder) try {
  const support::MemoryFile out;
  const support::MemoryFile err;
  const int status = support::run_process(
      {.command = command, .folder = folder, .output = &out, .errors = &err}, [] {});
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = out.text(),
          .err = err.text()};
} catch (const support::ToolError& error) {
  return {.status = 127, .err = error.what()};
}

std::string atomesh_program() { return ATOMESH_PROGRAM; }

Finished run_atomesh(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), atomesh_program());
  return run_process(arguments, folder);
}

}  // namespace atomesh::test
