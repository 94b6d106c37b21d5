// What goes with a run's waveform: the cycles that it shows, and GTKWave's save file beside it.
#pragma once

#include "analysis/waveform/gtkwave.hpp"
#include "sim/run/run.hpp"
#include "support/output_file.hpp"

namespace atomesh::sim {

/// The cycles to record. For `wave_around` this plays the run once, to find them.
WaveWindow wave_window(const RunOptions& options);

/// Throws std::invalid_argument if a run that passed has ended before its window.
void check_window(const RunOptions& options, const tb::Outcome& outcome);

/// For NAME.fst: NAME.gtkw, and the folder NAME.names that it reads.
class WaveView {
 public:
  /// Throws std::invalid_argument if a file is in the way of the folder.
  explicit WaveView(const std::filesystem::path& wave);

  /// Whether a waveform gets them: not a device or a pipe, nor beside a user's own save file.
  static bool suits(const std::filesystem::path& wave);
  static std::filesystem::path save_file(std::filesystem::path wave);

  /// The view opens on abort `around`, or else on the first that lies within the window.
  void write(const analysis::Recording& recording, analysis::AbortNumber around, WaveWindow window);

 private:
  analysis::ViewerPaths paths_;
};

}  // namespace atomesh::sim
