// The syntax of a protocol file, which docs/reference/protocol-files.md defines. gen/protocols
// makes tables of its statements.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/protocol_words.hpp"
#include "gen/config/system.hpp"

namespace atomesh::gen::script {

enum class Controller : std::uint8_t { Cache, Directory };

struct Statement {
  enum class Kind : std::uint8_t { State, Row, Change, Narrow, Widen, Remove };

  Kind kind = Kind::Row;
  SourceLine place;
  Controller controller = Controller::Cache;
  Words conditions;  ///< Of the `if` blocks around it. All must hold.
  Words subjects;    ///< The state or row that it defines, or those that it edits.
  std::map<std::string_view, Words> clauses;  ///< By keyword. A state's text is under `kMeaning`.

  [[nodiscard]] bool has(std::string_view clause) const { return clauses.contains(clause); }
  [[nodiscard]] const Word& only(std::string_view clause) const {
    return clauses.at(clause).front();
  }
};

inline constexpr std::size_t kMostStates = 16;  ///< Stable ones in a table, and as many others.
inline constexpr std::string_view kMeaning = "\"";

struct Script {
  std::string file;
  std::string source;
  std::string self_contained;  ///< The source, with each `include` replaced by what it names.
  Declarations declared;
  Word policy;  ///< Where `declared` has it from.
  std::vector<Statement> statements;
};

/// A script lives as long as the process, as the names of rows and states point into it. Throws
/// std::invalid_argument, with the file and line, for bad syntax.
const Script& parse(const std::string& file, const std::string& source);

/// The protocols of the folder protocols/, without its parts.
std::vector<std::string> built_in_names();
const Script& built_in(const std::string& name);

/// The conditions on a system that `if` can test, and whether each holds.
std::map<std::string_view, bool> conditions_of(const System& system);

std::string_view name(Versioning versioning);

/// Throws std::invalid_argument, with a near name or else all of `allowed`.
[[noreturn]] void refuse_unknown(const Word& word, std::string_view kind,
                                 const std::vector<std::string>& allowed);

}  // namespace atomesh::gen::script
