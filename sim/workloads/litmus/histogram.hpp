// One litmus test's outcomes: which are allowed, and how often each has been seen.
#pragma once

#include <map>
#include <string>

#include "sim/workloads/litmus/memory_model.hpp"
#include "tb/experiment.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::litmus {

class Histogram {
 public:
  Histogram(const Shape& shape, MemoryModel model, const tb::Platform& platform);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// The shared words that the test names.
  [[nodiscard]] const std::vector<Place>& words() const { return words_; }
  /// Why the platform cannot run the test. Empty if it can.
  [[nodiscard]] const std::string& left_out() const { return left_out_; }

  /// Counts an outcome, and says whether it is allowed.
  bool add(const Values& outcome);

  /// Whether any allowed outcome agrees with what a thread has read so far.
  [[nodiscard]] bool allows(const Condition& registers) const;

  [[nodiscard]] std::string describe(const Values& outcome) const;
  [[nodiscard]] tb::Experiment report() const;

 private:
  const Shape& shape_;
  std::set<Values> allowed_;
  std::vector<Place> words_;
  std::vector<Place> registers_;
  std::string left_out_;
  std::map<Values, std::uint64_t> counts_;
};

/// "r0=0 x=1".
std::string describe(const Condition& condition);

}  // namespace atomesh::sim::litmus
