// Sets keys by name, and reports errors with the flag or line that caused them.
#include "gen/config/draft.hpp"

#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/keys.hpp"
#include "gen/table/source_line.hpp"

namespace atomesh::gen {

void Draft::assign(const Assignment& assignment, Layer layer) {
  std::vector<std::string> names;
  bool known = false;
  for_each_key(system_, [&](const auto& key, auto& member) {
    names.emplace_back(key.name);
    if (key.name != assignment.key) return;
    known = true;
    try {
      if constexpr (requires { key.domain.parse(assignment.value); }) {
        member = key.domain.parse(assignment.value);
      } else {
        member = key.domain.parse(assignment.value, assignment.folder);
      }
    } catch (const LineFault&) {
      throw;  // The fault is inside a file, and not in its name.
    } catch (const std::invalid_argument& problem) {
      throw std::invalid_argument(
          fmt::format("{}: {}; allowed: {}", assignment.place, problem.what(), key.allowed()));
    }
    origins_[&member] = {layer, layer >= Layer::File ? assignment.place : ""};
  });
  if (known) return;

  const std::string hint = assignment.key == "preset"
                               ? "choose a preset with the flag --preset"
                               : near_name_hint(assignment.key, names, "allowed: " + one_of(names));
  throw std::invalid_argument(fmt::format("{}: unknown key; {}", assignment.place, hint));
}

void Draft::refuse(std::initializer_list<const void*> members, std::string_view reason) const {
  std::vector<std::string> places;
  std::vector<std::string> unset;
  for (const void* address : members) {
    const auto origin = origins_.find(address);
    if (origin != origins_.end() && !origin->second.place.empty()) {
      places.push_back(origin->second.place);
      continue;
    }
    for_each_key(system_, [&](const auto& key, const auto& member) {
      if (&member == address) unset.push_back(fmt::format("{} {}", key.name, flag_text(member)));
    });
  }
  places.insert(places.end(), unset.begin(), unset.end());

  std::string message = fmt::format("{}: {}", places.front(), reason);
  if (places.size() > 1) {
    message += fmt::format(" (given {})", fmt::join(places.begin() + 1, places.end(), ", "));
  }
  throw std::invalid_argument(message);
}

}  // namespace atomesh::gen
