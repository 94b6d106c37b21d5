#include "flows/cc/c_library.hpp"

#include <set>

#include <fmt/format.h>

#include "flows/cc/newlib.hpp"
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

void build_runtime(const CrossTools& tools, const CLibrary& library) {
  const auto run = [&](const Words& command) {
    tools.run(command, library.runtime, "the C runtime");
  };
  const auto compile = [&](const Words& sources, const Words& flags) {
    run(tools.compiler(library.headers()) + kRuntimeFlags + flags + sources);
    // The link order fixes every address, and so the cycle counts. It ignores the sources' folders.
    std::set<std::string> objects;
    for (const fs::path source : sources) objects.insert(source.filename().replace_extension(".o"));
    return Words(objects.begin(), objects.end());
  };

  write_all(sw::runtime_files(), library.runtime);
  Words always;
  Words optional;
  Words cxx;
  for (const auto& [name, text] : sw::runtime_files()) {
    if (!name.ends_with(".c") && !name.ends_with(".S")) continue;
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

std::vector<fs::path> CLibrary::headers() const {
  return {runtime / "include", newlib / "include"};
}

Words CLibrary::layout(const Target& target) const {
  // clang-format off
  return {"-static", "-no-pie", "-Wl,--gc-sections,--build-id=none,-z,noexecstack",
          "-T", runtime / target.script, "-L", runtime, "-L", newlib / "lib"};
  // clang-format on
}

Words CLibrary::before_inputs() const {
  return {wrap_flag(kWrapped), "-nostdlib", runtime / "runtime.o"};
}

Words CLibrary::after_inputs(const Words& more_archives) {
  return Words{"-Wl,--start-group"} + more_archives +
         Words{"-loptional", "-lm", "-lc", "-Wl,--end-group"};
}

CLibrary cached_c_library(const CrossTools& tools) {
  const fs::path newlib = cached_newlib(tools);
  return {newlib,
          tools.cached(fmt::format("{} {} {}", newlib.filename().string(),
                                   fmt::join(kRuntimeFlags, " "), joined(sw::runtime_files())),
                       fmt::format("the C runtime for {}", tools.target().name),
                       [&](const fs::path& folder) {
                         build_runtime(tools, {newlib, folder});
                       })};
}

std::string wrap_flag(const Words& functions) {
  return fmt::format("-Wl,--wrap={}", fmt::join(functions, ",--wrap="));
}

}  // namespace atomesh::flows::cc
