#include "sim/program/line_table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fmt/format.h>

#include "support/symbol_names.hpp"

namespace atomesh::sim {
namespace {

struct FileLine {
  const char* file = nullptr;
  Dwarf_Word line = 0;
};

struct LineInFunction {
  FileLine place;
  Dwarf_Die function;
};

/// `atomesh cc` maps the folders of its own headers to the first of these.
bool is_library_file(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 4> kFolders{"/atomesh-toolchain/", "/usr/include/",
                                                     "/usr/lib/", "/usr/sparc64-linux-gnu/"};
  return std::ranges::any_of(kFolders,
                             [&](auto folder) { return path.native().starts_with(folder); });
}

std::filesystem::path compilation_folder(Dwarf_Die& unit) {
  Dwarf_Attribute attribute;
  const char* folder = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute));
  return folder == nullptr ? "" : folder;
}

FileLine line_of_instruction(Dwarf_Die& unit, Address pc) {
  Dwarf_Line* row = dwarf_getsrc_die(&unit, pc);
  int number = 0;
  if (dwarf_lineno(row, &number) != 0) return {};
  return {dwarf_linesrc(row, nullptr, nullptr), static_cast<Dwarf_Word>(number)};
}

FileLine line_of_inlined_call(Dwarf_Die& unit, Dwarf_Die& call) {
  Dwarf_Attribute attribute;
  Dwarf_Files* files = nullptr;
  Dwarf_Word file = 0;
  Dwarf_Word line = 0;
  if (dwarf_getsrcfiles(&unit, &files, nullptr) != 0 ||
      dwarf_formudata(dwarf_attr(&call, DW_AT_call_file, &attribute), &file) != 0 ||
      dwarf_formudata(dwarf_attr(&call, DW_AT_call_line, &attribute), &line) != 0) {
    return {};
  }
  return {dwarf_filesrc(files, file, nullptr, nullptr), line};
}

/// Searches every lexical block, because their ranges may overlap in optimized code.
std::optional<Dwarf_Die> inlined_call_at(const Dwarf_Die& function, Address pc) {
  for (std::vector<Dwarf_Die> scopes{function}; !scopes.empty();) {
    Dwarf_Die entry = scopes.back();
    scopes.pop_back();
    for (int end = dwarf_child(&entry, &entry); end == 0; end = dwarf_siblingof(&entry, &entry)) {
      const int tag = dwarf_tag(&entry);
      if (tag == DW_TAG_lexical_block) scopes.push_back(entry);
      if (tag == DW_TAG_inlined_subroutine && dwarf_haspc(&entry, pc) == 1) return entry;
    }
  }
  return std::nullopt;
}

/// The lines of the inlined calls that lead to `pc`, from the outermost on, and then its own.
std::vector<LineInFunction> lines_leading_to(Dwarf_Die& unit, Dwarf_Die function, Address pc) {
  std::vector<LineInFunction> lines;
  while (std::optional<Dwarf_Die> call = inlined_call_at(function, pc)) {
    lines.push_back({line_of_inlined_call(unit, *call), std::exchange(function, *call)});
  }
  lines.push_back({line_of_instruction(unit, pc), function});
  return lines;
}

std::string identity_of(Dwarf_Die function) {
  const char* name = dwarf_diename(&function);
  int line = 0;
  dwarf_decl_line(&function, &line);
  return fmt::format("{}:{}", name == nullptr ? "" : name, line);
}

}  // namespace

struct LineTable::Index {
  struct Function {
    Dwarf_Addr end = 0;
    Dwarf_Die entry{};
  };

  explicit Index(const Executable& executable) : image(executable.image), code(executable.code) {
    Dwarf_Die unit;
    for (Dwarf_CU* at = nullptr;
         dwarf_get_units(dwarf.get(), at, &at, nullptr, nullptr, &unit, nullptr) == 0;) {
      const std::filesystem::path folder = compilation_folder(unit);
      if (base.empty() && !is_library_file(folder / "")) base = folder;
      dwarf_getfuncs(&unit, add_function, this, 0);
    }
  }

  /// The linker leaves the entries of the functions that it discards, with addresses near 0.
  static int add_function(Dwarf_Die* entry, void* context) {
    Index& index = *static_cast<Index*>(context);
    Dwarf_Addr offset = 0;
    Dwarf_Addr start = 0;
    Dwarf_Addr end = 0;
    for (std::ptrdiff_t at = 0; (at = dwarf_ranges(entry, at, &offset, &start, &end)) > 0;) {
      if (index.code.holds(static_cast<Address>(start))) index.functions[start] = {end, *entry};
    }
    return DWARF_CB_OK;
  }

  [[nodiscard]] std::vector<Line> find(Address pc) {
    const auto next = functions.upper_bound(pc);
    if (next == functions.begin()) return {};
    Function& function = std::prev(next)->second;
    Dwarf_Die unit;
    if (pc >= function.end || !dwarf_diecu(&function.entry, &unit, nullptr, nullptr)) return {};

    const std::filesystem::path folder = compilation_folder(unit);
    std::vector<Line> lines;
    for (const auto& [place, scope] : lines_leading_to(unit, function.entry, pc)) {
      const auto [file, line] = place;
      if (file == nullptr || line == 0) continue;
      const std::filesystem::path path = (folder / file).lexically_normal();
      if (is_library_file(path)) continue;
      const bool is_local = *file != '/' || path.native().starts_with((folder / "").native());
      const std::string name = support::printable(is_local ? path.lexically_proximate(base) : path);
      lines.insert(lines.begin(), {fmt::format("{}:{}", name, line), identity_of(scope)});
    }
    return lines;
  }

  std::string image;  ///< libelf may convert it in place.
  Span code;
  std::unique_ptr<Elf, decltype(&elf_end)> elf{elf_memory(image.data(), image.size()), elf_end};
  std::unique_ptr<Dwarf, decltype(&dwarf_end)> dwarf{
      dwarf_begin_elf(elf.get(), DWARF_C_READ, nullptr), dwarf_end};
  std::filesystem::path base;
  std::map<Dwarf_Addr, Function> functions;  ///< By the start of each of their ranges.
  std::unordered_map<Address, std::vector<Line>> found;
};

LineTable::LineTable(const Executable& executable) : index_(std::make_unique<Index>(executable)) {}

LineTable::~LineTable() = default;

bool LineTable::empty() const { return index_->functions.empty(); }

const std::vector<LineTable::Line>& LineTable::user_lines(Address pc) {
  const auto [known, added] = index_->found.try_emplace(pc);
  if (added) known->second = index_->find(pc);
  return known->second;
}

}  // namespace atomesh::sim
