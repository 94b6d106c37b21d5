#include "flows/cc/toolchain.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <memory>
#include <set>
#include <thread>

#include <fmt/format.h>

#include "gen/table/table.hpp"
#include "sim/model/cache.hpp"
#include "support/digest.hpp"
#include "support/external_tools.hpp"
#include "support/temporary_folder.hpp"
#include "support/tool_error.hpp"
#include "sw/sources.hpp"

namespace atomesh::flows::cc {

using Texts = std::map<std::string_view, std::string_view>;

namespace {

namespace fs = std::filesystem;
using gen::operator+;

constexpr std::string_view kTriple = "sparc64-linux-gnu";
constexpr std::string_view kJob = "compiling for SPARC";

// clang-format off
/// Makes a compiler for 64-bit Linux target a bare V8, whose widest float is a double.
const Words kMachine{
    "-m32", "-mcpu=leon3", "-mno-v8plus", "-mlong-double-64", "-fno-pie", "-fno-stack-protector",
    "-U__linux__", "-U__linux", "-Ulinux", "-U__gnu_linux__", "-D__atomesh__", "-D__DYNAMIC_REENT__",
    "-nostdinc"};

/// The runtime has its own malloc, and a `struct _reent` for each thread.
const Words kNewlibOptions{
    "--host=sparc-elf", "--disable-multilib", "--disable-dependency-tracking",
    "--disable-newlib-supplied-syscalls", "--enable-newlib-retargetable-locking",
    "--enable-newlib-global-stdio-streams", "--enable-newlib-global-atexit",
    "--disable-newlib-unbuf-stream-opt", "--enable-newlib-long-time_t",
    "--enable-newlib-io-long-long", "--enable-newlib-io-c99-formats", "--enable-newlib-mb",
    "CFLAGS=-O2 -ffunction-sections -DMALLOC_PROVIDED -DGETREENT_PROVIDED -D__OBSOLETE_MATH=0 -D_GLIBC_EXTENSION"};

const Words kRuntimeFlags{
    "-c", "-O2", "-Wall", "-Wextra", "-iquote", ".", "-fno-builtin", "-fno-strict-aliasing",
    "-ffunction-sections", "-fdata-sections"};

/// newlib's functions that the runtime corrects, each with a function named __wrap_NAME.
const Words kWrapped{
    "setvbuf", "fflush", "__swbuf_r", "mktime", "strtol", "strtoul", "strtoll", "strtoull", "strtod", "strtof",
    "vfprintf", "_vfprintf_r", "_svfprintf_r", "vfwprintf", "_vfwprintf_r", "_svfwprintf_r",
    "atanh", "atanhf", "lgamma", "lgammaf", "strftime", "_open_r", "freopen"};

/// The functions that `--sync elide` replaces in the same way.
const Words kElided{
    "pthread_mutex_lock", "pthread_mutex_trylock", "pthread_mutex_unlock", "pthread_cond_wait",
    "pthread_cond_timedwait"};

/// GCC's own code for two doubleword atomics is wrong: a store takes no lock, and this exchange may
/// set only one byte. sw/runtime/threads/atomics.c replaces both.
const Words kAtomics{
    "-fno-inline-atomics",
    "-D__sync_lock_test_and_set(place,value,...)=__atomic_exchange_n(place,value,__ATOMIC_ACQUIRE)"};
// clang-format on

/// The headers of the runtime that newlib is built with.
Texts newlib_headers() {
  Texts headers = sw::runtime_files();
  std::erase_if(headers, [](const auto& file) { return !file.first.starts_with("newlib/"); });
  return headers;
}

/// Debian's archive, unless $ATOMESH_NEWLIB names another.
fs::path newlib_source() {
  fs::path source = support::tool_from_environment("ATOMESH_NEWLIB", "");
  std::error_code error;
  for (const auto& entry : fs::directory_iterator("/usr/src/newlib", error)) {
    if (source.empty() && entry.path().extension() == ".xz") source = entry.path();
  }
  if (fs::is_regular_file(source, error)) return fs::absolute(source);
  throw support::ToolError(fmt::format(
      "{} needs newlib's source; on Debian, `apt-get install newlib-source`, or name an archive in "
      "ATOMESH_NEWLIB",
      kJob));
}

std::string binary_tool(std::string_view name) {
  return support::find_tool(kJob, fmt::format("{}-{}", kTriple, name),
                            fmt::format("binutils-{}", kTriple));
}

std::string joined(const Texts& texts) {
  std::string all;
  for (const auto& [name, text] : texts) all.append(name).append(text);
  return all;
}

void write_all(const Texts& texts, const fs::path& folder) {
  for (const auto& [name, text] : texts) {
    fs::create_directories((folder / name).parent_path());
    if (!(std::ofstream(folder / name) << text << std::flush)) {
      throw support::ToolError(fmt::format("cannot write {}", (folder / name).string()));
    }
  }
}

bool has_any(const Words& arguments, std::initializer_list<std::string_view> flags) {
  return std::ranges::find_first_of(arguments, flags) != arguments.end();
}

}  // namespace

Toolchain::Toolchain(Progress progress)
    : progress_(std::move(progress)),
      gcc_(support::find_tool(kJob, fmt::format("{}-gcc", kTriple),
                              fmt::format("gcc-{}", kTriple))) {
  const fs::path source = newlib_source();
  newlib_ = cached_build(fmt::format("{} {} {} {} {}", support::file_stamp(gcc_),
                                     support::file_stamp(source), fmt::join(kMachine, " "),
                                     fmt::join(kNewlibOptions, " "), joined(newlib_headers())),
                         "newlib for SPARC",
                         [&](const fs::path& folder) { build_newlib(source, folder); });
  runtime_ = cached_build(newlib_.filename().string() + joined(sw::runtime_files()),
                          "the C runtime for SPARC",
                          [&](const fs::path& folder) { build_runtime(folder); });
}

fs::path Toolchain::cached_build(const std::string& inputs, const std::string& about,
                                 const std::function<void(const fs::path&)>& build) const {
  const sim::Cache cache;
  const std::string key = support::digest(inputs);
  fs::path found;
  while (!cache.use(key, [&](const fs::path& folder) { found = folder; })) {
    cache.fill(key, about, build, [&] {
      if (progress_) progress_("waiting for " + about);
    });
  }
  return found;
}

void Toolchain::run(const Words& command, const fs::path& folder, std::string_view what) const {
  support::run_tool(command, folder, fs::path(command.front()).filename().string() + ".log", [&] {
    if (progress_) progress_(fmt::format("building {}", what));
  });
}

Words Toolchain::compiler(const std::vector<fs::path>& headers) const {
  Words words = Words{gcc_} + kMachine;
  for (const fs::path& folder : headers) words = words + Words{"-isystem", folder};
  return words + Words{"-iwithprefix", "include"};  // GCC's own
}

// Builds in a temporary folder: newlib's makefiles cannot take a path with a space in it, which the
// cache's may have.
void Toolchain::build_newlib(const fs::path& source, const fs::path& folder) const {
  constexpr std::string_view kWhat = "newlib, once, in about a minute";
  const fs::path work = support::temporary_folder("newlib");
  const std::unique_ptr<const fs::path, void (*)(const fs::path*)> remover(
      &work, [](const fs::path* path) { fs::remove_all(*path); });
  const fs::path objects = work / "objects";
  fs::create_directory(objects);

  run({support::find_tool(kJob, "tar", "tar"), "-xf", source, "-C", work, "--strip-components=1"},
      folder, kWhat);
  write_all(newlib_headers(), work / "atomesh");
  const Words cc =
      compiler({work / "atomesh/newlib", objects / "targ-include", work / "newlib/libc/include"}) +
      Words{"-nostdlib", "-no-pie"};
  run(Words{support::find_tool(kJob, "env", "coreutils"), "-C", objects, work / "newlib/configure",
            "--prefix=" + work.string(), fmt::format("CC={}", fmt::join(cc, " ")),
            "AR=" + binary_tool("ar"), "AS=" + binary_tool("as"), "RANLIB=" + binary_tool("ranlib"),
            "READELF=" + binary_tool("readelf")} +
          kNewlibOptions,
      folder, kWhat);
  const Words make{support::find_tool(kJob, "make", "make"), "--silent", "-C", objects};
  run(make + Words{fmt::format("-j{}", std::max(std::thread::hardware_concurrency(), 1U))}, folder,
      kWhat);
  run(make + Words{"install"}, folder, kWhat);
  fs::copy(work / "sparc-elf", folder, fs::copy_options::recursive);
  fs::remove(folder / "include/stdatomic.h");  // It does not compile, and would hide GCC's.
}

void Toolchain::build_runtime(const fs::path& folder) const {
  constexpr std::string_view kWhat = "the C runtime";
  write_all(sw::runtime_files(), folder);
  Words compile = compiler({folder / "include", newlib_ / "include"}) + kRuntimeFlags;
  // The link order fixes every address, and so the cycle counts. It ignores the sources' folders.
  std::set<std::string> objects;
  Words archive{binary_tool("ar"), "rc", "liboptional.a"};
  for (const auto& file : sw::runtime_files()) {
    if (!file.first.ends_with(".c") && !file.first.ends_with(".S")) continue;
    compile.emplace_back(file.first);
    const std::string object = fs::path(file.first).filename().replace_extension(".o");
    if (file.first.starts_with("optional/")) {
      archive.push_back(object);
    } else {
      objects.insert(object);
    }
  }
  run(compile, folder, kWhat);
  run(archive, folder, kWhat);
  run(Words{binary_tool("ld"), "-m", "elf32_sparc", "--relocatable", "-o", "runtime.o"} +
          Words(objects.begin(), objects.end()),
      folder, kWhat);
  // Empty, for makefiles that name them.
  for (const char* library : {"libpthread.a", "librt.a", "libatomic.a", "libitm.a"})
    run({binary_tool("ar"), "rc", library}, folder, kWhat);
}

Words Toolchain::command(std::string_view sync, const Words& arguments) const {
  Words words = compiler({runtime_ / "include", newlib_ / "include"}) + kAtomics;
  words.push_back("-specs=" + (runtime_ / "sparc/cxx.specs").string());
  // Line information changes no loaded byte. `explain` knows the library's headers by this prefix.
  words = words +
          Words{"-g",
                fmt::format("-fdebug-prefix-map={}=/atomesh-toolchain/runtime", runtime_.string()),
                fmt::format("-fdebug-prefix-map={}=/atomesh-toolchain/newlib", newlib_.string())};
  if (sync == "lock") words.emplace_back("-DATOMESH_SYNC_LOCK");
  if (sync == "stm") words.emplace_back("-DATOMESH_SYNC_STM");
  const bool has_input = std::ranges::any_of(
      arguments, [](const std::string& word) { return word == "-" || !word.starts_with('-'); });
  if (!has_input || has_any(arguments, {"-c", "-S", "-E", "-M", "-MM", "-fsyntax-only"})) {
    return words + arguments;
  }

  words = words + Words{"-static",
                        "-no-pie",
                        "-Wl,--gc-sections,--build-id=none,-z,noexecstack",
                        "-T",
                        runtime_ / "sparc/atomesh.ld",
                        "-L",
                        runtime_,
                        "-L",
                        newlib_ / "lib"};
  if (has_any(arguments, {"-nostdlib"})) return words + arguments;
  words.push_back(fmt::format("-Wl,--wrap={}", fmt::join(kWrapped, ",--wrap=")));
  if (sync == "elide")
    words.push_back(fmt::format("-Wl,--wrap={}", fmt::join(kElided, ",--wrap=")));
  // The library of -fgnu-tm is compiled once, for both the hardware and the lock.
  if (sync == "lock") {
    words.emplace_back("-Wl,--defsym=__atomesh_sync_lock=1,--defsym=__atomesh_has_transactions=0");
  }
  return words + Words{"-nostdlib", runtime_ / "runtime.o"} + arguments +
         Words{"-Wl,--start-group", "-loptional", "-lm", "-lc", "-Wl,--end-group"};
}

fs::path Toolchain::program(std::string_view name, std::string_view sync) const {
  const std::string file = fmt::format("{}.elf", name);
  const std::string about = fmt::format("the program {}, with {}", name, sync);
  const auto build = [&](const fs::path& folder) {
    write_all(sw::program_files(), folder);
    run(command(sync, {"-O2", "-Wall", "-Wextra", fmt::format("{}.c", name), "-o", file}), folder,
        about);
  };
  return cached_build(runtime_.filename().string() + about + joined(sw::program_files()), about,
                      build) /
         file;
}

}  // namespace atomesh::flows::cc
