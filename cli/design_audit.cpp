#include "cli/design_audit.hpp"

#include <cstdio>
#include <stdexcept>

#include <fmt/format.h>

#include "gen/output/audit.hpp"

namespace atomesh::cli {

void require_unedited_design(const std::string& config, std::vector<std::string> other) {
  other.insert(other.end(), {"rtl/", "cluster/", "files.f"});
  const gen::Audit audit = gen::audit_design(config, other);
  std::vector<std::string> changes;
  const auto list = [&](const std::vector<std::string>& names, std::string_view how) {
    for (const std::string& name : names) {
      changes.push_back(fmt::format("\n  {} was {}", (audit.folder / name).string(), how));
    }
  };
  list(audit.edited, "edited");
  list(audit.deleted, "deleted");
  if (!changes.empty()) {
    throw std::invalid_argument(fmt::format(
        "{}: this design has changed since it was generated, and this command would use fresh "
        "Verilog in its place:{}\nTo use the changes, give --rtl {} in place of --config, where "
        "the "
        "command has that flag. To go on without them, write the design to another folder with "
        "`atomesh gen --config`, and name the atomesh.toml there",
        config, fmt::join(changes, ""), audit.folder.empty() ? "." : audit.folder.string()));
  }
  if (audit.is_outdated) {
    fmt::print(stderr,
               "atomesh: note: {} gives other Verilog than its folder holds, which is from another "
               "version or other settings. This command uses the fresh Verilog\n",
               config);
  }
}

}  // namespace atomesh::cli
