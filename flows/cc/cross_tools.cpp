#include "flows/cc/cross_tools.hpp"

#include <fstream>

#include <fmt/format.h>

#include "gen/table/table.hpp"
#include "sim/model/cache.hpp"
#include "support/digest.hpp"
#include "support/external_tools.hpp"
#include "support/tool_error.hpp"
#include "sw/sources.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

CrossTools::CrossTools(const Target& target, Progress progress)
    : target_(&target),
      progress_(std::move(progress)),
      job_(fmt::format("compiling for {}", target.name)),
      gcc_(cross_tool("gcc", "gcc")) {}

std::string CrossTools::cross_tool(std::string_view name, std::string_view family) const {
  return host_tool(fmt::format("{}-{}", target_->triple, name),
                   fmt::format("{}-{}", family, target_->triple));
}

std::string CrossTools::host_tool(const std::string& name, std::string_view package) const {
  return support::find_tool(job_, name, package);
}

Words CrossTools::compiler(const std::vector<fs::path>& headers) const {
  Words words =
      Words{gcc_} + target_->machine + Words{"-D__atomesh__", "-D__DYNAMIC_REENT__", "-nostdinc"};
  for (const fs::path& folder : headers) words = words + Words{"-isystem", folder};
  return words + Words{"-iwithprefix", "include"};
}

fs::path CrossTools::source_archive(std::string_view library, const char* variable,
                                    std::string_view package, const fs::path& folder) const {
  fs::path source = support::tool_from_environment(variable, "");
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (source.empty() && name.starts_with(folder.filename().native()) && name.ends_with(".xz"))
      source = entry.path();
  }
  if (fs::is_regular_file(source, error)) return fs::absolute(source);
  throw support::ToolError(
      fmt::format("{} needs {}'s source; on Debian, `apt-get install {}`, or name an archive in {}",
                  job_, library, package, variable));
}

fs::path CrossTools::cached(const std::string& inputs, const std::string& about,
                            const Build& build) const {
  return sim::Cache().use_or_fill(support::digest(inputs), about, build, [&] {
    if (progress_) progress_("waiting for " + about);
  });
}

void CrossTools::run(const Words& command, const fs::path& folder, std::string_view what) const {
  support::run_tool(command, folder, fs::path(command.front()).filename().string() + ".log", [&] {
    if (progress_) progress_(fmt::format("building {}", what));
  });
}

Words CrossTools::configure(const fs::path& script, const fs::path& objects) const {
  // clang-format off
  return {host_tool("env", "coreutils"), "-C", objects, script,
          fmt::format("--host={}", target_->host), "--disable-multilib",
          "AR=" + cross_tool("ar"), "AS=" + cross_tool("as"), "NM=" + cross_tool("nm"),
          "RANLIB=" + cross_tool("ranlib"), "READELF=" + cross_tool("readelf")};
  // clang-format on
}

Words CrossTools::make(const fs::path& objects) const {
  return {host_tool("make", "make"), "--silent", fmt::format("-j{}", support::usable_processors()),
          "-C", objects};
}

Texts runtime_files_in(std::string_view prefix) {
  Texts files = sw::runtime_files();
  std::erase_if(files, [&](const auto& file) { return !file.first.starts_with(prefix); });
  return files;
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

}  // namespace atomesh::flows::cc
