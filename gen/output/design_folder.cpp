#include "gen/output/design_folder.hpp"

#include <memory>
#include <regex>
#include <stdexcept>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/policy.hpp"
#include "gen/config/rules.hpp"
#include "gen/config/toml.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/memory_init.hpp"
#include "gen/emit/parameters.hpp"
#include "gen/emit/portable.hpp"
#include "gen/output/output.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_design(const fs::path& folder, std::string_view why) {
  throw std::invalid_argument(fmt::format("--rtl {}: {}", echo(folder.string()), why));
}

Digests manifest_in(const fs::path& folder) {
  if (std::error_code error; !is_directory(folder, error)) {
    refuse_design(folder, "there is no such folder; name one that `atomesh gen -o` wrote");
  }
  for (const char* name : {kManifestName, kConfigName, UserRtl::kList}) {
    if (support::text_of_file(folder / name)) continue;
    refuse_design(folder, fmt::format("it has no {}; name a folder that `atomesh gen -o` wrote, "
                                      "and keep that file in it",
                                      name));
  }
  const std::optional<Digests> generated =
      read_manifest(plain_lines(support::text_of_file(folder / kManifestName).value_or("")));
  if (generated) return *generated;
  refuse_design(folder, fmt::format("atomesh did not write its {}, or that was edited; restore it",
                                    kManifestName));
}

/// The harness takes encodings, rows and the policy's needs from `system`. So what these files
/// were before the user's edits must be what `system` gives now.
void require_same_origin(const fs::path& folder, const System& system, const Digests& generated) {
  const Digests fresh = digests_of(generate(system));
  bool is_same = true;
  for (const std::string_view file :
       {kHeaderFile, kImageFile, PolicyModule::kFile, std::string_view("atomesh_l1_table.v"),
        std::string_view("atomesh_dir_table.v")}) {
    const std::string name = with_prefix(fmt::format("rtl/{}", file), system.prefix);
    if (fresh.contains(name))
      is_same = is_same && generated.contains(name) && generated.at(name) == fresh.at(name);
  }
  if (is_same) return;

  const auto was_written = [&](const std::string& name, const std::string& text) {
    return generated.contains(name) && generated.at(name) == support::digest(text);
  };
  std::vector<std::string> changed;
  std::vector<fs::path> inputs{folder / kConfigName};
  for (const auto& [path, role] : input_files(system)) inputs.emplace_back(path);
  for (const fs::path& path : inputs) {
    const std::string text = support::text_of_file(path).value_or("");
    if (!was_written(path.filename(), text) && !was_written(path.filename(), plain_lines(text)))
      changed.push_back(path);
  }
  const std::string remedy = fmt::format(
      "write the design afresh with `atomesh gen --config {} -o NEW`, and make your edits of the "
      "Verilog there",
      echo((folder / kConfigName).string()));
  if (changed.empty()) {
    refuse_design(folder,
                  "another version of atomesh wrote it, with other encodings than this one "
                  "reads; " +
                      remedy);
  }
  refuse_design(folder,
                fmt::format("{} has changed since the Verilog was generated; undo that, or {}",
                            one_of(changed), remedy));
}

/// The system as the header has it, where the user has given a parameter another number.
System with_edited_defaults(const System& generated, const UserRtl& rtl) {
  const std::string source = with_prefix(fmt::format("rtl/{}", kHeaderSource), generated.prefix);
  const std::string include = with_prefix(fmt::format("rtl/{}", kHeaderFile), generated.prefix);
  if (!rtl.edited.contains(source) && !rtl.edited.contains(include)) return generated;
  const UserRtl::File& header = rtl.files.at(rtl.edited.contains(source) ? source : include);

  std::vector<Assignment> assignments = read_assignments({kConfigName, to_toml(generated)});
  for (Assignment& assignment : assignments) {
    assignment.folder = rtl.folder;
    assignment.place = fmt::format("{} = {}", assignment.key, assignment.value);
  }
  for (const InstanceParameter& parameter : instance_parameters(generated)) {
    const auto assignment = std::ranges::find(assignments, parameter.key, &Assignment::key);
    if (assignment == assignments.end()) continue;
    const std::regex plain(fmt::format(R"(\binteger\s+{}\s*=\s*(\d+)\s*[,\n])", parameter.name));
    std::smatch found;
    if (parameter.key != "mesh" && std::regex_search(header.text, found, plain)) {
      assignment->value = found[1];
      assignment->place = fmt::format("{}: {} = {}", header.path, parameter.name, found.str(1));
    } else if (!parameter.rule.empty()) {
      assignments.erase(assignment);  // It follows the others, as in the Verilog.
    }
  }
  Draft draft;
  for (const Assignment& assignment : assignments) draft.assign(assignment, Layer::File);
  apply_rules(draft);
  return draft.system();
}

/// What the user gave that sets `key`.
std::string source_of_key(const Settings& settings, const std::string& key) {
  if (settings.flags.contains(key))
    return fmt::format("--{} {}", key, echo(settings.flags.at(key)));
  if (!settings.preset) return "--config " + echo(settings.file.value_or(""));
  return "--preset " + *settings.preset + (settings.file ? " with --config" : "");
}

}  // namespace

System read_design(const fs::path& typed_folder, BoardFiles board) {
  const fs::path folder = typed_folder.has_filename() ? typed_folder : typed_folder.parent_path();
  const Digests generated = manifest_in(folder);
  const System described = resolve({.file = folder / kConfigName});
  require_same_origin(folder, described, generated);

  UserRtl rtl = read_user_rtl(folder, generated, described.prefix, board);
  rtl.has_image = static_cast<bool>(described.memory_init);
  rtl.paths_read.insert({folder / kManifestName, folder / kConfigName});
  System system = with_edited_defaults(described, rtl);
  system.rtl = std::make_shared<const UserRtl>(std::move(rtl));
  return system;
}

System design_under(const System& design, Settings settings) {
  settings.base = {fs::path(design.rtl->folder) / kConfigName, to_toml(design)};
  Draft draft;
  apply_settings(draft, settings);
  System system = design;
  system.memory_init = draft.system().memory_init;

  const nlohmann::ordered_json wanted = to_json(named_by_content(draft.system()));
  const nlohmann::ordered_json present = to_json(named_by_content(system));
  for (const Assignment& own : read_assignments(settings.base)) {
    if (wanted.contains(own.key) && wanted.at(own.key) == present.at(own.key)) continue;
    throw std::invalid_argument(fmt::format(
        "{}: the design in {} has {} = {}; leave this out, or generate another design",
        source_of_key(settings, own.key), echo(design.rtl->folder), own.key, echo(own.value)));
  }
  apply_rules(draft);  // Refuses a key that such a system does not have.
  return system;
}

}  // namespace atomesh::gen
