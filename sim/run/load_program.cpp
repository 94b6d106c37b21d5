#include "sim/run/load_program.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "flows/cc/toolchain.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"
#include "sw/sources.hpp"

namespace atomesh::sim {

bool is_builtin_program(std::string_view name) {
  return std::ranges::count(sw::kPrograms, name, &sw::BuiltinProgram::name) > 0;
}

// The built-in programs all fit the smallest regions, so they need not be compiled for this.
gen::Toml program_system(const std::string& name) {
  return {.name = name,
          .text = sparc::system_for(is_builtin_program(name) ? sparc::kSmallestData
                                                             : sparc::Executable(name).data)};
}

sparc::Launch load_program(const RunOptions& options,
                           const std::map<std::string, std::string>& settings) {
  const std::string& name = options.workload;
  const bool is_builtin = is_builtin_program(name);
  workloads::Settings given(name, settings);
  sparc::Launch launch{.arguments = {name}};
  launch.fast_forwards = given.choice("fast-forward", {"off", "on"}, is_builtin ? 1 : 0) == 1;

  std::string_view sync;
  if (is_builtin) {
    const std::vector<std::string_view> sizes{"small", "full"};
    launch.arguments.emplace_back(sizes[given.choice("size", sizes, 0)]);
    sync = flows::cc::kSyncs[given.choice("sync", flows::cc::kSyncs, options.system.tm ? 0 : 1)];
    if (sync == "tm" && !options.system.tm) {
      given.refuse("sync", "this system has no transactions (--tm off); allowed: lock or stm");
    }
  }
  if (const std::string* text = given.read("args")) {
    std::istringstream words(*text);
    launch.arguments.insert(launch.arguments.end(), std::istream_iterator<std::string>(words), {});
  }
  launch.arguments.insert(launch.arguments.end(), options.arguments.begin(),
                          options.arguments.end());
  given.refuse_unread_keys();

  std::filesystem::path file = name;
  if (is_builtin) {
    file = flows::cc::Toolchain([&](std::string_view what) {
             if (options.interrupt && *options.interrupt) throw BuildInterrupted();
             if (options.progress) options.progress(what);
           }).program(name, sync);
  }
  launch.executable = std::make_shared<sparc::Executable>(file);
  sparc::check_fit(*launch.executable, name, options.system);
  return launch;
}

}  // namespace atomesh::sim
