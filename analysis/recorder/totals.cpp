#include "analysis/recorder/totals.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace atomesh::analysis {
namespace {

template <typename Symbols>
std::string either(const Symbols& symbols) {
  std::string text;
  for (const auto& symbol : symbols)
    text += fmt::format("{}{}", text.empty() ? "" : "/", symbol.name);
  return text;
}

std::string row_text(const gen::Row& row) {
  std::string text = fmt::format("in {} on {}", either(row.in), either(row.on));
  const char* separator = " if ";
  for (const auto& [predicate, value] : row.when.literals) {
    text += fmt::format("{}{}{}", std::exchange(separator, " "), value ? "" : "!", predicate.name);
  }
  separator = ": ";
  for (const gen::Action& action : row.then) {
    text += fmt::format("{}{} {}", std::exchange(separator, ", "), action.resource, action.name);
  }
  if (row.next) text += fmt::format("{}to {}", separator, row.next->name);
  return text;
}

template <typename Key, typename Total, typename Weight>
std::vector<Total> heaviest_first(const std::map<Key, Total>& totals, const Weight& weight) {
  std::vector<Total> sorted;
  sorted.reserve(totals.size());
  for (const auto& [key, total] : totals) sorted.push_back(total);
  std::stable_sort(sorted.begin(), sorted.end(), [&](const Total& left, const Total& right) {
    return weight(left) > weight(right);
  });
  return sorted;
}

}  // namespace

void add_totals(Recording& recording, const gen::Hardware& hardware,
                const std::map<Address, Cycle>& stalls) {
  std::map<Address, HotLine> lines;
  std::map<std::pair<CoreId, CoreId>, PairAborts> pairs;
  for (const auto& [line, cycles] : stalls) lines[line].stalled = cycles;
  for (const Abort& abort : recording.aborts) {
    if (abort.line) {
      HotLine& hot = lines[*abort.line];
      ++hot.aborts;
      hot.lost += abort.lost();
      if (!abort.conflicts.empty()) {
        ++hot.by_sharing.at(static_cast<unsigned>(abort.conflicts.front().sharing));
      }
    }
    if (abort.rival) {
      PairAborts& pair = pairs[{*abort.rival, abort.core}];
      pair = {*abort.rival, abort.core, pair.aborts + 1, pair.lost + abort.lost()};
    }
  }
  for (auto& [line, hot] : lines) {
    hot.line = line;
    hot.bank = hardware.map.place(line).bank;
  }
  recording.hot_lines =
      heaviest_first(lines, [](const HotLine& hot) { return hot.lost + hot.stalled; });
  recording.pair_aborts = heaviest_first(pairs, [](const PairAborts& pair) { return pair.lost; });

  for (const gen::Table* table : {&hardware.protocol.l1, &hardware.protocol.dir}) {
    for (const gen::Row& row : table->rows()) recording.rows.emplace(row.name, row_text(row));
  }
}

}  // namespace atomesh::analysis
