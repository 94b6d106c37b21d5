#include "sim/run/workload.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim {

std::string Workload::code_digest(const RunOptions& /*options*/) {
  const std::optional<InputFile> source = file();
  return source ? support::digest(support::text_of_file(source->path).value_or("")) : "";
}

void Workload::build_model(const RunOptions& options) const {
  const Model model(options.system, model_options(options));
}

void Workload::load(const RunOptions& options) {
  if (options.checkpoint && !is_program()) {
    throw std::invalid_argument(fmt::format(
        "--checkpoint: only a program can be saved, and {} is not one", gen::echo(name_)));
  }
  stall_percent(options);  // Refuses a bad value.
  SetPairs settings = options.set;
  settings.erase(kStallsKey);
  prepare(options, settings);
  if (is_program() || options.arguments.empty()) return;
  throw std::invalid_argument(fmt::format("{}: only a program takes arguments, and {} is not one",
                                          gen::echo(options.arguments.front()), gen::echo(name_)));
}

Workload::SymbolLookup Workload::symbols() const {
  return [](tb::Address /*start*/, tb::Address /*size*/) { return std::string(); };
}

void refuse_memory_image(const RunOptions& options) {
  if (!options.system.memory_init) return;
  throw std::invalid_argument(fmt::format(
      "memory-init {}: {} needs memory that starts as zeros; allowed: a .stream file, or "
      "--memory-init none",
      gen::echo(options.system.memory_init.file), options.workload));
}

}  // namespace atomesh::sim
