#include "flows/cc/gcc_arguments.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <sstream>

#include <glib.h>

#include "gen/table/table.hpp"
#include "support/process.hpp"

namespace atomesh::flows::cc {

namespace fs = std::filesystem;
using gen::operator+;

namespace {

using Names = std::set<std::string_view>;

// clang-format off
const Names kCxxSuffixes{
    ".cc", ".cp", ".cxx", ".cpp", ".CPP", ".c++", ".C", ".ii",
    ".hh", ".H", ".hp", ".hxx", ".hpp", ".HPP", ".h++", ".tcc"};
const Names kOtherSourceSuffixes{".c", ".i", ".h", ".s", ".S", ".sx"};
const Names kStopsBeforeLink{"-c", "-S", "-E", "-M", "-MM", "-fsyntax-only"};

/// The next word is no input, though it may be named like one.
const Names kTakesFileName{"-o", "-include", "-imacros", "-MF", "-MT", "-MQ", "-T", "-dumpbase"};
// clang-format on

/// With the words of each @FILE in its place.
Words expanded(const Words& arguments) {
  Words words;
  for (const std::string& word : arguments) {
    g_autofree char* text = nullptr;
    g_auto(GStrv) parts = nullptr;
    int count = 0;
    if (word.starts_with('@') && g_file_get_contents(&word[1], &text, nullptr, nullptr) != 0 &&
        g_shell_parse_argv(text, &count, &parts, nullptr) != 0) {
      words.insert(words.end(), parts, parts + count);
    } else {
      words.push_back(word);
    }
  }
  return words;
}

struct Inputs {
  bool has_source = false;
  bool has_cxx_source = false;
  Words objects;    ///< And archives.
  Words libraries;  ///< Of -l.
  Words folders;    ///< Of -L.

  void add_file(const std::string& name, std::string_view language) {
    const std::string suffix = fs::path(name).extension();
    if (language == "none" ? kCxxSuffixes.contains(suffix) : language.starts_with("c++")) {
      has_source = has_cxx_source = true;
    } else if (language != "none" || name == "-" || kOtherSourceSuffixes.contains(suffix)) {
      has_source = true;
    } else {
      objects.push_back(name);
    }
  }

  void add_linker_words(const std::string& list) {
    std::istringstream words(list);
    for (std::string word; std::getline(words, word, ',');) {
      if (word.starts_with("-l")) libraries.push_back(word.substr(2));
      if (word.ends_with(".a") || word.ends_with(".o")) objects.push_back(word);
    }
  }
};

Inputs inputs_of(const Words& words) {
  Inputs inputs;
  std::string language = "none";
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    const auto value = [&] {
      return word.size() == 2 && at + 1 < words.size() ? words[++at] : word.substr(2);
    };
    if (kTakesFileName.contains(word)) {
      ++at;
    } else if (word.starts_with("-x")) {
      language = value();
    } else if (word.starts_with("-l")) {
      inputs.libraries.push_back(value());
    } else if (word.starts_with("-L")) {
      inputs.folders.push_back(value());
    } else if (word.starts_with("-Wl,")) {
      inputs.add_linker_words(word);
    } else if (word == "-" || !word.starts_with('-')) {
      inputs.add_file(word, language);
    }
  }
  return inputs;
}

/// -fgnu-tm names the clone of a C function _ZGTt, a length and the function's name.
bool is_cxx_symbol(const std::string& name) {
  return g_regex_match_simple(
             R"(^(_Z(?!GTt\d)|__cxa_|__g[xc]{2}_personality|_Unwind_|__dynamic_cast$))",
             name.c_str(), G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT) != 0;
}

bool links_cxx(const CrossTools& tools, const Inputs& inputs) {
  Words files = inputs.objects;
  for (const std::string& library : inputs.libraries) {
    if (library == "stdc++" || library == "supc++") return true;
    for (const fs::path folder : inputs.folders) {
      files.push_back(folder /
                      (library.starts_with(':') ? library.substr(1) : "lib" + library + ".a"));
    }
  }
  if (files.empty()) return false;

  // gcc-nm also reads the objects of -flto. A file that it cannot read is for the linker to report.
  const support::MemoryFile symbols;
  const support::MemoryFile errors;
  const Words nm{tools.cross_tool("gcc-nm", "gcc"), "--undefined-only", "--just-symbols"};
  support::run_process({.command = nm + files, .output = &symbols, .errors = &errors}, [] {});
  std::istringstream names(symbols.text());
  return std::any_of(std::istream_iterator<std::string>(names), {}, is_cxx_symbol);
}

}  // namespace

GccJob job_of(const CrossTools& tools, const Words& arguments) {
  const Words words = expanded(arguments);
  const Inputs inputs = inputs_of(words);
  const bool links =
      (inputs.has_source || !inputs.objects.empty() || !inputs.libraries.empty()) &&
      std::ranges::none_of(words, [](const auto& word) { return kStopsBeforeLink.contains(word); });
  return {.links = links,
          .links_libraries = links && std::ranges::count(words, "-nostdlib") == 0,
          .has_cxx = inputs.has_cxx_source || (links && links_cxx(tools, inputs))};
}

}  // namespace atomesh::flows::cc
