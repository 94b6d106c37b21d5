#include "analysis/profile/profile.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace atomesh::analysis {
namespace {

template <typename Entry>
void rank_by_lost_cycles(std::vector<Entry>& entries) {
  std::ranges::stable_sort(entries, std::greater(), [](const Entry& it) { return it.cost.lost; });
}

template <typename Key, typename Entry>
std::vector<Entry> ranked_values(std::map<Key, Entry> map) {
  std::vector<Entry> entries;
  entries.reserve(map.size());
  for (auto& [key, entry] : map) entries.push_back(std::move(entry));
  rank_by_lost_cycles(entries);
  return entries;
}

const std::string& begin_site(const Recording& recording, const Attempt& attempt) {
  return recording.sites.at(attempt.source).line;
}

std::optional<TransactionProfile::Rival> rival_of(const Recording& recording, const Abort& abort) {
  if (!abort.rival) return std::nullopt;
  const std::vector<Attempt>& attempts = recording.cores.at(*abort.rival).attempts;
  if (!abort.conflicts.empty()) {
    const Party& rival = rival_party(abort);
    if (rival.attempt == 0) return {{recording.sites.at(rival.access.source).line, true}};
    return {{begin_site(recording, attempts.at(rival.attempt - 1))}};
  }
  // The rival asked for serial mode, for the attempt that it had open or began next.
  if (attempts.empty()) return std::nullopt;
  const auto serial = std::partition_point(attempts.begin(), attempts.end() - 1,
                                           [&](const auto& it) { return it.ended < abort.doomed; });
  return {{begin_site(recording, *serial)}};
}

void add_attempt(TransactionProfile& transaction, const Attempt& attempt) {
  transaction.stalled += attempt.stalled;
  if (attempt.committed) ++transaction.commits;
  for (const auto& [size, lines] : {std::pair(&transaction.read_set, attempt.lines.read),
                                    std::pair(&transaction.write_set, attempt.lines.written)}) {
    size->largest = std::max(size->largest, lines);
    if (attempt.committed) {
      size->mean += (lines - size->mean) / static_cast<double>(transaction.commits);
    }
  }
}

std::vector<TransactionProfile> transactions_of(const Recording& recording) {
  std::map<std::string, TransactionProfile> transactions;
  for (const Timeline& core : recording.cores) {
    for (const Attempt& attempt : core.attempts) {
      add_attempt(transactions[begin_site(recording, attempt)], attempt);
    }
  }
  std::map<std::string, std::map<std::pair<std::string, bool>, TransactionProfile::Rival>> rivals;
  for (const Abort& abort : recording.aborts) {
    const std::string& site = transaction_site(recording, abort);
    transactions[site].cost.add(abort);
    ++transactions[site].causes[abort.cause];
    if (const auto rival = rival_of(recording, abort)) {
      rivals[site].try_emplace({rival->site, rival->plain}, *rival).first->second.cost.add(abort);
    }
  }
  for (auto& [site, transaction] : transactions) {
    transaction.site = site;
    transaction.rivals = ranked_values(std::move(rivals[site]));
  }
  std::vector<TransactionProfile> ranking = ranked_values(std::move(transactions));
  std::ranges::stable_sort(ranking, std::greater(), [](const TransactionProfile& it) {
    return std::tuple(it.cost.lost, it.stalled, it.commits);
  });
  return ranking;
}

void add_access(Collision::Side& side, const Site& site, const Access& access, Datum datum) {
  side = {site, writes(access.op), datum.object, std::min(side.lowest_offset, datum.offset),
          std::max(side.highest_offset, datum.offset)};
}

std::vector<DataProfile> data_of(const Recording& recording) {
  using Key = std::tuple<Site, bool, Site, bool, ObjectId, Sharing>;
  std::map<ObjectId, DataProfile> data;
  std::map<ObjectId, std::map<Key, Collision>> collisions;
  for (const Abort& abort : recording.aborts) {
    if (abort.conflicts.empty()) continue;
    const Access& own = victim_party(abort).access;
    const Access& rivals = rival_party(abort).access;
    const Site& own_site = recording.sites.at(own.source);
    const Site& rival_site = recording.sites.at(rivals.source);
    const Sharing sharing = abort.conflicts.front().sharing;
    data[abort.datum.object].cost.add(abort);
    Collision& collision =
        collisions[abort.datum.object][{own_site, writes(own.op), rival_site, writes(rivals.op),
                                        abort.rival_datum.object, sharing}];
    add_access(collision.victim, own_site, own, abort.datum);
    add_access(collision.rival, rival_site, rivals, abort.rival_datum);
    collision.sharing = sharing;
    collision.cost.add(abort);
    collision.aborts.push_back(abort.number);
  }
  for (auto& [object, profile] : data) {
    profile.object = object;
    profile.collisions = ranked_values(std::move(collisions[object]));
  }
  return ranked_values(std::move(data));
}

std::vector<AbortGroup> groups_of(const Recording& recording) {
  std::map<std::tuple<std::string, tb::Status, Site>, AbortGroup> groups;
  for (const Abort& abort : recording.aborts) {
    const AbortGroup group{transaction_site(recording, abort), abort.cause,
                           recording.sites.at(abort.access.source)};
    groups.try_emplace({group.transaction, group.cause, group.request}, group)
        .first->second.cost.add(abort);
  }
  return ranked_values(std::move(groups));
}

}  // namespace

void Cost::add(const Abort& abort) {
  ++aborts;
  lost += abort.lost();
  if (costliest != 0 && abort.lost() <= most_lost) return;
  costliest = abort.number;
  most_lost = abort.lost();
}

Profile profile_of(const Recording& recording) {
  Profile profile{0, transactions_of(recording), data_of(recording), groups_of(recording)};
  for (const Abort& abort : recording.aborts) profile.lost += abort.lost();
  return profile;
}

const std::string& transaction_site(const Recording& recording, const Abort& abort) {
  return begin_site(recording, recording.cores.at(abort.core).attempts.at(abort.attempt - 1));
}

}  // namespace atomesh::analysis
