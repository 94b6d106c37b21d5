// atomesh build: fills the model cache ahead of a run.
#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/engine_option.hpp"
#include "cli/progress_line.hpp"
#include "sim/model/model.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode build_model(const Arguments& arguments) {
  const gen::System system = arguments.system_under_test();
  ProgressLine line;
  bool built = false;
  const auto progress = [&](std::string_view what) {
    built = true;
    line.show(what);
  };
  const sim::Model model(system, {.engine = chosen_engine(arguments),
                                  .progress = progress,
                                  .interrupt = &support::catch_interrupt()});
  line.clear();
  fmt::print("{}\n", built ? "Built the model." : "The model is in the cache already.");
  return ExitCode::Done;
}

const Registration kBuildCommand(
    {.name = "build",
     .summary = "Compile a system's simulation model into the cache",
     .takes_system = true,
     .parameters = {engine_parameter(), rtl_parameter()},
     .footer = "atomesh run does this on demand. ATOMESH_CACHE names the cache's folder.",
     .run = build_model});

}  // namespace
}  // namespace atomesh::cli
