#include "flows/cc/toolchain.hpp"

#include <fmt/format.h>

#include "flows/cc/cxx_library.hpp"
#include "flows/cc/gcc_arguments.hpp"
#include "gen/table/table.hpp"
#include "sw/sources.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

namespace {

Words sync_compile_flags(std::string_view sync) {
  if (sync == "lock") return {"-DATOMESH_SYNC_LOCK"};
  if (sync == "stm") return {"-DATOMESH_SYNC_STM"};
  return {};
}

Words sync_link_flags(std::string_view sync) {
  if (sync == "elide") {
    return {wrap_flag({"pthread_mutex_lock", "pthread_mutex_trylock", "pthread_mutex_unlock",
                       "pthread_cond_wait", "pthread_cond_timedwait"})};
  }
  // The library of -fgnu-tm is compiled once, for both the hardware and the lock.
  if (sync == "lock")
    return {"-Wl,--defsym=__atomesh_sync_lock=1,--defsym=__atomesh_has_transactions=0"};
  return {};
}

/// Line information changes no loaded byte. `explain` knows the library's headers by this prefix.
Words debug_flags(const CLibrary& library) {
  return {"-g",
          fmt::format("-fdebug-prefix-map={}=/atomesh-toolchain/runtime", library.runtime.string()),
          fmt::format("-fdebug-prefix-map={}=/atomesh-toolchain/newlib", library.newlib.string())};
}

}  // namespace

Toolchain::Toolchain(Progress progress, const Target& target)
    : tools_(target, std::move(progress)), c_library_(cached_c_library(tools_)) {}

Words Toolchain::command(std::string_view sync, const Words& arguments) const {
  const GccJob job = job_of(tools_, arguments);
  const CxxFlags cxx = job.has_cxx ? cached_cxx_library(tools_, c_library_) : CxxFlags{};

  Words words = c_library_.compiler(tools_) + tools_.target().program_flags +
                debug_flags(c_library_) + sync_compile_flags(sync) + cxx.compile;
  if (job.links) words = words + cxx.layout + c_library_.layout();
  if (!job.links_libraries) return words + arguments;
  return words + sync_link_flags(sync) + c_library_.before_inputs() + cxx.before_inputs +
         arguments + CLibrary::after_inputs(tools_.target(), cxx.archives);
}

fs::path Toolchain::program(std::string_view name, std::string_view sync) const {
  const std::string file = fmt::format("{}.elf", name);
  const std::string about = fmt::format("the program {}, with {}", name, sync);
  const auto build = [&](const fs::path& folder) {
    write_all(sw::program_files(), folder);
    tools_.run(command(sync, {"-O2", "-Wall", "-Wextra", fmt::format("{}.c", name), "-o", file}),
               folder, about);
  };
  return tools_.cached(c_library_.runtime.filename().string() + about + joined(sw::program_files()),
                       about, build) /
         file;
}

}  // namespace atomesh::flows::cc
