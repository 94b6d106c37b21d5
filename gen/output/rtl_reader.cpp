#include "gen/output/rtl_reader.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <stdexcept>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/policy.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/portable.hpp"
#include "gen/hardware/top_ports.hpp"
#include "gen/output/file_list.hpp"
#include "support/byte_size.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestSource = 1024 * support::kMebi;
constexpr const char* kDefinesFile = "defines.v";

std::optional<fs::path> first_file(const std::vector<fs::path>& folders, const std::string& name) {
  for (const fs::path& folder : folders) {
    if (std::error_code error; is_regular_file(folder / name, error)) return folder / name;
  }
  return std::nullopt;
}

/// The names of the files that have modules, none of which is `top` or below it.
std::set<std::string> files_outside(const std::string& top, const UserRtl& rtl) {
  std::map<std::string_view, std::string> homes;
  std::set<std::string> outside;
  std::vector<std::string_view> wanted{top};
  for (const auto& [name, file] : rtl.files) {
    const std::vector<std::string_view> tokens = verilog_tokens(file.text);
    for (std::size_t at = 1; at < tokens.size(); ++at) {
      if (tokens[at - 1] != "module") continue;
      homes[tokens[at]] = name;
      if (std::ranges::count(tokens, "bind") == 0) outside.insert(name);
    }
    // A header, or a checker that binds itself, may add an instance anywhere.
    if (!outside.contains(name)) wanted.insert(wanted.end(), tokens.begin(), tokens.end());
  }
  for (std::size_t next = 0; next < wanted.size(); ++next) {
    const auto home = homes.find(wanted[next]);
    if (home == homes.end() || outside.erase(home->second) == 0) continue;
    std::ranges::copy(verilog_tokens(rtl.files.at(home->second).text), std::back_inserter(wanted));
  }
  return outside;
}

class RtlReader {
 public:
  RtlReader(const fs::path& folder, const Digests& generated, std::string prefix)
      : folder_(folder),
        generated_(generated),
        prefix_(std::move(prefix)),
        rtl_{.folder = folder} {}

  UserRtl read(BoardFiles board) && {
    read_headers();
    std::vector<std::string>& sources = rtl_.lists[UserRtl::kList];
    read_list(folder_ / UserRtl::kList, folder_, sources);
    for (const auto& [name, digest] : generated_) {
      if (name.starts_with("rtl/") && name.ends_with(".v") &&
          std::ranges::count(sources, name) == 0)
        rtl_.removed.insert(name);
    }
    follow_references(sources);

    if (first_file({folder_}, UserRtl::kClusterList)) extend_list(UserRtl::kClusterList);
    if (board == BoardFiles::Read) read_board();
    prepend_defines();

    const std::set<std::string> outside =
        files_outside(with_prefix(std::string(kTopModule), prefix_), rtl_);
    for (const auto& [key, name] : names_) {
      if (is_users(key) && outside.contains(name) && !name.starts_with("board/"))
        rtl_.outside_top.insert(key);
    }
    std::string all;
    for (const auto& [name, file] : rtl_.files) all += name + support::digest(file.text);
    for (const auto& [list, names] : rtl_.lists) all += fmt::format("{}\n", fmt::join(names, " "));
    rtl_.digest = support::digest(all);
    return std::move(rtl_);
  }

 private:
  /// The path from the design's folder, by which the manifest knows a file.
  [[nodiscard]] std::string key_of(const fs::path& path) const {
    return absolute(path).lexically_normal().lexically_relative(
        absolute(folder_).lexically_normal());
  }

  [[nodiscard]] bool is_users(const std::string& key) const {
    return rtl_.edited.contains(key) || rtl_.added.contains(key);
  }

  /// Line ends and a byte order mark are no edit.
  std::string read_text(const fs::path& path) {
    std::string text = plain_lines(support::read_file(path, kLargestSource));
    rtl_.paths_read.insert(path);
    if (const std::string key = key_of(path); !generated_.contains(key)) {
      rtl_.added.insert(key);
    } else if (generated_.at(key) != support::digest(text)) {
      rtl_.edited.insert(key);
    }
    return text;
  }

  /// A name for the copy that every tool accepts, and that no file of the harness has.
  [[nodiscard]] std::string name_for(std::string key) const {
    if (generated_.contains(key)) return key;
    boost::replace_all(key, "../", "up/");
    const auto is_odd = [](unsigned char letter) {
      return std::isalnum(letter) == 0 && letter != '.' && letter != '/';
    };
    std::ranges::replace_if(key, is_odd, '_');
    std::string name = "added/" + key;
    while (rtl_.files.contains(name)) name.insert(name.rfind('/') + 1, "_");
    return name;
  }

  /// Returns the file's name in the copy.
  std::string add_file(const fs::path& path, bool is_data = false) {
    const std::string key = key_of(path);
    if (names_.contains(key)) return names_.at(key);
    std::string name = names_[key] = name_for(key);
    std::error_code error;  // After a link, ".." may not lead back.
    const bool can_shorten = equivalent(path, path.lexically_normal(), error);
    rtl_.files[name] = {read_text(path), can_shorten ? path.lexically_normal() : path, is_data};
    if (!is_data && !name.ends_with(".tcl")) unscanned_.push_back(key);
    return name;
  }

  /// The header is there twice, and a tool reads only the first that it meets. An edit of either
  /// is meant for the design.
  void read_headers() {
    std::vector<std::string> present;
    std::vector<std::string> edited;
    const std::array names{with_prefix(fmt::format("rtl/{}", kHeaderSource), prefix_),
                           with_prefix(fmt::format("rtl/{}", kHeaderFile), prefix_)};
    for (const std::string& name : names) {
      if (first_file({folder_}, name)) present.push_back(add_file(folder_ / name));
      if (rtl_.edited.contains(name)) edited.push_back(name);
    }
    if (edited.size() == 2 && rtl_.files.at(names[0]).text != rtl_.files.at(names[1]).text) {
      throw std::invalid_argument(fmt::format(
          "{} and {} are two copies of one header, and have different edits; make them equal",
          (folder_ / names[0]).string(), (folder_ / names[1]).string()));
    }
    if (edited.size() != 1 || present.size() != 2) return;
    const std::string& other = names[edited[0] == names[0] ? 1 : 0];
    rtl_.files.at(other) = rtl_.files.at(edited[0]);
    rtl_.note = fmt::format(
        "the header's edit is applied to its copy {} too, which other tools "
        "will read as it is",
        other);
  }

  /// Relative paths start at `base`.
  void read_list(const fs::path& list, const fs::path& base, std::vector<std::string>& sources) {
    if (!lists_read_.insert(canonical(list)).second) return;
    for (const ListEntry& entry : parse_file_list(read_text(list), list.lexically_normal())) {
      using enum ListEntry::Kind;
      const fs::path path = base / entry.value;
      if (entry.kind == Define) {
        defines_ += fmt::format("`define {}\n", boost::replace_first_copy(entry.value, "=", " "));
      } else if (entry.kind == IncludeFolder) {
        include_folders_.push_back(path);
      } else if (entry.kind == LibraryFolder) {
        library_folders_.push_back(path);
      } else if (rtl_.removed.contains(key_of(path))) {
        continue;  // files.f decides which of rtl/ belong to the design.
      } else if (!first_file({base}, entry.value)) {
        throw std::invalid_argument(fmt::format("{}: there is no file {}; paths start at {}",
                                                entry.place, echo(entry.value), base.string()));
      } else if (entry.kind != Source) {
        read_list(path, entry.kind == List ? folder_ : path.parent_path(), sources);
      } else if (const std::string name = add_file(path); std::ranges::count(sources, name) == 0) {
        sources.push_back(name);
      }
    }
  }

  /// The other lists are for designs around the top, so they have all that files.f has.
  void extend_list(const std::string& list) {
    std::vector<std::string>& sources = rtl_.lists[list] = rtl_.lists.at(UserRtl::kList);
    read_list(folder_ / list, folder_, sources);
    follow_references(sources);
  }

  void read_board() {
    if (!first_file({folder_}, UserRtl::kBoardList)) {
      throw std::invalid_argument(fmt::format("--rtl {}: there is no {}, so there is no self-test",
                                              folder_.string(), UserRtl::kBoardList));
    }
    for (const auto& [name, digest] : generated_) {
      if (name.starts_with("board/") && name != UserRtl::kBoardList && first_file({folder_}, name))
        add_file(folder_ / name);
    }
    extend_list(UserRtl::kBoardList);
  }

  /// Adds the files that those so far name, and the modules that they need from libraries.
  void follow_references(std::vector<std::string>& sources) {
    while (!unscanned_.empty()) {
      const std::string key = unscanned_.back();
      unscanned_.pop_back();
      UserRtl::File& file = rtl_.files.at(names_.at(key));
      file.text = with_references(file, is_users(key));
      if (library_folders_.empty()) continue;
      for (const std::string_view token : verilog_tokens(file.text)) {
        for (const char* suffix : {".v", ".sv"}) {
          const auto found = first_file(library_folders_, std::string(token) + suffix);
          if (found && !names_.contains(key_of(*found))) sources.push_back(add_file(*found));
        }
      }
    }
  }

  /// The text, with the copy's name in each string that names a file. In the user's Verilog that
  /// may be any string, since a parameter or a macro can carry it to $readmemh or `include.
  std::string with_references(const UserRtl::File& file, bool is_users_file) {
    std::vector<fs::path> folders = include_folders_;
    folders.insert(folders.end(), {fs::path(file.path).parent_path(), folder_, folder_ / "rtl"});
    const std::vector<std::string_view> tokens = verilog_tokens(file.text);
    std::string text = file.text;
    for (std::size_t at = tokens.size(); at-- > 1;) {
      const bool is_include = tokens[at - 1] == "include";
      const bool is_output = tokens[at - 1] == "$dumpfile" ||
                             (tokens[at - 1] == "$fopen" &&
                              (at + 1 == tokens.size() || !tokens[at + 1].starts_with("\"r")));
      if (!tokens[at].starts_with('"') || !(is_include || is_users_file) || is_output) continue;
      const std::string typed(tokens[at].substr(1, tokens[at].size() - 2));
      const std::optional<fs::path> found = first_file(folders, typed);
      if (!found) continue;
      const std::string name = add_file(*found, !is_include);
      if (is_include && name == "rtl/" + typed) continue;
      text.replace(static_cast<std::size_t>(tokens[at].data() - file.text.data()) + 1, typed.size(),
                   name);
    }
    return text;
  }

  /// As a source, the macros reach every tool in the same way.
  void prepend_defines() {
    if (defines_.empty()) return;
    rtl_.files[kDefinesFile] = {defines_, folder_ / UserRtl::kList};
    for (auto& [list, sources] : rtl_.lists) sources.insert(sources.begin(), kDefinesFile);
  }

  fs::path folder_;
  const Digests& generated_;
  std::string prefix_;
  UserRtl rtl_;

  std::map<std::string, std::string> names_;  ///< In the copy, by key.
  std::vector<std::string> unscanned_;        ///< Keys.
  std::set<fs::path> lists_read_;
  std::vector<fs::path> include_folders_;
  std::vector<fs::path> library_folders_;
  std::string defines_;
};

}  // namespace

UserRtl read_user_rtl(const fs::path& folder, const Digests& generated, const std::string& prefix,
                      BoardFiles board) {
  return RtlReader(folder, generated, prefix).read(board);
}

}  // namespace atomesh::gen
