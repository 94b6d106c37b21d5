#include "analysis/profile/profile_json.hpp"

#include <array>
#include <utility>

#include <nlohmann/json.hpp>

#include "analysis/profile/profile.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"

namespace atomesh::analysis {
namespace {

using ProfileJson = nlohmann::ordered_json;

ProfileJson with_cost(ProfileJson json, const Cost& cost) {
  json["aborts"] = cost.aborts;
  json["lost_cycles"] = cost.lost;
  json["costliest_abort"] = cost.aborts == 0 ? ProfileJson() : ProfileJson(cost.costliest);
  return json;
}

ProfileJson site_json(const Site& site) {
  return {{"site", site.line},
          {"routine", site.routine.empty() ? ProfileJson() : ProfileJson(site.routine)}};
}

ProfileJson transaction_json(const TransactionProfile& transaction) {
  const auto set_json = [&](const SetSize& size) {
    return ProfileJson{{"mean", transaction.commits == 0 ? ProfileJson() : ProfileJson(size.mean)},
                       {"largest", size.largest}};
  };
  ProfileJson json =
      with_cost({{"site", transaction.site}, {"commits", transaction.commits}}, transaction.cost);
  json["stall_cycles"] = transaction.stalled;
  json["aborts_by_cause"] = ProfileJson::object();
  for (const auto& [cause, count] : transaction.causes) {
    json["aborts_by_cause"][std::string(cause_name(cause))] = count;
  }
  json["read_set"] = set_json(transaction.read_set);
  json["write_set"] = set_json(transaction.write_set);
  json["aborted_by"] = ProfileJson::array();
  for (const auto& [site, plain, cost] : transaction.rivals) {
    json["aborted_by"].push_back(with_cost({{"site", site}, {"plain", plain}}, cost));
  }
  return json;
}

ProfileJson object_json(const DataObject& object) {
  constexpr std::array<std::string_view, 3> kKinds{"line", "variable", "allocation"};
  return {{"kind", kKinds.at(static_cast<unsigned>(object.kind))}, {"name", object.name}};
}

ProfileJson side_json(const Recording& recording, const Collision::Side& side) {
  ProfileJson json = site_json(side.site);
  json["access"] = side.writes ? "write" : "read";
  json["data"] = object_json(recording.objects.at(side.object));
  json["offset"] = side.lowest_offset;
  json["highest_offset"] = side.highest_offset;
  return json;
}

ProfileJson data_json(const Recording& recording, const DataProfile& data) {
  ProfileJson json = with_cost(object_json(recording.objects.at(data.object)), data.cost);
  for (const Collision& collision : data.collisions) {
    json["collisions"].push_back(with_cost({{"sharing", name(collision.sharing)},
                                            {"victim", side_json(recording, collision.victim)},
                                            {"rival", side_json(recording, collision.rival)}},
                                           collision.cost));
  }
  return json;
}

}  // namespace

std::string profile_json(const Recording& recording) {
  const Profile profile = profile_of(recording);
  const tb::Outcome& outcome = recording.outcome;
  ProfileJson json{{"workload", recording.workload},
                   {"seed", recording.seed},
                   {"set", recording.set},
                   {"system", gen::to_json(recording.system)},
                   {"status", tb::name(outcome.verdict)},
                   {"cycles", outcome.cycles},
                   {"commits", outcome.commits},
                   {"aborts", outcome.aborts},
                   {"lost_cycles", profile.lost},
                   {"transactions", ProfileJson::array()},
                   {"data", ProfileJson::array()},
                   {"abort_groups", ProfileJson::array()}};
  if (recording.system.rtl) json["rtl"] = recording.system.rtl->json();
  for (const TransactionProfile& transaction : profile.transactions) {
    json["transactions"].push_back(transaction_json(transaction));
  }
  for (const DataProfile& data : profile.data) json["data"].push_back(data_json(recording, data));
  for (const AbortGroup& group : profile.groups) {
    json["abort_groups"].push_back(with_cost({{"transaction", group.transaction},
                                              {"cause", cause_name(group.cause)},
                                              {"request", site_json(group.request)}},
                                             group.cost));
  }
  return json.dump(2, ' ', false, ProfileJson::error_handler_t::replace) + '\n';
}

}  // namespace atomesh::analysis
