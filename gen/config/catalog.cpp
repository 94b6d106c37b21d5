// The names and one-line summaries that `atomesh list` prints.
#include "gen/config/catalog.hpp"

#include "gen/config/protocol_script.hpp"

namespace atomesh::gen {

std::vector<Named> protocols() {
  std::vector<Named> entries;
  for (const std::string& name : script::built_in_names()) {
    entries.push_back({name, std::string(script::built_in(name).declared.summary)});
  }
  return entries;
}

std::vector<Named> commit_schemes() {
  return {{"token", "one commit at a time"},
          {"signature", "an arbiter lets commits overlap if their Bloom filters are disjoint"},
          {"tid", "Scalable TCC: commits are numbered, and each bank serves them in order"}};
}

std::vector<Named> policies() {
  return {
      {"writer-wins", "the requester aborts if the holder wrote the line, else the holder does",
       "ee-base"},
      {"oldest-wins", "the younger transaction aborts", "ee-est"},
      {"most-wins", "the transaction that has won fewer conflicts aborts", "ee-ncg"},
      {"experience", "the lower score aborts; a win adds the loser's score", "ee-ncgp"},
      {"logtm", "the requester waits, and aborts only if it may be in a deadlock"},
      {"requester-wins", "the holder aborts"},
      {"passive", "the requester aborts"},
      {"polite", "the requester waits, with pauses that double, and then the holder aborts"},
      {"karma", "the holder aborts once the requester's lines plus retries reach its own lines"},
      {"eruption", "karma, where a win adds the loser's score"},
      {"polka", "karma, with pauses that double"},
      {"greedy", "a holder that is younger or waiting aborts; else the requester waits"},
      {"greedy-ft", "greedy, with a timeout that doubles"},
      {"timestamp", "a younger holder aborts, and so does an idle one after a timeout"},
      {"published-timestamp", "a younger holder aborts, and so does one idle past its own timeout"},
      {"kindergarten", "requester and holder take turns to abort"},
  };
}

std::vector<std::string> names_of(const std::vector<Named>& entries) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Named& entry : entries) names.push_back(entry.name);
  return names;
}

}  // namespace atomesh::gen
