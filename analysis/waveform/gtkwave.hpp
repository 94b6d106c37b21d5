// A save file, with which GTKWave opens a run's waveform ready to read.
#pragma once

#include <filesystem>
#include <string_view>

#include "analysis/recording/recording.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::analysis {

/// The first line of the save file. GTKWave drops it when it saves a user's own view.
inline constexpr std::string_view kViewerMark = "[*] Written by atomesh run, which may replace it";

struct ViewerPaths {
  std::filesystem::path wave;
  std::filesystem::path save_file;
  std::filesystem::path names;  ///< The folder of ViewerFiles::names.
};

struct ViewerFiles {
  std::string save_file;
  gen::Files names;  ///< GTKWave's filter files, which turn codes into names.
};

/// The view opens on the conflict of `focus`, or if that is null, at cycle `first`. `has_pcs` says
/// that the cores run a program.
ViewerFiles viewer_files(const gen::System& system, bool has_pcs, const Abort* focus, Cycle first,
                         const ViewerPaths& paths);

}  // namespace atomesh::analysis
