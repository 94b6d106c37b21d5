// The widths that are the same in every system.
#pragma once

namespace atomesh::gen {

struct FixedWidths {
  static constexpr unsigned kTime = 32;
  static constexpr unsigned kDelay = 20;  ///< Enough for the longest backoff.
  static constexpr unsigned kDepth = 8;
  static constexpr unsigned kThread = 1;
  static constexpr unsigned kRetries = 16;
  static constexpr unsigned kRow = 8;
};

}  // namespace atomesh::gen
