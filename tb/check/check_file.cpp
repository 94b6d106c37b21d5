// Checks a history that is in a file, without holding the file in memory.
#include "tb/check/check_file.hpp"

#include <algorithm>
#include <istream>
#include <memory>
#include <numeric>
#include <set>
#include <vector>

#include <fmt/core.h>

#include "tb/check/checker.hpp"
#include "tb/check/violation.hpp"
#include "tb/history/csv.hpp"

namespace atomesh::tb {
namespace {

/// The first pass. A core that has been silent for any length of time may yet show a request that
/// took effect long ago, so only a look ahead can tell which cycles are complete.
class FirstPass final : public HistorySink {
 public:
  static constexpr std::uint64_t kBlockRows = 4096;

  void initial(Address /*address*/, Word /*value*/) override { count_row(); }

  void add(const Row& row) override {
    count_row();
    earliest_.back() = std::min(earliest_.back(), row.performed.value_or(kNever));
    ++counts.requests;
    if (row.op == Op::End && row.status == Status::Ok && row.depth == 0) ++counts.commits;
    if (is_abort(row.status)) ++counts.aborts;
  }

  void reset(Cycle first_lost) {
    count_row();
    earliest_.back() = std::min(earliest_.back(), first_lost);
  }

  /// For each block of rows, the earliest cycle in which it or a later one takes effect.
  [[nodiscard]] std::vector<Cycle> settled_before_blocks() const {
    std::vector<Cycle> settled(earliest_.size());
    std::partial_sum(earliest_.rbegin(), earliest_.rend(), settled.rbegin(),
                     [](Cycle a, Cycle b) { return std::min(a, b); });
    return settled;
  }

  std::uint64_t rows = 0;
  HistoryCounts counts;

 private:
  void count_row() {
    if (rows++ % kBlockRows == 0) earliest_.push_back(kNever);
  }

  std::vector<Cycle> earliest_;
};

CsvReader read_from_start(std::istream& in, const std::string& name) {
  in.clear();
  in.seekg(0);
  return {in, name};
}

std::string quote_rows(CsvReader reader, const std::vector<check::Line>& lines) {
  std::set<check::Line> wanted(lines.begin(), lines.end());
  std::string quoted;
  while (!wanted.empty() && reader.next()) {
    if (wanted.erase(reader.line()) == 0) continue;
    std::string text(reader.text());
    std::replace_if(
        text.begin(), text.end(), [](char c) { return (c < ' ' || c > '~') && c != '\t'; }, '?');
    quoted += fmt::format("\n{:>8} | {}", reader.line(), text);
  }
  return quoted;
}

}  // namespace

HistoryCounts check_file(std::istream& in, const std::string& name) {
  FirstPass first_pass;
  for (CsvReader reader = read_from_start(in, name); reader.next();) {
    if (const std::optional<Cycle> first_lost = reader.reset()) first_pass.reset(*first_lost);
    reader.send(first_pass);
  }
  const std::vector<Cycle> settled = first_pass.settled_before_blocks();

  try {
    auto checker = std::make_unique<Checker>();
    CsvReader reader = read_from_start(in, name);
    // A file that is still being written may have grown since the first pass.
    for (std::uint64_t row = 0; row < first_pass.rows && reader.next(); ++row) {
      if (row % FirstPass::kBlockRows == 0) checker->settled(settled[row / FirstPass::kBlockRows]);
      if (const std::optional<Cycle> first_lost = reader.reset()) {
        // Dirty lines are lost and nothing is rolled back, so memory may now hold anything.
        checker->finish(*first_lost);
        checker = std::make_unique<Checker>();
        checker->start_undecided();
      }
      checker->next_line(reader.line());
      reader.send(*checker);
    }
    checker->finish();
  } catch (const check::Violation& violation) {
    throw Wrong(fmt::format("{}: {}{}", name, violation.what(),
                            quote_rows(read_from_start(in, name), violation.lines())));
  }
  return first_pass.counts;
}

}  // namespace atomesh::tb
