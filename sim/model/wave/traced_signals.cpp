#include "sim/model/wave/traced_signals.hpp"

#include <algorithm>
#include <set>
#include <sstream>
#include <vector>

namespace atomesh::sim {
namespace {

/// The scopes that lead to a module's signals: the instance, its wrapper, and the module.
constexpr std::size_t kModuleDepth = 3;

/// Verilator's codes count up in bijective base 94, with the lowest digit first.
std::size_t number_of_code(std::string_view code) {
  constexpr std::size_t kDigits = '~' - '!' + 1;
  std::size_t number = 0;
  for (; !code.empty(); code.remove_suffix(1)) {
    number = number * kDigits + static_cast<std::size_t>(code.back() - '!' + 1);
  }
  return number;
}

struct Declaration {
  Scope* scope = nullptr;
  std::string name;
  unsigned width = 0;
  std::size_t code = 0;
};

std::vector<Declaration> declarations_in(const char* header,
                                         const std::function<Scope&(std::string_view)>& scope_of) {
  std::vector<Declaration> declarations;
  std::vector<Scope*> scopes;
  std::istringstream words(header);
  std::string type;
  std::string code;
  std::string name;
  for (std::string word; words >> word;) {
    if (word == "$scope") {
      words >> type >> name;
      scopes.push_back(scopes.empty()                 ? &scope_of(name)
                       : scopes.size() < kModuleDepth ? scopes.back()
                                                      : &(*scopes.back())[name]);
    } else if (word == "$upscope") {
      scopes.pop_back();
    } else if (word == "$var") {
      unsigned width = 0;
      words >> type >> width >> code >> name >> word;
      if (word != "$end") name += ' ' + word;
      if (type != "wire" || scopes.size() < kModuleDepth) continue;
      declarations.push_back({scopes.back(), name, width, number_of_code(code)});
    }
  }
  return declarations;
}

}  // namespace

void TracedSignals::add_to(const std::function<Scope&(std::string_view)>& scope_of,
                           WaveFile::Handle& clock) {
  std::vector<Declaration> declarations = declarations_in(library_.header(tracer()), scope_of);
  std::set<std::size_t> clocks;
  for (const Declaration& signal : declarations) {
    if (signal.name == "clk_i") clocks.insert(signal.code);
    handles_.resize(std::max(handles_.size(), signal.code + 1), WaveFile::kNoHandle);
  }
  for (auto& [scope, name, width, code] : declarations) {
    scope->add(std::move(name), width, clocks.contains(code) ? clock : handles_[code]);
  }
}

// Each line is "1code" for a bit, or "b1010 code" for a vector, with all its bits.
void TracedSignals::write_changes(WaveFile& file) {
  for (std::string_view text = library_.changes(tracer()); !text.empty();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() + 1);
    const bool is_vector = line.starts_with('b');
    if (!is_vector && !line.starts_with('0') && !line.starts_with('1')) continue;

    const std::size_t space = is_vector ? line.rfind(' ') : 0;
    const std::size_t code = number_of_code(line.substr(space + 1));
    if (code >= handles_.size() || handles_[code] == WaveFile::kNoHandle) continue;
    file.change(handles_[code], is_vector ? line.substr(1, space - 1) : line.substr(0, 1));
  }
}

}  // namespace atomesh::sim
