#include "sim/run/wave.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::sim {
namespace {

constexpr std::string_view kSealStart = "[*] digest ";

/// Ends a save file with a comment by which an edit shows.
std::string with_seal(const std::string& text) {
  return fmt::format("{}{}{}\n", text, kSealStart, support::digest(text));
}

}  // namespace

WaveWindow wave_window(const RunOptions& options) {
  if (options.wave_around == 0) return options.wave_window;

  RunOptions rehearsal{.workload = options.workload,
                       .system = options.system,
                       .seed = options.seed,
                       .set = options.set,
                       .arguments = options.arguments,
                       .max_cycles = options.max_cycles,
                       .stream = options.stream,
                       .mutate = options.mutate,
                       .check = options.check,
                       .interrupt = options.interrupt,
                       .progress = options.progress};
  rehearsal.record = {.stories = 0};
  const Result result = run(rehearsal);
  if (result.outcome.verdict == tb::Verdict::Interrupted) return {};
  const analysis::Recording& recording = *result.recording;
  const analysis::Abort& abort =
      analysis::abort_of(recording, options.wave_around, "--wave-around");

  constexpr tb::Cycle kLead = 20;
  constexpr tb::Cycle kTrail = 100;
  tb::Cycle first = recording.cores[abort.core].attempts[abort.attempt - 1].began;
  for (const analysis::Conflict& conflict : abort.conflicts) {
    first = std::min({first, conflict.holder.access.issued, conflict.requester.access.issued});
  }
  return {first - std::min(first, kLead), abort.told + kTrail};
}

void check_window(const RunOptions& options, const tb::Outcome& outcome) {
  if (outcome.verdict != tb::Verdict::Pass || options.wave_window.first <= outcome.last_cycle())
    return;
  throw std::invalid_argument(fmt::format("--wave-from {}: the run ends in cycle {}",
                                          options.wave_window.first, outcome.last_cycle()));
}

std::filesystem::path WaveView::save_file(std::filesystem::path wave) {
  const bool usual = wave.extension() == ".fst" || wave.extension() == ".vcd";
  return usual ? wave.replace_extension(".gtkw") : wave += ".gtkw";
}

bool WaveView::suits(const std::filesystem::path& wave) {
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::absolute(wave).parent_path();
  if (std::filesystem::is_other(wave, error) || support::is_standard_output(wave) ||
      folder == "/dev" ||
      std::filesystem::canonical(folder, error).string().starts_with("/proc/")) {
    return false;
  }
  if (!std::filesystem::exists(save_file(wave), error)) return true;
  const std::string text = support::text_of_file(save_file(wave)).value_or("");
  const std::size_t seal = text.find(kSealStart);
  return text.starts_with(analysis::kViewerMark) &&
         (seal == std::string::npos || text == with_seal(text.substr(0, seal)));
}

WaveView::WaveView(const std::filesystem::path& wave)
    : paths_{.wave = std::filesystem::absolute(wave).lexically_normal(),
             .save_file = save_file(paths_.wave),
             .names = save_file(paths_.wave).replace_extension(".names")} {
  std::error_code error;
  if (std::filesystem::exists(paths_.names, error) &&
      !std::filesystem::is_directory(paths_.names, error)) {
    throw std::invalid_argument(fmt::format(
        "--wave: {} is in the way of the folder that GTKWave's save file needs; move it, or name "
        "another waveform",
        paths_.names.string()));
  }
}

void WaveView::write(const analysis::Recording& recording, analysis::AbortNumber around,
                     WaveWindow window) {
  const auto focus = std::find_if(
      recording.aborts.begin(), recording.aborts.end(), [&](const analysis::Abort& abort) {
        return around != 0 ? abort.number == around
                           : abort.doomed >= window.first && abort.doomed <= window.last;
      });
  const analysis::ViewerFiles files = analysis::viewer_files(
      recording.system, focus == recording.aborts.end() ? nullptr : &*focus, window.first, paths_);

  std::error_code ignored;  // The first file in it then says what is wrong.
  std::filesystem::create_directory(paths_.names, ignored);
  for (const auto& [name, text] : files.names)
    support::OutputFile("--wave", paths_.names / name).write(text);
  support::OutputFile("--wave", paths_.save_file).write(with_seal(files.save_file));
}

}  // namespace atomesh::sim
