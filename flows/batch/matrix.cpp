#include "flows/batch/matrix.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/catalog.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/presets.hpp"
#include "gen/config/toml.hpp"
#include "sim/run/find_workload.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {
namespace {

using Node = gen::TomlNode;
using Nodes = std::vector<const Node*>;

constexpr std::size_t kMostJobs = 100'000;
constexpr std::size_t kLargestConfig = 64 << 10;

const Words kMatrixKeys{"workloads", "seeds",      "system", "set",
                        "engine",    "max-cycles", "about",  "plot"};

const Node* child_of(const Node& table, std::string_view key) {
  const auto found = std::ranges::find(table.children, key, &Node::key);
  return found == table.children.end() ? nullptr : &*found;
}

/// A folder's path, such that it does not look like a flag.
std::string as_argument(const std::filesystem::path& folder) {
  return folder.string().starts_with('-') ? "." / folder : folder;
}

class SuiteReader {
 public:
  explicit SuiteReader(const gen::Toml& source)
      : file_(source.name), folder_(file_.parent_path()), top_(gen::read_tree(source)) {}

  SuiteFile read() {
    check_keys(top_, kMatrixKeys, {"group", "require-coverage", "require-races"});
    SuiteFile suite{.folder = folder_, .about = about(top_)};
    const auto is_true = [&](const char* key) {
      const Node* node = child_of(top_, key);
      return node != nullptr && one_of(*node, {"true", "false"}) == "true";
    };
    suite.requires_coverage = is_true("require-coverage");
    suite.requires_races = is_true("require-races");
    const Node* groups = child_of(top_, "group");
    if (groups == nullptr) {
      suite.groups.push_back(matrix({.line = 1}, file_.stem()));
      return suite;
    }

    const Node* unused = child_of(top_, "workloads");
    for (const Node* group : axis(*groups)) {
      check_keys(table(*group), kMatrixKeys, {"name"});
      const Node* name = child_of(*group, "name");
      suite.groups.push_back(
          matrix(*group, name ? text(*name) : fmt::format("group {}", suite.groups.size() + 1)));
      if (!child_of(*group, "workloads")) unused = nullptr;
    }
    if (unused)
      refuse(*unused, "each group has its own, so these would not run; give them a [[group]]");
    return suite;
  }

 private:
  [[nodiscard]] std::string place(const Node& node) const {
    return fmt::format("{}:{}", file_.string(), node.line);
  }

  [[nodiscard]] std::string quotation(const Node& node) const {
    const bool is_value = node.kind == Node::Kind::Value;
    return fmt::format("{}: {}{}", place(node), gen::echo(node.key),
                       is_value ? " = " + gen::echo(node.value) : "");
  }

  [[noreturn]] void refuse(const Node& node, std::string_view why) const {
    throw std::invalid_argument(fmt::format("{}: {}", quotation(node), why));
  }

  void check_keys(const Node& table, Words keys, const Words& more = {}) const {
    keys.insert(keys.end(), more.begin(), more.end());
    for (const Node& child : table.children) {
      if (std::ranges::count(keys, child.key) > 0) continue;
      refuse(child, "unknown key; " +
                        gen::near_name_hint(child.key, keys, "allowed: " + gen::one_of(keys)));
    }
  }

  /// The elements of a list. Anything else is a list of one.
  [[nodiscard]] Nodes axis(const Node& node) const {
    if (node.kind != Node::Kind::Array) return {&node};
    if (node.children.empty()) refuse(node, "an empty list leaves no job; give it a value");
    Nodes elements;
    for (const Node& element : node.children) elements.push_back(&element);
    return elements;
  }

  [[nodiscard]] const Node& table(const Node& node) const {
    if (node.kind != Node::Kind::Table) refuse(node, "expected a table, or a list of tables");
    return node;
  }

  [[nodiscard]] const std::string& text(const Node& node) const {
    if (node.kind != Node::Kind::Value) refuse(node, "expected a value, and not a table or a list");
    if (node.value.find('\0') != std::string::npos) refuse(node, "no argument can hold a NUL");
    return node.value;
  }

  [[nodiscard]] const std::string& one_of(const Node& node, const Words& names) const {
    if (std::ranges::count(names, text(node)) == 0) {
      refuse(node, "unknown name; allowed: " + gen::one_of(names));
    }
    return node.value;
  }

  [[nodiscard]] std::uint64_t number(const Node& node, std::uint64_t least) const {
    const std::string_view digits = text(node);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error != std::errc{} || end != digits.end() || value < least) {
      refuse(node, fmt::format("expected a whole number from {}", least));
    }
    return value;
  }

  void check_size(const Node& node, double jobs) const {
    if (jobs <= kMostJobs) return;
    throw std::invalid_argument(
        fmt::format("{}: too many jobs; allowed: up to {} in a suite", place(node), kMostJobs));
  }

  /// The file that a value names. It must be a regular file, since jobs read it again.
  [[nodiscard]] std::string path(const Node& node) const {
    std::filesystem::path found = folder_ / text(node);
    if (std::error_code error; !std::filesystem::is_regular_file(found, error)) {
      refuse(node, fmt::format("there is no file {}; paths start at the suite's folder",
                               gen::echo(found.string())));
    }
    // The path must not look like a flag or a built-in name.
    const bool is_bare = !found.has_parent_path() && !found.has_extension();
    if (is_bare || found.string().starts_with('-')) found = "." / found;
    return found;
  }

  [[nodiscard]] Choice choice(const Node& node) const {
    return {.key = node.key, .typed = text(node), .value = node.value, .place = place(node)};
  }

  [[nodiscard]] Choice workload(const Node& node) const {
    Choice chosen = choice(node);
    const Words names = sim::workload_names();
    if (std::ranges::count(names, chosen.typed) > 0) return chosen;
    std::error_code error;
    if (chosen.typed.find_first_of("./") == std::string::npos &&
        !std::filesystem::exists(folder_ / chosen.typed, error)) {
      refuse(node, "unknown name; " + gen::near_name_hint(chosen.typed, names,
                                                          "allowed: a .stream file, an ELF file, " +
                                                              gen::one_of(names)));
    }
    chosen.value = path(node);
    return chosen;
  }

  [[nodiscard]] Choice system_key(const Node& node) const {
    Choice chosen = choice(node);
    gen::Draft draft;
    if (node.key == "preset") {
      chosen.value = one_of(node, gen::names_of(gen::presets()));
    } else if (node.key == "rtl") {
      chosen.value = as_argument(folder_ / chosen.typed);
    } else if (node.key == "config") {
      chosen.value = path(node);
      for (gen::Assignment& assignment : gen::read_assignments(
               {chosen.value, support::read_file(chosen.value, kLargestConfig)})) {
        assignment.folder = std::filesystem::path(chosen.value).parent_path();
        draft.assign(assignment, gen::Layer::File);
      }
    } else {
      draft.assign({node.key, node.value, quotation(node), folder_}, gen::Layer::File);
      if (!gen::input_files(draft.system()).empty()) chosen.value = path(node);
    }
    return chosen;
  }

  [[nodiscard]] std::vector<std::uint64_t> seeds(const Node& list) const {
    std::vector<std::uint64_t> all;
    for (const Node* seed : axis(list)) {
      if (seed->kind != Node::Kind::Table) {
        all.push_back(number(*seed, 0));
        continue;
      }
      check_keys(*seed, {"from", "to"});
      if (seed->children.size() != 2) refuse(*seed, "write a range as { from = 1, to = 10 }");
      const std::uint64_t from = number(*child_of(*seed, "from"), 0);
      const std::uint64_t more = number(*child_of(*seed, "to"), from) - from;
      check_size(*seed, static_cast<double>(all.size()) + static_cast<double>(more));
      for (std::uint64_t step = 0; step <= more; ++step) all.push_back(from + step);
    }
    return all;
  }

  [[nodiscard]] std::string about(const Node& table) const {
    const Node* found = child_of(table, "about");
    return found ? text(*found) : "";
  }

  [[nodiscard]] Plotting plotting(const Node& plot) const {
    if (plot.kind != Node::Kind::Table)
      refuse(plot, R"(expected a table, such as { along = "cores" })");
    check_keys(plot, {"along", "apart", "columns"});
    const auto names = [&](const Node& list) {
      std::vector<Choice> chosen;
      if (list.kind == Node::Kind::Array && list.children.empty()) return chosen;
      for (const Node* name : axis(list)) chosen.push_back(choice(*name));
      return chosen;
    };
    Plotting asked;
    if (const Node* along = child_of(plot, "along")) asked.along = choice(*along);
    if (const Node* apart = child_of(plot, "apart")) asked.apart = names(*apart);
    if (const Node* columns = child_of(plot, "columns")) asked.columns = names(*columns);
    return asked;
  }

  using ReadChoice = Choice (SuiteReader::*)(const Node&) const;

  /// Adds each combination of the values in `keys`, and in those `defaults` that `keys` does not
  /// override.
  void combine(const Node& defaults, const Node& keys, ReadChoice read_choice,
               std::vector<Combination>& all) const {
    std::vector<Combination> combinations(1);
    const auto multiply = [&](const Node& key) {
      std::vector<Choice> values;
      for (const Node* value : axis(key)) values.push_back((this->*read_choice)(*value));
      check_size(key, static_cast<double>(all.size() + combinations.size() * values.size()));
      for (const Combination& start : std::exchange(combinations, {})) {
        for (const Choice& value : values) combinations.emplace_back(start).push_back(value);
      }
    };
    for (const Node& key : table(defaults).children) {
      if (!child_of(keys, key.key)) multiply(key);
    }
    for (const Node& key : table(keys).children) multiply(key);
    all.insert(all.end(), combinations.begin(), combinations.end());
  }

  [[nodiscard]] std::vector<Combination> combinations(const Node& group, std::string_view key,
                                                      ReadChoice read_choice) const {
    const Node empty{.kind = Node::Kind::Table};
    const auto tables = [&](const Node& parent) {
      const Node* found = child_of(parent, key);
      return axis(found ? *found : empty);
    };
    std::vector<Combination> all;
    for (const Node* defaults : tables(top_)) {
      for (const Node* keys : tables(group)) combine(*defaults, *keys, read_choice, all);
    }
    return all;
  }

  Matrix matrix(const Node& group, std::string name) {
    const auto find = [&](std::string_view key) {
      const Node* own = child_of(group, key);
      return own ? own : child_of(top_, key);
    };
    Matrix made{.name = std::move(name),
                .about = about(group),
                .plot = find("plot") ? plotting(*find("plot")) : Plotting{},
                .systems = combinations(group, "system", &SuiteReader::system_key),
                .sets = combinations(group, "set", &SuiteReader::choice),
                .seeds = find("seeds") ? seeds(*find("seeds")) : std::vector<std::uint64_t>{1}};
    if (!find("workloads")) {
      throw std::invalid_argument(fmt::format(
          R"({}: there are no workloads; put a line such as workloads = ["counter"] above [system] and [set])",
          place(group)));
    }
    for (const Node* each : axis(*find("workloads"))) made.workloads.push_back(workload(*each));
    const Node tiled{.value = "tiled"};
    for (const Node* engine : axis(find("engine") ? *find("engine") : tiled)) {
      const bool flat = one_of(*engine, {"tiled", "flat"}) == "flat";
      made.engines.push_back(flat ? sim::Engine::Flat : sim::Engine::Tiled);
    }
    if (const Node* limit = find("max-cycles")) made.max_cycles = number(*limit, 1);

    double jobs = 1;
    for (const std::size_t size : {made.systems.size(), made.engines.size(), made.workloads.size(),
                                   made.sets.size(), made.seeds.size()}) {
      jobs *= static_cast<double>(size);
    }
    jobs_ += jobs;
    check_size(group, jobs_);
    return made;
  }

  std::filesystem::path file_;
  std::filesystem::path folder_;
  Node top_;
  double jobs_ = 0;
};

}  // namespace

SuiteFile read_suite_file(const gen::Toml& source) { return SuiteReader(source).read(); }

void use_design(SuiteFile& file, const std::filesystem::path& folder) {
  const Choice design{.key = "rtl",
                      .typed = as_argument(proximate(folder, file.folder / ".")),
                      .value = as_argument(folder),
                      .place = "--rtl"};
  for (Matrix& matrix : file.groups) {
    for (Combination& system : matrix.systems) {
      std::erase_if(system, [](const Choice& choice) { return choice.key == "rtl"; });
      system.push_back(design);
    }
  }
}

}  // namespace atomesh::flows
