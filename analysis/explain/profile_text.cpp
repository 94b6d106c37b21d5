#include "analysis/explain/profile_text.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "analysis/explain/text_table.hpp"
#include "analysis/profile/profile_cells.hpp"

namespace atomesh::analysis {
namespace {

constexpr std::size_t kTransactionsShown = 10;
constexpr std::size_t kObjectsShown = 5;
constexpr std::size_t kCollisionsShown = 3;
constexpr std::size_t kGroupsShown = 10;

template <typename Entry>
std::span<const Entry> first_entries(const std::vector<Entry>& entries, std::size_t most) {
  return std::span(entries).first(std::min(entries.size(), most));
}

std::string rest_text(std::size_t all, std::size_t shown) {
  return all > shown ? fmt::format("  and {} more; --json FILE has all\n", all - shown) : "";
}

std::string transactions_text(const Profile& profile) {
  if (profile.transactions.empty()) return "";
  const bool stalls = std::ranges::any_of(profile.transactions, &TransactionProfile::stalled);
  std::vector<Cells> rows{{"begins at", "lost", "share", stalls ? "stall" : "", "commits", "aborts",
                           "read set", "write set", profile.lost > 0 ? "aborted by" : ""}};
  for (const auto& transaction : first_entries(profile.transactions, kTransactionsShown)) {
    const double share = static_cast<double>(transaction.cost.lost) /
                         static_cast<double>(std::max<Cycle>(profile.lost, 1));
    Cells causes = cause_texts(transaction);
    Cells rivals = rival_texts(transaction);
    if (causes.empty()) causes.emplace_back("0");
    causes.resize(std::max(causes.size(), rivals.size()));
    rivals.resize(causes.size());
    rows.push_back({transaction.site, std::to_string(transaction.cost.lost),
                    fmt::format("{:.1f}%", 100 * share),
                    stalls ? std::to_string(transaction.stalled) : "",
                    std::to_string(transaction.commits), causes[0],
                    set_text(transaction, transaction.read_set),
                    set_text(transaction, transaction.write_set), rivals[0]});
    for (std::size_t at = 1; at < causes.size(); ++at) {
      rows.push_back({"", "", "", "", "", causes[at], "", "", rivals[at]});
    }
  }
  return "\nTransactions, by cycles lost (sets are in lines, mean / largest):\n" +
         columns("<>>>><>><", rows) + rest_text(profile.transactions.size(), kTransactionsShown);
}

/// An object that has several collisions gets a row for their total.
std::string data_text(const Recording& recording, const Profile& profile) {
  if (profile.data.empty()) return "";
  std::vector<Cells> rows{{"data", "lost", "aborts", "sharing", "victim", "rival"}};
  for (const DataProfile& data : first_entries(profile.data, kObjectsShown)) {
    const std::string object = object_text(recording, data.object);
    const std::size_t count = data.collisions.size();
    if (count > 1) {
      rows.push_back(
          {object, std::to_string(data.cost.lost), std::to_string(data.cost.aborts), "in all"});
    }
    for (const Collision& collision : first_entries(data.collisions, kCollisionsShown)) {
      rows.push_back({count > 1 ? "" : object, std::to_string(collision.cost.lost),
                      std::to_string(collision.cost.aborts), std::string(name(collision.sharing)),
                      side_text(recording, collision.victim, data.object),
                      side_text(recording, collision.rival, data.object)});
    }
    if (count > kCollisionsShown) {
      rows.push_back({"", "", "", fmt::format("and {} more", count - kCollisionsShown)});
    }
  }
  return "\nHot data, and the accesses that collide (+N is the offset in bytes):\n" +
         columns("<>><<<", rows) + rest_text(profile.data.size(), kObjectsShown);
}

std::string groups_text(const Profile& profile) {
  if (profile.groups.empty()) return "";
  std::vector<Cells> rows{{"begins at", "lost", "aborts", "cause", "at", "costliest"}};
  for (const AbortGroup& group : first_entries(profile.groups, kGroupsShown)) {
    rows.push_back({group.transaction, std::to_string(group.cost.lost),
                    std::to_string(group.cost.aborts), std::string(cause_name(group.cause)),
                    site_text(group.request), fmt::format("--abort {}", group.cost.costliest)});
  }
  return "\nLike aborts, grouped; --abort K explains one:\n" + columns("<>><<<", rows) +
         rest_text(profile.groups.size(), kGroupsShown);
}

}  // namespace

std::string profile_text(const Recording& recording, const Profile& profile) {
  return transactions_text(profile) + data_text(recording, profile) + groups_text(profile);
}

}  // namespace atomesh::analysis
