#include "flows/cc/newlib.hpp"

#include <fmt/format.h>

#include "gen/table/table.hpp"
#include "support/external_tools.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

namespace {

// clang-format off
/// The runtime has its own malloc, and a `struct _reent` for each thread. A C++ exception may pass
/// through qsort().
const Words kNewlibOptions{
    "--disable-dependency-tracking",
    "--disable-newlib-supplied-syscalls", "--enable-newlib-retargetable-locking",
    "--enable-newlib-global-stdio-streams", "--enable-newlib-global-atexit",
    "--disable-newlib-unbuf-stream-opt", "--enable-newlib-long-time_t",
    "--enable-newlib-io-long-long", "--enable-newlib-io-c99-formats", "--enable-newlib-mb",
    "CFLAGS=-O2 -ffunction-sections -funwind-tables -DMALLOC_PROVIDED -DGETREENT_PROVIDED -D__OBSOLETE_MATH=0 -D_GLIBC_EXTENSION"};
// clang-format on

void build_newlib(const CrossTools& tools, const fs::path& source, const fs::path& folder) {
  const auto run = [&](const Words& command) {
    tools.run(command, folder, "newlib, once, in about a minute");
  };
  const WorkFolder work("newlib");
  const fs::path objects = work / "objects";
  fs::create_directory(objects);

  run({tools.host_tool("tar", "tar"), "-xf", source, "-C", work.path(), "--strip-components=1"});
  write_all(runtime_files_in("newlib/"), work / "atomesh");
  const Words cc = tools.compiler({work / "atomesh/newlib", objects / "targ-include",
                                   work / "newlib/libc/include"}) +
                   Words{"-nostdlib", "-no-pie", prefix_map_flag(work)};
  run(tools.configure(work / "newlib/configure", objects) + kNewlibOptions +
      Words{"--prefix=" + work.path().string(), fmt::format("CC={}", fmt::join(cc, " "))});
  run(tools.make(objects));
  run(tools.make(objects) + Words{"-j1", "install"});
  fs::copy(work / tools.target().host, folder, fs::copy_options::recursive);
  fs::remove(folder / "include/stdatomic.h");  // It does not compile, and would hide GCC's.
}

}  // namespace

fs::path cached_newlib(const CrossTools& tools) {
  const fs::path source =
      tools.source_archive("newlib", "ATOMESH_NEWLIB", "newlib-source", "/usr/src/newlib");
  return tools.cached(
      fmt::format("{} {} {} {}", support::file_stamp(tools.gcc()), support::file_stamp(source),
                  fmt::join(tools.compiler({}) + kNewlibOptions, " "),
                  joined(runtime_files_in("newlib/"))),
      fmt::format("newlib for {}", tools.target().name),
      [&](const fs::path& folder) { build_newlib(tools, source, folder); });
}

}  // namespace atomesh::flows::cc
