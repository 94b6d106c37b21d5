// The names and summaries of what can be built.
#include "gen/config/catalog.hpp"

#include "gen/config/presets.hpp"

namespace atomesh::gen {

std::vector<Named> presets() {
  std::vector<Named> entries;
  for (const Preset& preset : preset_table()) entries.push_back({preset.name, preset.summary});
  return entries;
}

std::vector<Named> protocols() {
  return {
      {"write-back", "MESI with eager conflict detection in the caches and an undo log"},
      {"write-through", "transactions own lines at the directory, which breaks cycles of waits"}};
}

std::vector<Named> policies() {
  return {{"writer-wins", "a holder that has written refuses; one that has only read aborts",
           "ee-base"}};
}

std::vector<std::string> names_of(const std::vector<Named>& entries) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Named& entry : entries) names.push_back(entry.name);
  return names;
}

}  // namespace atomesh::gen
