#include "analysis/profile/profile_cells.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace atomesh::analysis {

std::string site_text(const Site& site) {
  return site.routine.empty() ? site.line : fmt::format("{} in {}", site.line, site.routine);
}

std::string object_text(const Recording& recording, ObjectId object) {
  const auto& [kind, name, line] = recording.objects.at(object);
  if (kind == DataObject::Kind::Variable) return name;
  if (kind == DataObject::Kind::Allocation) return "allocated at " + name;
  const std::string holds = recording.names_in(line, recording.system.line_bytes());
  return holds.empty() ? "line " + name : fmt::format("line {} ({})", name, holds);
}

std::string side_text(const Recording& recording, const Collision::Side& side, ObjectId subject) {
  std::string text = fmt::format("{} +{}", side.writes ? "write" : "read", side.lowest_offset);
  if (side.highest_offset != side.lowest_offset) text += fmt::format("..{}", side.highest_offset);
  if (side.object != subject) text += fmt::format(" of [{}]", object_text(recording, side.object));
  return fmt::format("{} at {}", text, site_text(side.site));
}

std::string set_text(const TransactionProfile& transaction, const SetSize& size) {
  return fmt::format("{} / {}", transaction.commits == 0 ? "-" : fmt::format("{:.1f}", size.mean),
                     size.largest);
}

std::vector<std::string> cause_texts(const TransactionProfile& transaction) {
  std::vector<std::pair<tb::Status, std::uint64_t>> causes(transaction.causes.begin(),
                                                           transaction.causes.end());
  std::ranges::stable_sort(causes, std::greater(), [](const auto& it) { return it.second; });
  std::vector<std::string> texts;
  texts.reserve(causes.size());
  for (const auto& [cause, count] : causes) {
    texts.push_back(fmt::format("{} {}", count, cause_name(cause)));
  }
  return texts;
}

std::vector<std::string> rival_texts(const TransactionProfile& transaction) {
  constexpr std::size_t kMostRivals = 3;
  std::vector<std::string> texts;
  for (const auto& [site, plain, cost] : transaction.rivals) {
    if (texts.size() == kMostRivals) {
      texts.push_back(fmt::format("and {} more", transaction.rivals.size() - kMostRivals));
      break;
    }
    texts.push_back(fmt::format("{}{} ({})", plain ? "plain access at " : "", site, cost.aborts));
  }
  return texts;
}

}  // namespace atomesh::analysis
