// The --engine option, for the commands that need a model.
#pragma once

#include <stdexcept>

#include "cli/command.hpp"
#include "sim/model/model.hpp"

namespace atomesh::cli {

inline Parameter engine_parameter() {
  return {.name = "--engine",
          .value = "tiled|flat",
          .help = "Compile each kind of unit once (tiled, the default), or the whole chip (flat)",
          .choices = {"tiled", "flat"}};
}

inline sim::Engine chosen_engine(const Arguments& arguments) {
  if (arguments.rtl() && arguments.optional_text("--engine") == "tiled") {
    throw std::invalid_argument(
        "--engine tiled: edits may break the rules that it rests on; allowed with --rtl: flat");
  }
  return arguments.optional_text("--engine") == "flat" ? sim::Engine::Flat : sim::Engine::Tiled;
}

}  // namespace atomesh::cli
