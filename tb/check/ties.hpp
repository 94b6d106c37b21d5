// Orders the effects that share a cycle. `performed` cannot order them, so their values must.
#pragma once

#include <map>
#include <vector>

#include "tb/check/effect.hpp"

namespace atomesh::tb::check {

class Ties {
 public:
  /// `effects` are sorted by line. If one writes a word that another accesses, this reorders them
  /// so that every read gets its value and every core obeys TSO. If there is no such order, the
  /// longest valid prefix comes first, and the replay then reports the read that follows it.
  void order(Effects& effects, const Memory& memory);

  /// Call after those effects are replayed. If several cores wrote a byte without reading it first
  /// (blind writes), any of them may have been last, so the byte keeps all their values as
  /// candidates.
  void leave_races_undecided(Memory& memory);

 private:
  struct Written {
    const Effect* first = nullptr;
    bool shared = false;
  };

  /// The writes to one byte in this cycle.
  struct Race {
    std::map<CoreId, std::uint8_t> last_of_core;
    bool blind = false;  ///< If every writer first reads the byte, the values fix the order.
  };

  bool find_shared(const Effects& effects);
  [[nodiscard]] bool is_shared(const Slice& slice) const;
  [[nodiscard]] std::vector<Effects> independent_groups(const Effects& effects) const;
  void note_races(const Effect& effect, const Memory& memory);

  IndexMap index_;
  std::vector<Written> written_;
  std::map<std::pair<CellId, Word>, Race> races_;  ///< By cell and lane.
};

}  // namespace atomesh::tb::check
