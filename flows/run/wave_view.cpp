#include "flows/run/wave_view.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {
namespace {

constexpr std::string_view kDigestComment = "[*] digest ";

/// Ends a save file with a comment that holds its digest, so that an edit can be detected.
std::string with_digest(const std::string& text) {
  return fmt::format("{}{}{}\n", text, kDigestComment, support::digest(text));
}

}  // namespace

std::filesystem::path WaveView::save_file(std::filesystem::path wave) {
  const bool usual = wave.extension() == ".fst" || wave.extension() == ".vcd";
  return usual ? wave.replace_extension(".gtkw") : wave += ".gtkw";
}

bool WaveView::can_write(const std::filesystem::path& wave) {
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::absolute(wave).parent_path();
  if (std::filesystem::is_other(wave, error) || support::is_standard_output(wave) ||
      folder == "/dev" ||
      std::filesystem::canonical(folder, error).string().starts_with("/proc/")) {
    return false;
  }
  if (!std::filesystem::exists(save_file(wave), error)) return true;
  const std::string text = support::text_of_file(save_file(wave)).value_or("");
  const std::size_t comment = text.find(kDigestComment);
  return text.starts_with(analysis::kViewerMark) &&
         (comment == std::string::npos || text == with_digest(text.substr(0, comment)));
}

WaveView::WaveView(const std::filesystem::path& wave, sim::OutputFiles& outputs)
    : paths_{.wave = std::filesystem::absolute(wave).lexically_normal(),
             .save_file = save_file(paths_.wave),
             .names = save_file(paths_.wave).replace_extension(".names")},
      save_file_(outputs.add("--wave's save file", save_file(wave))) {
  std::error_code error;
  if (std::filesystem::exists(paths_.names, error) &&
      !std::filesystem::is_directory(paths_.names, error)) {
    throw std::invalid_argument(fmt::format(
        "--wave: {} is in the way of the folder that GTKWave's save file needs; move it, or name "
        "another waveform",
        paths_.names.string()));
  }
}

void WaveView::write(const analysis::Recording& recording, bool has_pcs,
                     analysis::AbortNumber around, sim::WaveWindow window) {
  const auto focus = std::find_if(
      recording.aborts.begin(), recording.aborts.end(), [&](const analysis::Abort& abort) {
        return around != 0 ? abort.number == around
                           : abort.doomed >= window.first && abort.doomed <= window.last;
      });
  const analysis::ViewerFiles files = analysis::viewer_files(
      recording.system, has_pcs, focus == recording.aborts.end() ? nullptr : &*focus, window.first,
      paths_);

  std::error_code ignored;  // Writing the first file in the folder reports the error.
  std::filesystem::create_directory(paths_.names, ignored);
  for (const auto& [name, text] : files.names)
    support::OutputFile("--wave", paths_.names / name).write(text);
  save_file_->open() << with_digest(files.save_file);
  save_file_->close();
}

}  // namespace atomesh::flows
