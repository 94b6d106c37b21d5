#include "flows/cc/cxx_library.hpp"

#include <fmt/format.h>

#include "gen/table/table.hpp"
#include "support/external_tools.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

namespace {

// clang-format off
/// What the build needs of GCC's source. The rest would take a gigabyte.
const Words kGccMembers{
    "--wildcards", "--no-wildcards-match-slash", "--exclude=*/libstdc++-v3/testsuite/[0-9]*",
    "*/libstdc++-v3", "*/libgcc", "*/libiberty", "*/libbacktrace", "*/include", "*/config", "*/config.*",
    "*/config-ml.in", "*/install-sh", "*/ltmain.sh", "*/missing", "*/mkinstalldirs",
    "*/gcc/BASE-VER", "*/gcc/DATESTAMP", "*/gcc/tsystem.h"};

/// The macros tell configure of calls that the runtime has, but newlib's <unistd.h> does not announce.
const Words kLibstdcxxOptions{
    "--with-newlib", "--disable-shared", "--disable-nls", "--disable-libstdcxx-pch",
    "--disable-libstdcxx-filesystem-ts", "--enable-libstdcxx-time=yes", "--with-libstdcxx-lock-policy=atomic",
    "CFLAGS=-O2", "CXXFLAGS=-O2", "CPPFLAGS=-D_POSIX_TIMEOUTS -D_POSIX_TIMERS -D_POSIX_MONOTONIC_CLOCK"};

/// libgcc's configure needs a whole build of GCC, so its unwinder is compiled directly.
const Words kUnwinderFlags{
    "-c", "-O2", "-fexceptions", "-fbuilding-libgcc", "-ffunction-sections", "-DGTHREAD_USE_WEAK=0",
    "-DDWARF_REG_TO_UNWIND_COLUMN(number)=(number)", "-include", "ansidecl.h"};

/// The headers that such a build would write. The unwinder needs nothing from them.
const Texts kGeneratedHeaders{
    {"auto-target.h", ""}, {"coretypes.h", ""}, {"libgcc_tm.h", ""}, {"md-unwind-support.h", ""},
    {"tconfig.h", ""}, {"tm.h", ""}};
// clang-format on

void build_cxx_library(const CrossTools& tools, const CLibrary& c_library, const fs::path& source,
                       const fs::path& folder) {
  const auto run = [&](const Words& command) {
    tools.run(command, folder, "libstdc++, once, in a few minutes");
  };
  const WorkFolder work("libstdcxx");
  const fs::path objects = work / "objects";
  const fs::path installed = work / "installed";
  const fs::path headers = installed / "cxx-include";
  fs::create_directory(objects);

  run(Words{tools.host_tool("tar", "tar"), "-xf", source, "-C", work.path(),
            "--strip-components=1"} +
      kGccMembers);
  const auto put = [](const fs::path& from, const fs::path& to) {
    fs::copy_file(from, to, fs::copy_options::overwrite_existing);
  };
  const fs::path config = work / "libstdc++-v3/config";
  put(c_library.runtime / "cxx/os_defines.h", config / "os/newlib/os_defines.h");
  put(work / "libgcc/gthr-posix.h", work / "libgcc/gthr-default.h");
  // configure asks the compiler, which may have no threads and no inline atomics. The runtime has
  // both.
  put(work / "libgcc/gthr-posix.h", work / "libgcc/gthr-single.h");
  put(config / "cpu/generic/atomicity_builtins/atomicity.h",
      config / "cpu/generic/atomicity_mutex/atomicity.h");
  const CLibrary linked{work / "newlib", work / "runtime"};
  fs::create_directory_symlink(c_library.newlib, linked.newlib);
  fs::create_directory_symlink(c_library.runtime, linked.runtime);

  // configure links against the C library to learn what it has. The archives must not contain it.
  const Words cc = linked.compiler(tools) + Words{prefix_map_flag(work)};
  const Words libs =
      linked.layout() + linked.before_inputs() + CLibrary::after_inputs(tools.target());
  run(tools.configure(work / "libstdc++-v3/configure", objects) + kLibstdcxxOptions +
      Words{"--prefix=" + installed.string(), "--with-gxx-include-dir=" + headers.string(),
            fmt::format("CC={}", fmt::join(cc, " ")), fmt::format("CXX={}", fmt::join(cc, " ")),
            fmt::format("LIBS={}", fmt::join(libs, " "))});
  for (const char* part : {"include", "libsupc++", "src"}) {
    const Words make =
        tools.make(objects / part) + Words{"LIBS=", "toolexeclibdir=" + installed.string()};
    run(make);
    run(make + Words{"-j1", "install"});
  }
  // The headers of the one target join the others.
  fs::copy(headers / tools.target().host, headers, fs::copy_options::recursive);
  fs::remove_all(headers / tools.target().host);
  fs::copy(installed, folder, fs::copy_options::recursive);

  write_all(kGeneratedHeaders, work / "gcc");
  run(cc + kUnwinderFlags +
      Words{"-I", work / "gcc", "-I", work / "include", work / "libgcc/unwind-dw2.c",
            work / "libgcc/unwind-c.c"});
  run({tools.cross_tool("ar"), "rc", "libgcc_eh.a", "unwind-dw2.o", "unwind-c.o"});
}

}  // namespace

CxxFlags cached_cxx_library(const CrossTools& tools, const CLibrary& c_library) {
  const std::string gxx = tools.cross_tool("g++", "g++");
  const std::string version = support::tool_output({.command = {gxx, "-dumpversion"}}, [] {});
  const std::string gcc = "gcc-" + version.substr(0, version.find('.'));
  const fs::path source = tools.source_archive("libstdc++", "ATOMESH_GCC_SOURCE", gcc + "-source",
                                               fs::path("/usr/src") / gcc);
  // Only the runtime's headers count, so that a change to its code does not build this again.
  const fs::path folder = tools.cached(
      fmt::format("{} {} {} {} {} {}", c_library.newlib.filename().string(),
                  support::file_stamp(gxx), support::file_stamp(source),
                  fmt::join(kLibstdcxxOptions + kUnwinderFlags, " "),
                  joined(runtime_files_in("include/")), joined(runtime_files_in("cxx/os_defines"))),
      fmt::format("libstdc++ for {}", tools.target().name),
      [&](const fs::path& empty) { build_cxx_library(tools, c_library, source, empty); });

  // The specs find the headers through -B.
  return {
      .compile = {"-B", folder / "", "-specs=" + (c_library.runtime / "cxx/headers.specs").string(),
                  fmt::format("-fdebug-prefix-map={}=/atomesh-toolchain/libstdc++",
                              folder.string())},
      .layout = Words{"-L", folder, "-T", c_library.runtime / "cxx/unwind_tables.ld"} +
                tools.target().unwind_flags,
      .before_inputs = {wrap_flag({"pthread_once", "atexit"}), c_library.runtime / "cxx_runtime.o"},
      .archives = {"-lstdc++", "-lgcc_eh"}};
}

}  // namespace atomesh::flows::cc
