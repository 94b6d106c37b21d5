// The base of the kinds that give each core a tb::Program: built-in workloads and streams.
#pragma once

#include <algorithm>
#include <utility>

#include "sim/run/testbench.hpp"
#include "sim/run/workload.hpp"

namespace atomesh::sim {

class CorePrograms : public Workload {
 public:
  using Workload::Workload;

  [[nodiscard]] std::ptrdiff_t work_shares() const override {
    const auto is_busy = [](const auto& program) { return program != nullptr; };
    return std::max(std::ranges::count_if(programs_.cores, is_busy), std::ptrdiff_t{1});
  }

  void run(Testbench& testbench) override {
    testbench.run_cores(
        [&](const Testbench::Driver& drive) { return drive(std::move(programs_)); });
  }

 private:
  [[nodiscard]] virtual tb::Workload make_programs(const RunOptions& options,
                                                   const SetPairs& settings) const = 0;

  void prepare(const RunOptions& options, const SetPairs& settings) final {
    programs_ = make_programs(options, settings);
  }

  tb::Workload programs_;
};

}  // namespace atomesh::sim
