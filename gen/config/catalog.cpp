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
      {"write-through", "transactions own lines at the directory, which breaks cycles of waits"},
      {"lazy", "stores wait in a buffer, and a commit aborts those that have touched its lines"},
      {"herlihy-moss", "a small fully associative cache holds old and new copies of each line"}};
}

std::vector<Named> commit_schemes() {
  return {{"token", "one commit at a time"},
          {"signature", "an arbiter lets commits overlap if their Bloom filters do not"},
          {"tid", "Scalable TCC: commits are numbered, and each bank serves them in order"}};
}

std::vector<Named> policies() {
  return {
      {"writer-wins", "a holder that has written refuses; one that has only read aborts",
       "ee-base"},
      {"oldest-wins", "the younger aborts", "ee-est"},
      {"most-wins", "the one that has won fewer conflicts aborts", "ee-ncg"},
      {"experience", "the lower score aborts; a win adds the loser's score", "ee-ncgp"},
      {"logtm", "the requester waits, and aborts only if it may be in a cycle"},
      {"requester-wins", "the holder aborts"},
      {"passive", "the requester aborts"},
      {"polite", "the requester waits, ever longer, and then the holder aborts"},
      {"karma", "the requester waits until its retries make up for its fewer lines opened"},
      {"eruption", "karma, where a win adds the loser's score"},
      {"polka", "karma, with pauses that double"},
      {"greedy", "a holder that is younger or waiting aborts; else the requester waits"},
      {"greedy-ft", "greedy, with a timeout that doubles"},
      {"timestamp", "a younger holder aborts, and so does an idle one after a while"},
      {"published-timestamp", "a younger holder aborts, and so does one idle past its threshold"},
      {"kindergarten", "the two take turns"},
  };
}

std::vector<std::string> names_of(const std::vector<Named>& entries) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Named& entry : entries) names.push_back(entry.name);
  return names;
}

}  // namespace atomesh::gen
