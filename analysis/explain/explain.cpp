#include "analysis/explain/explain.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "analysis/explain/abort_text.hpp"
#include "analysis/explain/counted.hpp"
#include "analysis/explain/profile_text.hpp"
#include "analysis/explain/text_table.hpp"
#include "analysis/profile/profile_cells.hpp"

namespace atomesh::analysis {
namespace {

constexpr std::size_t kHotLinesShown = 5;

std::string points_text(const std::vector<Point>& points) {
  std::vector<Cells> rows;
  for (const auto& [label, text] : points) {
    for (std::size_t start = 0; start < text.size();) {
      const std::size_t end = std::min(text.find('\n', start), text.size());
      rows.push_back({start == 0 ? label : "", text.substr(start, end - start)});
      start = end + 1;
    }
  }
  return columns("<<", rows);
}

std::string number(std::uint64_t value) { return std::to_string(value); }

std::string hex(const std::optional<Address>& address) {
  return address ? fmt::format("{:#x}", *address) : "";
}

/// Where the event is, and what it is.
std::pair<std::string, std::string> describe(const Event& event) {
  const std::string cache = fmt::format("cache {}", event.core);
  const std::string bank = fmt::format("bank {}", event.bank);
  const std::string message = fmt::format("{}{}", event.name, event.with_data ? " + data" : "");
  const std::string row =
      event.state.empty()
          ? fmt::format("  {}: on {}", event.name, event.trigger)
          : fmt::format("  {}: {} on {} -> {}{}{}", event.name, event.state, event.trigger,
                        event.next_state, event.rw_bits.empty() ? "" : " ", event.rw_bits);
  switch (event.kind) {
    case Event::Kind::Request: return {fmt::format("core {} -> {}", event.core, cache), message};
    case Event::Kind::Response: return {fmt::format("{} -> core {}", cache, event.core), message};
    case Event::Kind::CacheRow: return {cache, row};
    case Event::Kind::BankRow: return {bank, row};
    case Event::Kind::ToBank: return {cache + " -> " + bank, message};
    case Event::Kind::ToCache: return {bank + " -> " + cache, message};
    case Event::Kind::Entry: break;
  }
  return {bank, fmt::format("  directory entry is {} {{{}}}", event.next_state,
                            fmt::join(event.sharers, ", "))};
}

std::string causes_text(const Recording& recording) {
  std::map<tb::Status, std::pair<std::uint64_t, Cycle>> causes;
  for (const Abort& abort : recording.aborts) {
    ++causes[abort.cause].first;
    causes[abort.cause].second += abort.lost();
  }
  std::vector<Cells> rows{{"cause", "aborts", "lost"}};
  for (const auto& [cause, sums] : causes) {
    rows.push_back({std::string(cause_name(cause)), number(sums.first), number(sums.second)});
  }
  return "\nBy cause:\n" + columns("<>>", rows);
}

std::string ranking_text(const Recording& recording, std::size_t most) {
  std::vector<Cells> rows{
      {"abort", "lost", "cycle", "core", "cause", "line", "rival", "sharing", "at"}};
  for (const AbortNumber ranking : ranked(recording, most)) {
    const Abort& abort = recording.aborts[ranking - 1];
    const std::string& source = recording.sources.at(abort.access.source);
    rows.push_back(
        {number(abort.number), number(abort.lost()), number(abort.doomed), number(abort.core),
         std::string(cause_name(abort.cause)), hex(abort.line),
         abort.rival ? number(*abort.rival) : "",
         std::string(abort.conflicts.empty() ? "" : name(abort.conflicts.front().sharing)),
         source});
  }
  const std::string title =
      most < recording.aborts.size()
          ? fmt::format("The costliest {} of {} aborts", most, recording.aborts.size())
          : "The aborts, costliest first";
  return fmt::format("\n{}:\n{}", title, columns(">>>><<><<", rows));
}

std::string hot_lines_text(const Recording& recording) {
  std::vector<Cells> rows{{"line", "bank", "aborts", "lost", "stall", "sharing", ""}};
  for (const HotLine& hot : recording.hot_lines) {
    if (rows.size() > kHotLinesShown) break;
    Cells kinds;
    for (unsigned kind = 0; kind < kSharingCount; ++kind) {
      if (const std::uint64_t count = hot.by_sharing.at(kind); count > 0) {
        kinds.push_back(fmt::format("{} {}", count, name(static_cast<Sharing>(kind))));
      }
    }
    rows.push_back({hex(hot.line), number(hot.bank), number(hot.aborts), number(hot.lost),
                    number(hot.stalled), fmt::format("{}", fmt::join(kinds, ", ")),
                    recording.names_in(hot.line, recording.system.line_bytes())});
    if (!rows.back().back().empty()) rows.front().back() = "holds";
  }
  const std::string title =
      recording.hot_lines.size() > kHotLinesShown
          ? fmt::format("The hottest {} of {} lines", kHotLinesShown, recording.hot_lines.size())
          : "Hot lines";
  return fmt::format("\n{}:\n{}", title, columns("<>>>><<", rows));
}

}  // namespace

std::string overview_text(const Recording& recording, std::size_t most) {
  const tb::Outcome& outcome = recording.outcome;
  const gen::System& system = recording.system;
  std::string text =
      fmt::format("{} on {}, {}, seed {}: {}\n{} and {} in {}.", recording.workload,
                  counted(system.cores, "core"), system.protocol.name, recording.seed,
                  tb::name(outcome.verdict), counted(outcome.commits, "commit"),
                  counted(outcome.aborts, "abort"), counted(outcome.cycles, "cycle"));
  const Profile profile = profile_of(recording);
  if (recording.aborts.empty()) {
    text += '\n';
  } else {
    const double share =
        static_cast<double>(profile.lost) / static_cast<double>(outcome.cycles * system.cores);
    text += fmt::format(" Aborts cost {}, {:.1f}% of the cores' time.\n",
                        counted(profile.lost, "cycle"), 100 * share);
  }
  if (!recording.note.empty()) text += fmt::format("Note: {}.\n", recording.note);
  if (recording.lacks_lines) text += fmt::format("Note: {}.\n", kNoLinesAdvice);
  text += profile_text(recording, profile);
  if (!recording.aborts.empty()) {
    text += (most > 0 ? ranking_text(recording, most) : "") + causes_text(recording);
  }
  if (!recording.hot_lines.empty()) text += hot_lines_text(recording);
  if (recording.hang) {
    text += fmt::format("\nState of the cores in cycle {}:\n{}{}", outcome.last_cycle(),
                        points_text(points(recording, *recording.hang)),
                        trace_text(recording.hang->event_trace));
  }
  return text;
}

std::string trace_text(const EventTrace& trace) {
  if (trace.events.empty()) return "";
  std::vector<Cells> rows{{"", "cycle", "where", "address", "what"}};
  for (const Event& event : trace.events) {
    if (event.kind == Event::Kind::Response && event.name == tb::name(tb::Status::Ok)) continue;
    auto [where, what] = describe(event);
    rows.push_back({event.decisive ? "*" : "", number(event.cycle), std::move(where),
                    hex(event.address), std::move(what)});
  }
  std::string text = "\nMessages and protocol table rows, in order; * marks the deciding rows:\n" +
                     columns("<><<<", rows);
  if (trace.omitted > 0) {
    text += fmt::format("  This long trace omits up to {} more events.\n", trace.omitted);
  }
  return text;
}

std::string explanation_text(const Recording& recording, const Abort& abort) {
  return fmt::format("Abort {} of {}: {}.\n\n{}", abort.number, recording.aborts.size(),
                     headline(recording, abort), points_text(points(recording, abort)));
}

std::string abort_text(const Recording& recording, const Abort& abort) {
  return explanation_text(recording, abort) + trace_text(recording.event_traces.at(abort.number));
}

}  // namespace atomesh::analysis
