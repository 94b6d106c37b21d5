#include "analysis/report/page_data.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "analysis/explain/abort_text.hpp"
#include "analysis/report/packing.hpp"
#include "analysis/report/report.hpp"
#include "gen/config/describe.hpp"

namespace atomesh::analysis {
namespace {

using PageJson = nlohmann::ordered_json;

// Together these keep the file under 20 MB.
constexpr std::size_t kLaneBytes = 4'000'000;
constexpr std::size_t kStoryBytes = 6'000'000;
constexpr std::size_t kMostPageAborts = 150'000;
constexpr std::size_t kMostPageLines = 200;
constexpr std::size_t kMostChartEvents = 1000;
constexpr unsigned kMostRivalGroups = 32;

/// A core's time, packed as the part and the length of each span.
class PackedLane {
 public:
  /// With a `grain` above 1, the time within each so many cycles is sorted by part.
  PackedLane(const std::vector<Span>& spans, Cycle grain) {
    for (const Span& span : spans) {
      for (Cycle from = span.start; from < span.end;) {
        const Cycle whole = from % grain == 0 ? (span.end - from) / grain * grain : 0;
        const Cycle to = whole > 0 ? from + whole : std::min(span.end, (from / grain + 1) * grain);
        pending_.at(static_cast<unsigned>(span.part)) += to - from;
        if (to % grain == 0) flush();
        from = to;
      }
    }
    flush();
  }

  std::string text;

 private:
  void flush() {
    for (unsigned part = 0; part < kPartCount; ++part) {
      if (pending_[part] == 0) continue;
      pack(part, text);
      pack(std::exchange(pending_[part], 0), text);
    }
  }

  std::array<Cycle, kPartCount> pending_{};
};

std::string listed_cores(const std::vector<CoreId>& cores) {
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
    case Event::Kind::Answer: return "answer";
    case Event::Kind::CacheRow: return "cache row";
    case Event::Kind::BankRow: return "bank row";
    case Event::Kind::ToBank: return "to bank";
    case Event::Kind::ToCache: return "to cache";
    case Event::Kind::Entry: break;
  }
  return "entry";
}

std::string_view link_end(LinkLoad::End end) {
  if (end == LinkLoad::End::Router) return "router";
  if (end == LinkLoad::End::Bus) return "bus";
  return end == LinkLoad::End::Cache ? "cache" : "bank";
}

class PageData {
 public:
  explicit PageData(const Recording& recording) : recording_(recording) {
    add_head();
    add_lanes();
    add_aborts();
    add_lines();
    add_rivalries();
    add_links();
    json["words"] = words_.all();
  }

  PageJson json;

 private:
  static PageJson json_of(const PackedTable& table) {
    return {{"columns", table.columns}, {"cells", table.cells}};
  }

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
    for (unsigned part = 0; part < kPartCount; ++part) {
      json["parts"].push_back(name(static_cast<Part>(part)));
    }
  }

  /// At the finest grain that fits.
  void add_lanes() {
    std::vector<std::string> lanes;
    Cycle grain = 1;
    for (std::size_t bytes = 0; lanes.size() < recording_.cores.size();) {
      lanes.push_back(PackedLane(recording_.cores[lanes.size()].spans, grain).text);
      bytes += lanes.back().size();
      if (bytes <= kLaneBytes) continue;
      lanes.clear();
      bytes = 0;
      grain *= 4;
    }
    json["lanes"] = lanes;
    json["grain"] = grain;
  }

  void add_aborts() {
    PackedTable aborts(words_);
    PageJson::object_t stories;
    for (const AbortNumber number : ranked(recording_, kMostPageAborts)) {
      const Abort& abort = recording_.aborts[number - 1];
      aborts.add({{"number", number},
                  {"core", abort.core},
                  {"cause", cause_name(abort.cause)},
                  {"line", abort.line},
                  {"rival", abort.rival},
                  {"lost", abort.lost()},
                  {"cycle", abort.doomed},
                  {"since_begin", abort.doomed - std::min(abort.began, abort.doomed)},
                  {"since_conflict", abort.doomed - struck(abort)},
                  {"until_told", abort.told - abort.doomed}});
      const auto story = recording_.stories.find(number);
      if (story == recording_.stories.end() || story_bytes_ + words_.bytes() > kStoryBytes)
        continue;
      stories.emplace_back(
          std::to_string(number),
          story_json(headline(recording_, abort), points(recording_, abort), story->second));
    }
    json["aborts"] = json_of(aborts);
    json["stories"] = stories;
    if (const auto& hang = recording_.hang) {
      json["hang"] = story_json("These cores had not ended when the run was stopped.",
                                points(recording_, *hang), hang->story);
    }
  }

  PageJson story_json(const std::string& sentence, const std::vector<Point>& all_points,
                      const Story& story) {
    PackedTable told(words_);
    for (const Point& point : all_points) told.add({{"label", point.label}, {"text", point.text}});

    PackedTable events(words_);
    const std::size_t cut = story.events.size() - std::min(story.events.size(), kMostChartEvents);
    for (const Event& event : std::span(story.events).subspan(cut)) {
      std::string detail(event.marks);
      if (event.kind == Event::Kind::Request) detail = recording_.sources.at(event.source);
      if (event.kind == Event::Kind::Entry) detail = listed_cores(event.listed);
      events.add({{"cycle", event.cycle},
                  {"kind", chart_kind(event.kind)},
                  {"core", event.core},
                  {"bank", event.bank},
                  {"address", event.address},
                  {"name", event.name},
                  {"state", event.state},
                  {"trigger", event.trigger},
                  {"next", event.next_state},
                  {"detail", detail},
                  {"data", event.with_data ? 1U : 0U},
                  {"decisive", event.decisive ? 1U : 0U}});
    }
    story_bytes_ += sentence.size() + told.cells.size() + events.cells.size();
    return {{"headline", sentence},
            {"points", json_of(told)},
            {"events", json_of(events)},
            {"omitted", story.omitted + cut}};
  }

  void add_lines() {
    const std::vector<HotLine>& all = recording_.hot_lines;
    PackedTable lines(words_);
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
    json["lines"] = json_of(lines);
    json["line_count"] = all.size();
  }

  /// Among groups of neighbouring cores, where those are many.
  void add_rivalries() {
    const unsigned group = std::bit_ceil((recording_.system.cores - 1) / kMostRivalGroups + 1);
    std::map<std::pair<unsigned, unsigned>, Rivalry> sums;
    for (const Rivalry& rivalry : recording_.rivalries) {
      Rivalry& sum = sums[{rivalry.winner / group, rivalry.victim / group}];
      sum.aborts += rivalry.aborts;
      sum.lost += rivalry.lost;
    }
    PackedTable pairs(words_);
    for (const auto& [who, sum] : sums) {
      pairs.add({{"winner", who.first},
                 {"victim", who.second},
                 {"aborts", sum.aborts},
                 {"lost", sum.lost}});
    }
    json["rivalries"] = json_of(pairs);
    json["rival_group"] = group;
  }

  void add_links() {
    PackedTable links(words_);
    for (const LinkLoad& link : recording_.links) {
      links.add({{"plane", link.plane},
                 {"sender", link_end(link.from)},
                 {"from", link.from_node},
                 {"receiver", link_end(link.to)},
                 {"to", link.to_node},
                 {"flits", link.flits}});
    }
    json["links"] = json_of(links);
    json["network"] = recording_.system.network;
    json["mesh"] = {recording_.system.mesh.width, recording_.system.mesh.height};
  }

  const Recording& recording_;
  Words words_;
  std::size_t story_bytes_ = 0;
};

}  // namespace

std::string page_data(const Recording& recording) {
  return PageData(recording).json.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

}  // namespace atomesh::analysis
