// A generated design in a folder of its own, and the outside tools that users run on it.
#pragma once

#include <string>
#include <vector>

#include <boost/algorithm/string.hpp>
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {

inline std::vector<std::string> words_of(const std::string& text) {
  std::vector<std::string> words;
  boost::split(words, boost::trim_copy(text), boost::is_space(), boost::token_compress_on);
  return words;
}

class Design {
 public:
  explicit Design(const std::string& flags) {
    const Finished made = run_atomesh(words_of("gen -o . " + flags), folder_.path());
    REQUIRE_MESSAGE(made.status == 0, made.err);
  }

  [[nodiscard]] Finished run(const std::string& command) const {
    return run_process(words_of(command), folder_.path());
  }

  /// Reads the sources, and then runs the script.
  [[nodiscard]] Finished yosys(const std::string& script,
                               const std::string& list = "files.f") const {
    const std::string sources = fmt::format("{}", fmt::join(words_of(folder_.read(list)), " "));
    return run_process(
        {"yosys", "-q", "-p", fmt::format("read_verilog -Irtl {}; {}", sources, script)},
        folder_.path());
  }

  /// What the generated testbench prints in Icarus, where every register starts as X.
  [[nodiscard]] std::string testbench(const std::string& prefix = "atomesh") const {
    check_silent(run(
        fmt::format("iverilog -g2005 -Irtl -c files.f tb/{0}_tb.v -s {0}_tb -o tb.vvp", prefix)));
    return run("vvp -n tb.vvp").out;
  }

  /// The tool succeeded, with no warning.
  static void check_silent(const Finished& tool) {
    CHECK(tool.status == 0);
    CHECK(tool.out + tool.err == "");
  }

  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }
  TempFolder& folder() { return folder_; }

 private:
  TempFolder folder_;
};

}  // namespace atomesh::test
