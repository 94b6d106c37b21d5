#include "flows/prove/transcript.hpp"

#include <iterator>
#include <regex>
#include <sstream>

namespace atomesh::flows::prove {
namespace {

/// Parses `Rule "serve", unit: MissUnit, a: Line_0, c: Cache_1 fired.`, in which Rumur lists the
/// arguments in reverse order.
gen::Firing firing_of(const std::string& rule, const std::string& parameters) {
  static const std::regex argument(R"(: (?:Cache_|Line_)?(\w+))");
  gen::Firing firing{.rule = rule};
  for (std::sregex_iterator it(parameters.begin(), parameters.end(), argument), end; it != end;
       ++it) {
    firing.arguments.insert(firing.arguments.begin(), it->str(1));
  }
  return firing;
}

/// Strips Rumur's wrapping from the model's own message.
std::string violation_of(const std::string& message) {
  static const std::regex wrapped(
      R"re(^\s*(?:invariant "(.*)" failed|(?:.*\.m:[-\d.]+: )?(.*))$)re");
  return std::regex_replace(message, wrapped, "$1$2", std::regex_constants::format_first_only);
}

}  // namespace

Transcript read_search(std::istream& log) {
  static const std::regex fired(R"re(^Rule "(\w+)"(.*) fired\.)re");
  static const std::regex race("cover \"" + std::string(gen::kRaceCover) + "(.*)\" (not )?hit");
  static const std::regex unhit(R"re(cover "(.*)" not hit)re");
  static const std::regex count(R"((\d+) states(,| explored))");

  Transcript transcript;
  Proof& proof = transcript.proof;
  bool violation_follows = false;
  bool traced = false;
  std::smatch match;
  for (std::string line; std::getline(log, line);) {
    if (line.starts_with("The following is the error trace")) {
      violation_follows = !traced;
    } else if (violation_follows && !line.empty()) {
      proof.violation = violation_of(line);
      violation_follows = false;
    } else if (line.starts_with("End of the error trace")) {
      traced = true;
    } else if (!traced && std::regex_search(line, match, fired)) {
      transcript.firings.push_back(firing_of(match[1], match[2]));
    } else if (std::regex_search(line, match, race)) {
      proof.races[match[1]] = !match[2].matched;
    } else if (std::regex_search(line, match, unhit)) {
      proof.unfired_rows.push_back(match[1]);
    } else if (std::regex_search(line, match, count)) {
      proof.states = std::stoull(match[1]);
      if (match[2] == ",") proof.verdict = traced ? Proof::Verdict::Fails : Proof::Verdict::Holds;
    }
  }
  return transcript;
}

std::vector<Proof::Step> read_event_trace(std::istream& log) {
  // Rumur prints a variable as its name, a colon, its value and the end of a line.
  static const std::regex variable(R"( [\w.]+:(?:[A-Z][A-Za-z0-9]*_)?(\w+)\n)");
  const std::string printed(std::istreambuf_iterator<char>(log), {});
  std::istringstream events(std::regex_replace(printed, variable, " $1"));

  std::vector<Proof::Step> steps;
  for (std::string line; std::getline(events, line);) {
    if (line == "@") {
      steps.emplace_back();
    } else if (line.starts_with('@') && !steps.empty()) {
      steps.back().push_back(line.substr(1));
    }
  }
  return steps;
}

}  // namespace atomesh::flows::prove
