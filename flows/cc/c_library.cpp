#include "flows/cc/c_library.hpp"

#include <set>

#include <fmt/format.h>

#include "flows/cc/newlib.hpp"
#include "gen/emit/c_header.hpp"
#include "gen/table/table.hpp"
#include "sw/sources.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

namespace {

// clang-format off
const Words kRuntimeFlags{
    "-c", "-O2", "-Wall", "-Wextra", "-iquote", ".", "-fno-builtin", "-fno-strict-aliasing",
    "-ffunction-sections", "-fdata-sections", "-funwind-tables"};

/// newlib's functions that the runtime corrects.
const Words kWrapped{
    "setvbuf", "fflush", "__swbuf_r", "mktime", "strtol", "strtoul", "strtoll", "strtoull", "strtod", "strtof",
    "vfprintf", "_vfprintf_r", "_svfprintf_r", "vfwprintf", "_vfwprintf_r", "_svfwprintf_r",
    "atanh", "atanhf", "lgamma", "lgammaf", "strftime", "_open_r", "freopen"};
// clang-format on

/// sw/runtime, and the header of codes that a generated design would supply to it.
Texts runtime_sources() {
  static const std::string codes = gen::emit_c_codes();
  Texts sources = sw::runtime_files();
  sources.emplace("include/atomesh_defs.h", codes);
  return sources;
}

void build_runtime(const CrossTools& tools, const CLibrary& library) {
  const auto run = [&](const Words& command) {
    tools.run(command, library.runtime, "the C runtime");
  };
  const auto compile = [&](const Words& sources, const Words& flags) {
    run(library.compiler(tools) + kRuntimeFlags + flags + sources);
    // The link order fixes every address, and so the cycle counts. It ignores the sources' folders.
    std::set<std::string> objects;
    for (const fs::path source : sources) objects.insert(source.filename().replace_extension(".o"));
    return Words(objects.begin(), objects.end());
  };

  write_all(runtime_sources(), library.runtime);
  Words always;
  Words optional;
  Words cxx;
  for (const auto& [name, text] : sw::runtime_files()) {
    if (!name.ends_with(".c") && !name.ends_with(".S")) continue;
    if (is_for_other_cpu(name, tools.target())) continue;
    Words& part = name.starts_with("optional/") ? optional
                  : name.starts_with("cxx/")    ? cxx
                                                : always;
    part.emplace_back(name);
  }
  const Words combine{tools.cross_tool("ld"), "-m", std::string(tools.target().emulation),
                      "--relocatable", "-o"};
  const Words archive{tools.cross_tool("ar"), "rc"};
  run(combine + Words{"runtime.o"} + compile(always, {}));
  run(combine + Words{"cxx_runtime.o"} + compile(cxx, {"-fexceptions"}));
  run(archive + Words{"liboptional.a"} + compile(optional, {}));
  // Empty, for makefiles that name them.
  for (const char* name : {"libpthread.a", "librt.a", "libatomic.a", "libitm.a"})
    run(archive + Words{name});
}

}  // namespace

Words CLibrary::compiler(const CrossTools& tools) const {
  Words words = tools.compiler({runtime / "include", newlib / "include"});
  if (tools.target().specs.empty()) return words;
  const fs::path specs = runtime / tools.target().specs;
  return words + Words{"-specs=" + specs.string(), "-B", specs.parent_path() / ""};
}

Words CLibrary::layout() const {
  // clang-format off
  return {"-static", "-no-pie", "-Wl,--gc-sections,--build-id=none,-z,noexecstack",
          "-T", runtime / "program.ld", "-L", runtime, "-L", newlib / "lib"};
  // clang-format on
}

Words CLibrary::before_inputs() const {
  return {wrap_flag(kWrapped), "-nostdlib", runtime / "runtime.o"};
}

Words CLibrary::after_inputs(const Target& target, const Words& more_archives) {
  return Words{"-Wl,--start-group"} + more_archives + Words{"-loptional", "-lm", "-lc"} +
         target.archives + Words{"-Wl,--end-group"};
}

CLibrary cached_c_library(const CrossTools& tools) {
  const fs::path newlib = cached_newlib(tools);
  return {newlib,
          tools.cached(fmt::format("{} {} {}", newlib.filename().string(),
                                   fmt::join(kRuntimeFlags, " "), joined(runtime_sources())),
                       fmt::format("the C runtime for {}", tools.target().name),
                       [&](const fs::path& folder) {
                         build_runtime(tools, {newlib, folder});
                       })};
}

std::string wrap_flag(const Words& functions) {
  return fmt::format("-Wl,--wrap={}", fmt::join(functions, ",--wrap="));
}

}  // namespace atomesh::flows::cc
