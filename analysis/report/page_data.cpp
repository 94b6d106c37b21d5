#include "analysis/report/page_data.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "analysis/explain/abort_text.hpp"
#include "analysis/profile/profile_cells.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"

namespace atomesh::analysis {
namespace {

using PageJson = nlohmann::ordered_json;

// These limits keep the file under 20 MB, once its data is compressed.
constexpr std::size_t kMostLaneSpans = 2'000'000;
constexpr std::size_t kExplanationBytes = 40'000'000;
constexpr std::size_t kMostPageAborts = 150'000;
constexpr std::size_t kMostPageLines = 200;
constexpr std::size_t kMostProfileRows = 200;
constexpr std::size_t kMostChartEvents = 1000;
constexpr unsigned kMostRivalGroups = 32;

/// A core's timeline, as the part and the length of each span in turn. With a `grain` above 1, the
/// cycles of each interval of that length are summed by part.
std::vector<Cycle> lane_of(const std::vector<Span>& spans, Cycle grain) {
  std::vector<Cycle> lane;
  std::array<Cycle, kPartCount> pending{};
  const auto flush = [&] {
    for (unsigned part = 0; part < kPartCount; ++part) {
      if (pending[part] > 0) lane.insert(lane.end(), {part, std::exchange(pending[part], 0)});
    }
  };
  for (const Span& span : spans) {
    for (Cycle from = span.start; from < span.end;) {
      const Cycle whole = from % grain == 0 ? (span.end - from) / grain * grain : 0;
      const Cycle to = whole > 0 ? from + whole : std::min(span.end, (from / grain + 1) * grain);
      pending.at(static_cast<unsigned>(span.part)) += to - from;
      if (to % grain == 0) flush();
      from = to;
    }
  }
  flush();
  return lane;
}

/// Rows of values, with the names of their columns given once.
struct PageTable {
  /// Every row must have the same columns, in the same order.
  void add(std::initializer_list<std::pair<const char*, PageJson>> cells) {
    PageJson::array_t row;
    row.reserve(cells.size());
    for (const auto& [column, value] : cells) {
      if (json["rows"].empty()) json["columns"].push_back(column);
      row.push_back(value);
    }
    json["rows"].push_back(std::move(row));
  }

  PageJson json{{"columns", PageJson::array()}, {"rows", PageJson::array()}};
};

PageJson or_null(std::optional<std::uint32_t> number) {
  return number ? PageJson(*number) : PageJson();
}

std::string compact_text(const PageJson& json) {
  return json.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

std::string cores_text(const std::vector<CoreId>& cores) {
  constexpr std::ptrdiff_t kNamed = 8;
  const std::ptrdiff_t more = std::max<std::ptrdiff_t>(std::ssize(cores) - kNamed, 0);
  if (cores.empty()) return "no core";
  return fmt::format("core{} {}{}", cores.size() == 1 ? "" : "s",
                     fmt::join(cores.begin(), cores.end() - more, ", "),
                     more > 0 ? fmt::format(" and {} more", more) : "");
}

std::string_view chart_kind(Event::Kind kind) {
  switch (kind) {
    case Event::Kind::Request: return "request";
    case Event::Kind::Response: return "response";
    case Event::Kind::CacheRow: return "cache row";
    case Event::Kind::BankRow: return "bank row";
    case Event::Kind::ToBank: return "to bank";
    case Event::Kind::ToCache: return "to cache";
    case Event::Kind::Entry: break;
  }
  return "entry";
}

class PageData {
 public:
  explicit PageData(const Recording& recording)
      : recording_(recording), collision_rows_(recording.aborts.size()) {
    add_head();
    add_lanes();
    const Profile profile = profile_of(recording);
    add_transactions(profile);
    add_collisions(profile);
    add_aborts();
    add_lines();
    add_pair_aborts();
    add_links();
    add_banks();
  }

  PageJson json;

 private:
  void add_head() {
    const tb::Outcome& outcome = recording_.outcome;
    json = {{"workload", recording_.workload},
            {"seed", std::to_string(recording_.seed)},  // JavaScript's numbers have 53 bits.
            {"set", recording_.set},
            {"system", gen::to_json(recording_.system)},
            {"status", tb::name(outcome.verdict)},
            {"message", outcome.message.empty() ? recording_.note : outcome.message},
            {"cycles", outcome.cycles},
            {"last_cycle", outcome.last_cycle()},
            {"commits", outcome.commits},
            {"abort_count", outcome.aborts}};
    if (recording_.system.rtl) json["rtl"] = recording_.system.rtl->summary();
    for (unsigned part = 0; part < kPartCount; ++part) {
      json["parts"].push_back(name(static_cast<Part>(part)));
    }
  }

  /// Uses the finest grain that stays within the limit.
  void add_lanes() {
    std::vector<std::vector<Cycle>> lanes;
    Cycle grain = 1;
    for (std::size_t spans = 0; lanes.size() < recording_.cores.size();) {
      lanes.push_back(lane_of(recording_.cores[lanes.size()].spans, grain));
      spans += lanes.back().size() / 2;
      if (spans <= kMostLaneSpans) continue;
      lanes.clear();
      spans = 0;
      grain *= 4;
    }
    json["lanes"] = lanes;
    json["grain"] = grain;
  }

  void add_transactions(const Profile& profile) {
    PageTable rows;
    for (const TransactionProfile& transaction : profile.transactions) {
      const auto index = static_cast<std::uint32_t>(transaction_rows_.size());
      transaction_rows_[transaction.site] = index;
      if (index >= kMostProfileRows) continue;
      rows.add({{"index", index},
                {"site", transaction.site},
                {"lost", transaction.cost.lost},
                {"stalled", transaction.stalled},
                {"commits", transaction.commits},
                {"causes", cause_texts(transaction)},
                {"read_set", set_text(transaction, transaction.read_set)},
                {"write_set", set_text(transaction, transaction.write_set)},
                {"rivals", rival_texts(transaction)}});
    }
    json["transactions"] = std::move(rows.json);
    json["transaction_count"] = profile.transactions.size();
    json["advice"] = recording_.lacks_lines ? kNoLinesAdvice : "";
  }

  /// The costliest, of whichever objects.
  void add_collisions(const Profile& profile) {
    std::vector<const Collision*> all;
    for (const DataProfile& data : profile.data) {
      for (const Collision& collision : data.collisions) all.push_back(&collision);
    }
    std::ranges::stable_sort(all, std::greater(),
                             [](const Collision* it) { return it->cost.lost; });
    PageTable rows;
    for (std::uint32_t index = 0; index < std::min(all.size(), kMostProfileRows); ++index) {
      const auto& [victim, rival, sharing, cost, aborts] = *all[index];
      for (const AbortNumber number : aborts) collision_rows_[number - 1] = index;
      rows.add({{"index", index},
                {"data", object_text(recording_, victim.object)},
                {"lost", cost.lost},
                {"aborts", cost.aborts},
                {"sharing", name(sharing)},
                {"victim", side_text(recording_, victim, victim.object)},
                {"rival", side_text(recording_, rival, victim.object)}});
    }
    json["collisions"] = std::move(rows.json);
    json["collision_count"] = all.size();
  }

  void add_aborts() {
    PageTable aborts;
    PageJson::object_t explanations;
    std::size_t explanation_bytes = 0;
    for (const AbortNumber number : ranked(recording_, kMostPageAborts)) {
      const Abort& abort = recording_.aborts[number - 1];
      aborts.add({{"number", number},
                  {"core", abort.core},
                  {"cause", cause_name(abort.cause)},
                  {"line", or_null(abort.line)},
                  {"rival", or_null(abort.rival)},
                  {"transaction", transaction_rows_.at(transaction_site(recording_, abort))},
                  {"collision", or_null(collision_rows_[number - 1])},
                  {"lost", abort.lost()},
                  {"cycle", abort.doomed},
                  {"since_begin", abort.doomed - std::min(abort.began, abort.doomed)},
                  {"since_conflict", abort.doomed - conflict_cycle(abort)},
                  {"until_response", abort.reported - abort.doomed}});
      const auto trace = recording_.event_traces.find(number);
      if (trace == recording_.event_traces.end() || explanation_bytes > kExplanationBytes) continue;
      // Nested as JSON text, which the page parses only when the abort is selected.
      std::string text = compact_text(
          explanation(headline(recording_, abort), points(recording_, abort), trace->second));
      explanation_bytes += text.size();
      explanations.emplace_back(std::to_string(number), std::move(text));
    }
    json["aborts"] = std::move(aborts.json);
    json["explanations"] = std::move(explanations);
    if (const auto& hang = recording_.hang) {
      json["hang"] = explanation("These cores had not finished when the run was stopped.",
                                 points(recording_, *hang), hang->event_trace);
    }
  }

  [[nodiscard]] PageJson explanation(const std::string& sentence,
                                     const std::vector<Point>& all_points,
                                     const EventTrace& trace) const {
    PageTable point_table;
    for (const Point& point : all_points) {
      point_table.add({{"label", point.label}, {"text", point.text}});
    }

    PageTable events;
    const std::size_t cut = trace.events.size() - std::min(trace.events.size(), kMostChartEvents);
    for (const Event& event : std::span(trace.events).subspan(cut)) {
      std::string detail(event.rw_bits);
      if (event.kind == Event::Kind::Request) detail = recording_.sources.at(event.source);
      if (event.kind == Event::Kind::Entry) detail = cores_text(event.sharers);
      events.add({{"cycle", event.cycle},
                  {"kind", chart_kind(event.kind)},
                  {"core", event.core},
                  {"bank", event.bank},
                  {"address", or_null(event.address)},
                  {"name", event.name},
                  {"state", event.state},
                  {"trigger", event.trigger},
                  {"next", event.next_state},
                  {"detail", detail},
                  {"data", event.with_data},
                  {"decisive", event.decisive}});
    }
    return {{"headline", sentence},
            {"points", std::move(point_table.json)},
            {"events", std::move(events.json)},
            {"omitted", trace.omitted + cut}};
  }

  void add_lines() {
    const std::vector<HotLine>& all = recording_.hot_lines;
    PageTable lines;
    for (std::size_t rank = 0; rank < std::min(all.size(), kMostPageLines); ++rank) {
      const HotLine& hot = all[rank];
      const auto most = std::max_element(hot.by_sharing.begin(), hot.by_sharing.end());
      const auto sharing = static_cast<Sharing>(most - hot.by_sharing.begin());
      lines.add({{"line", hot.line},
                 {"holds", recording_.names_in(hot.line, recording_.system.line_bytes())},
                 {"bank", hot.bank},
                 {"sharing", *most == 0 ? "" : name(sharing)},
                 {"aborts", hot.aborts},
                 {"lost", hot.lost},
                 {"stalled", hot.stalled}});
    }
    json["lines"] = std::move(lines.json);
    json["line_count"] = all.size();
  }

  /// Counts the aborts of each winner and victim. Many cores are merged into groups of neighbours.
  void add_pair_aborts() {
    const unsigned group = std::bit_ceil((recording_.system.cores - 1) / kMostRivalGroups + 1);
    std::map<std::pair<unsigned, unsigned>, PairAborts> sums;
    for (const PairAborts& pair : recording_.pair_aborts) {
      PairAborts& sum = sums[{pair.winner / group, pair.victim / group}];
      sum.aborts += pair.aborts;
      sum.lost += pair.lost;
    }
    PageTable pairs;
    for (const auto& [who, sum] : sums) {
      pairs.add({{"winner", who.first},
                 {"victim", who.second},
                 {"aborts", sum.aborts},
                 {"lost", sum.lost}});
    }
    json["pair_aborts"] = std::move(pairs.json);
    json["rival_group"] = group;
  }

  void add_links() {
    PageTable links;
    for (const tb::LinkLoad& link : recording_.outcome.utilization.links) {
      links.add({{"plane", link.plane},
                 {"sender", tb::name(link.from)},
                 {"from", link.from_node},
                 {"receiver", tb::name(link.to)},
                 {"to", link.to_node},
                 {"flits", link.flits}});
    }
    json["links"] = std::move(links.json);
    json["network"] = recording_.system.network;
    json["mesh"] = {recording_.system.mesh.width, recording_.system.mesh.height};
  }

  void add_banks() {
    PageTable banks;
    const std::vector<tb::BankLoad>& loads = recording_.outcome.utilization.banks;
    for (std::size_t bank = 0; bank < loads.size(); ++bank) {
      const tb::BankLoad& load = loads[bank];
      banks.add({{"bank", bank},
                 {"commands", load.commands},
                 {"busy", load.busy},
                 {"full", load.full},
                 {"port_waits", load.port_waits},
                 {"peak_registers", load.peak_registers},
                 {"register_cycles", load.register_cycles},
                 {"memory_cycles", load.memory_cycles},
                 {"entry_misses", load.entry_misses},
                 {"read_beats", load.read_beats},
                 {"write_beats", load.write_beats},
                 {"l2_hits", load.l2.hits},
                 {"l2_misses", load.l2.misses}});
    }
    json["banks"] = std::move(banks.json);
  }

  const Recording& recording_;
  std::map<std::string, std::uint32_t> transaction_rows_;     ///< By site.
  std::vector<std::optional<std::uint32_t>> collision_rows_;  ///< One for each abort.
};

}  // namespace

std::string page_data(const Recording& recording) { return compact_text(PageData(recording).json); }

}  // namespace atomesh::analysis
