// Effects of one cycle. `performed` does not order them, so their values must.
#pragma once

#include <map>
#include <vector>

#include "tb/check/effect.hpp"

namespace atomesh::tb::check {

class Ties {
 public:
  /// Where one of `effects`, which come by line, writes a word that another touches, puts them in
  /// an order in which each read holds and each core keeps to TSO. If there is none, the order
  /// goes as far as any does, and the replay trips over the read that comes next.
  void order(Effects& effects, const Memory& memory);

  /// After the replay of those effects. Of blind writes to one byte, any may have been the last.
  void leave_races_open(Memory& memory);

 private:
  struct Written {
    const Effect* first = nullptr;
    bool contested = false;
  };

  /// The writes to one byte in this cycle.
  struct Race {
    std::map<CoreId, std::uint8_t> last_of_core;
    bool blind = false;  ///< If each writer reads the byte, the values chain and fix the last.
  };

  bool find_contested(const Effects& effects);
  [[nodiscard]] bool is_contested(const Slice& slice) const;
  [[nodiscard]] std::vector<Effects> independent_groups(const Effects& effects) const;
  void note_races(const Effect& effect, const Memory& memory);

  IndexMap index_;
  std::vector<Written> written_;
  std::map<std::pair<CellId, Word>, Race> races_;  ///< By cell and lane.
};

}  // namespace atomesh::tb::check
