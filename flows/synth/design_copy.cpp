#include "flows/synth/design_copy.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/user_rtl.hpp"

namespace atomesh::flows::synth {
namespace {

bool is_within(const std::filesystem::path& inner, const std::filesystem::path& outer) {
  const auto real = [](const std::filesystem::path& path) {
    return weakly_canonical(absolute(path));
  };
  return *real(inner).lexically_relative(real(outer)).begin() != "..";
}

}  // namespace

gen::Files design_copy(const Synthesis& synthesis) {
  const gen::UserRtl& rtl = *synthesis.system.rtl;
  if (synthesis.with_cpus && !rtl.lists.contains(gen::UserRtl::kClusterList)) {
    throw std::invalid_argument(
        fmt::format("--cpu: the design in {} has no {}; generate it with --cpu", rtl.folder,
                    gen::UserRtl::kClusterList));
  }
  gen::Files files;
  for (const auto& [name, file] : rtl.files) files[name] = file.text;
  for (const auto& [list, sources] : rtl.lists) {
    for (const std::string& source : sources) {
      if (!source.ends_with(".vlt")) files[list] += source + '\n';
    }
  }
  return files;
}

void require_apart(const gen::UserRtl& rtl, const std::filesystem::path& folder) {
  const auto refuse = [&](const std::string& why) {
    throw std::invalid_argument(fmt::format(
        "{}: synth would write here, {}; name another folder with -o", folder.string(), why));
  };
  if (is_within(folder, rtl.folder)) refuse("inside the design of --rtl");
  for (const std::string& path : rtl.paths_read) {
    if (is_within(path, folder)) refuse(fmt::format("around {}, a file of --rtl", path));
  }
}

}  // namespace atomesh::flows::synth
