// Chrome's trace format: a thread for each core, a slice for each attempt, the parts of the cycle
// breakdown as slices within those, and a flow from each winner to its victim.
#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "analysis/report/report.hpp"

namespace atomesh::analysis {
namespace {

std::string json_string(const std::string& text) {
  using nlohmann::ordered_json;
  return ordered_json(text).dump(-1, ' ', false, ordered_json::error_handler_t::replace);
}

class ChromeTrace {
 public:
  ChromeTrace(const Recording& recording, std::ostream& out) : recording_(recording), out_(out) {
    for (const std::string& source : recording.sources) sources_.push_back(json_string(source));
  }

  void write() {
    out_ << R"({"traceEvents":[)" << '\n'
         << fmt::format(R"({{"ph":"M","pid":1,"name":"process_name","args":{{"name":{}}}}})",
                        json_string(title()));
    for (CoreId core = 0; core < recording_.cores.size(); ++core) write_core(core);

    // An end of a flow binds to the slice that is open then, so the slices must come first.
    for (const Abort& abort : recording_.aborts) {
      if (!abort.rival) continue;
      const std::string flow = fmt::format(R"("cat":"abort","name":"abort","id":{})", abort.number);
      event('s', *abort.rival, fmt::format(R"("ts":{},{})", conflict_cycle(abort), flow));
      event('f', abort.core, fmt::format(R"("ts":{},{},"bp":"e")", abort.doomed, flow));
    }
    out_ << "\n]}\n";
  }

 private:
  /// The process's name is the one text that every viewer shows.
  [[nodiscard]] std::string title() const {
    if (recording_.note.empty()) return recording_.workload;
    return fmt::format("{}: {}", recording_.workload, recording_.note);
  }

  /// Viewers take thread 0 for the system's idle thread, and thread 1 for the process itself.
  void event(char type, CoreId core, std::string_view fields) {
    constexpr unsigned kFirstThread = 10000;
    out_ << ",\n"
         << fmt::format(R"({{"ph":"{}","pid":1,"tid":{},{}}})", type, kFirstThread + core, fields);
  }

  void write_core(CoreId core) {
    event('M', core, fmt::format(R"("name":"thread_name","args":{{"name":"core {}"}})", core));
    event('M', core, fmt::format(R"("name":"thread_sort_index","args":{{"sort_index":{}}})", core));

    // Slices must nest, so a span is cut where an attempt begins or ends.
    const Timeline& timeline = recording_.cores[core];
    auto span = timeline.spans.begin();
    Cycle written = 0;
    const auto spans_until = [&](Cycle end) {
      while (span != timeline.spans.end() && written < end) {
        const Cycle to = std::min(span->end, end);
        event('X', core,
              fmt::format(R"("ts":{},"dur":{},"cat":"cycles","name":"{}")", written, to - written,
                          name(span->part)));
        written = to;
        if (to == span->end) ++span;
      }
    };
    for (const Attempt& attempt : timeline.attempts) {
      spans_until(attempt.began);
      write_attempt(core, attempt);
      spans_until(attempt.ended);
    }
    spans_until(recording_.outcome.last_cycle());
  }

  void write_attempt(CoreId core, const Attempt& attempt) {
    std::string result = attempt.committed ? "committed" : "open";
    if (attempt.serial) result += " serially";
    std::string details;
    if (attempt.abort != 0) {
      const Abort& abort = recording_.aborts[attempt.abort - 1];
      result = fmt::format("aborted: {}", cause_name(abort.cause));
      details = fmt::format(R"(,"abort":{},"cycles_lost":{})", abort.number, abort.lost());
      if (abort.line) details += fmt::format(R"(,"line":"{:#x}")", *abort.line);
      if (abort.rival) details += fmt::format(R"(,"winner":{})", *abort.rival);
    }
    event('X', core,
          fmt::format(
              R"("ts":{},"dur":{},"cat":"attempt","name":"{}","args":{{"begin":{},"tries":{}{}}})",
              attempt.began, attempt.ended - attempt.began, result, sources_.at(attempt.source),
              attempt.tries, details));
  }

  const Recording& recording_;
  std::ostream& out_;
  std::vector<std::string> sources_;  ///< As JSON.
};

}  // namespace

void write_chrome_trace(const Recording& recording, std::ostream& out) {
  ChromeTrace(recording, out).write();
}

}  // namespace atomesh::analysis
