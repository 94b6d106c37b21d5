// A folder in which a test calls `atomesh run`.
#pragma once

#include <string>
#include <vector>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {

struct RunFolder : TempFolder {
  /// Runs a workload, and expects this exit code.
  Finished run(int status, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"run", "--json", "result.json"});
    Finished finished = run_atomesh(arguments, path());
    INFO(finished.err);
    CHECK(finished.status == status);
    return finished;
  }

  /// Runs a line of shell, in which "$0" is the program.
  Finished shell(const std::string& line) {
    return run_process({"sh", "-c", line, atomesh_program()}, path());
  }

  /// Runs the program on a terminal, and types Ctrl-C once it has shown `cue` and the shell's test
  /// `ready` holds. `out` is all that it showed.
  Finished interrupt_on_terminal(const std::string& arguments, const std::string& cue,
                                 const std::string& variables = "",
                                 const std::string& ready = "true") {
    return shell("rm -f screen; (timeout 120 sh -c 'until grep -qs \"" + cue + "\" screen && " +
                 ready + "; do sleep 0.05; done'" +
                 "; printf '\\003') | SHELL=/bin/sh TERM=xterm " + variables +
                 " script -qef -c \"exec '$0' " + arguments + "\" screen");
  }

  [[nodiscard]] nlohmann::json result() const { return nlohmann::json::parse(read("result.json")); }
};

}  // namespace atomesh::test
