// What is remembered of a core's attempt, or of a stretch outside transactions, for as long as it
// may be needed to explain an abort.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

struct Note {
  std::uint64_t order = 0;  ///< Among all notes of the run.
  CoreId origin = 0;        ///< The core whose request led to it.
  Event event;
};

inline bool writes(tb::Op op) { return op != tb::Op::Load && op != tb::Op::LoadLinked; }

struct Episode {
  /// Stands for the line of events that have none. No line starts there.
  static constexpr Address kNoLine = 1;

  struct Line {
    std::vector<Access> accesses;  ///< An attempt's first of each kind.
    std::vector<Note> notes;
    std::uint64_t dropped = 0;  ///< Notes, from the middle.

    void add(const Access& access);
    void add(Note note);
  };

  std::uint32_t attempt = 0;  ///< As in Party.
  std::unordered_map<Address, Line> lines;
  std::vector<Address> overflowed;  ///< The lines whose eviction has set an Ov.
  std::size_t notes = 0;

  /// For a child that has aborted or published, and so holds its lines no longer.
  void forget_accesses(Cycle since);
};

/// Of a holder's accesses to a line, the one that clashes best with a request, and how.
std::pair<Access, Sharing> clash(const std::vector<Access>& held, const Access& request);

/// All that it takes to tell a story later, if it turns out to be wanted.
struct Evidence {
  struct Witness {
    CoreId core = 0;
    std::shared_ptr<const Episode> episode;
    Cycle since = 0;
  };

  std::vector<Witness> witnesses;
  std::vector<Address> lines;
  std::vector<Note> decisive;
  Cycle until = tb::kNever;
  /// From this cycle on, the first witness's other lines are in the story too.
  Cycle rollback_from = tb::kNever;
  /// Whether it has the messages without a line: those of serial mode and of the search for cycles.
  bool with_signalling = false;

  [[nodiscard]] Story story() const;
};

}  // namespace atomesh::analysis
