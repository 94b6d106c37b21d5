// Runs the text of a stream on the behavioural design.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/streams/stream.hpp"
#include "tb/driver/driver.hpp"
#include "tests/support/ideal_design.hpp"

namespace atomesh::test {

struct RanStream : tb::HistorySink {
  explicit RanStream(std::string_view text, const tb::Platform& platform = ideal_platform(2)) {
    IdealDesign design(platform);
    outcome = tb::drive(design, platform, sim::load_stream(text, "t.stream", platform),
                        {.history = this});
  }

  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override { rows.push_back(row); }

  tb::Outcome outcome;
  std::vector<tb::Row> rows;
};

/// Short streams read better on one line, with `;` for the line ends.
inline std::string lines(std::string text) {
  for (char& c : text) c = c == ';' ? '\n' : c;
  return text;
}

inline std::string repeat(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace atomesh::test
