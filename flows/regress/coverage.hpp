// How often each row of the protocols' tables has fired, over any number of runs.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "flows/regress/counts_file.hpp"
#include "gen/config/system.hpp"

namespace atomesh::flows {

class Coverage {
 public:
  /// Adds up files that text() wrote. Throws std::invalid_argument for any other file, and if two
  /// disagree on the rows of a protocol.
  static Coverage merged(const std::vector<std::string>& files);

  /// Adds the rows of the system's tables to the coverage goal, except the impossible ones.
  void expect(const gen::System& system);

  /// `rows` is Simulation::row_counts() of an expected system.
  void add(const gen::System& system, const Counts::mapped_type& rows);

  [[nodiscard]] std::size_t rows() const;
  [[nodiscard]] std::size_t reached() const;
  [[nodiscard]] bool complete() const { return reached() == rows(); }

  /// A line for each table, and under it, if `list_missed`, one for each row that never fired.
  [[nodiscard]] std::string report(bool list_missed = true) const;
  [[nodiscard]] std::string text() const;

 private:
  Counts counts_;  ///< By protocol, and by "table.row".
  /// The systems expected so far, reduced to the settings that their tables depend on.
  std::set<std::tuple<std::string, bool, bool, std::string>> variants_;
};

}  // namespace atomesh::flows
