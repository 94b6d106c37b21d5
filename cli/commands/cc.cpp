// atomesh cc: compiles C and C++ for the harness's SPARC cores.
#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>
#include <sys/wait.h>

#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "flows/cc/toolchain.hpp"
#include "gen/config/diagnostics.hpp"
#include "sim/model/model.hpp"
#include "support/process.hpp"
#include "support/signals.hpp"
#include "sw/sources.hpp"

namespace atomesh::cli {
namespace {

/// Takes `--sync NAME` and `--sync=NAME` out of GCC's arguments. The last counts.
std::string take_sync(flows::cc::Words& words) {
  constexpr std::string_view kFlag = "--sync=";
  std::string sync = "tm";
  for (auto word = words.begin(); word != words.end();) {
    if (*word == "--sync") {
      word = words.erase(word);
      word = word == words.end() ? words.emplace(word) : word;
      word->insert(0, kFlag);
    }
    if (!word->starts_with(kFlag)) {
      ++word;
      continue;
    }
    sync = word->substr(kFlag.size());
    word = words.erase(word);
    if (sync != "elide" && std::ranges::count(sw::kSyncs, sync) == 0) {
      throw std::invalid_argument(
          fmt::format("--sync {}: unknown name; allowed: tm, lock, stm or elide", gen::echo(sync)));
    }
  }
  return sync;
}

/// The compiler shares this program's standard streams. A compile error counts as bad input.
ExitCode run_compiler(const flows::cc::Words& command) {
  const int status = support::run_process({.command = command}, [] {
    if (support::interrupted()) throw support::Interrupted();
  });
  if (status == 0) return ExitCode::Done;
  return WIFEXITED(status) && WEXITSTATUS(status) == 1 ? ExitCode::BadInput : ExitCode::ToolFailed;
}

ExitCode compile_c(const Arguments& arguments) {
  flows::cc::Words words = arguments.all(kRest);
  const std::string sync = take_sync(words);
  if (words.empty()) throw std::invalid_argument("no file to compile; see atomesh cc --help");
  if (sync == "stm" && std::ranges::count(words, "-fgnu-tm") > 0) {
    throw std::invalid_argument(
        "-fgnu-tm has no software transactions; give --sync tm, lock or elide in place of stm");
  }

  const std::atomic<bool>& interrupt = support::catch_interrupt();
  ProgressLine line;
  const flows::cc::Toolchain toolchain([&](std::string_view what) {
    if (interrupt) throw sim::BuildInterrupted();
    line.show(what);
  });
  const flows::cc::Words command = toolchain.command(sync, words);
  line.clear();
  return run_compiler(command);
}

const Registration kCc(
    {.name = "cc",
     .summary = "Compile C or C++ for the harness's SPARC cores; other arguments are GCC's",
     .parameters = {{.name = "--sync",
                     .value = "NAME",
                     .help = "What a transaction becomes: tm, one lock, or stm in software; "
                             "elide is tm with mutexes as transactions too (tm)"}},
     .rest = Rest::All,
     .footer = "Examples:\n"
               "  atomesh cc -O2 counter.c -o counter.elf\n"
               "  atomesh cc -O2 --sync lock counter.c -o counter-lock.elf",
     .run = compile_c});

}  // namespace
}  // namespace atomesh::cli
