// Writes GTKWave's save file beside a run's waveform.
#pragma once

#include <filesystem>

#include "analysis/waveform/gtkwave.hpp"
#include "sim/model/simulation.hpp"
#include "sim/run/output_files.hpp"

namespace atomesh::flows {

/// For NAME.fst: NAME.gtkw, and the folder NAME.names that it reads.
class WaveView {
 public:
  /// Adds the save file to `outputs`. Throws std::invalid_argument if a file has the folder's name.
  WaveView(const std::filesystem::path& wave, sim::OutputFiles& outputs);

  /// False if the waveform goes to a device or a pipe, or if the user has written or edited its
  /// save file.
  static bool can_write(const std::filesystem::path& wave);
  static std::filesystem::path save_file(std::filesystem::path wave);

  /// The view opens on abort `around`, or if that is 0, on the first abort within the window.
  void write(const analysis::Recording& recording, bool has_pcs, analysis::AbortNumber around,
             sim::WaveWindow window);

 private:
  analysis::ViewerPaths paths_;
  support::OutputFile* save_file_;
};

}  // namespace atomesh::flows
