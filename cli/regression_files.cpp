#include "cli/regression_files.hpp"

#include <set>

#include <fmt/core.h>
#include <unistd.h>

#include "flows/regress/junit.hpp"

namespace atomesh::cli {

RegressionFiles::RegressionFiles(const Arguments& arguments, const flows::Suite& suite) {
  std::set<std::string> inputs(arguments.all("SUITE").begin(), arguments.all("SUITE").end());
  for (const flows::Job& job : suite.jobs) {
    inputs.insert(job.call.workload);
    for (const auto& [key, value] : job.call.flags) inputs.insert(value);
    for (const auto& [file, role] : gen::input_files(*job.system)) inputs.insert(file);
  }
  std::erase_if(inputs, [](const std::string& name) { return access(name.c_str(), F_OK) != 0; });

  if (arguments.has("--update-baseline")) {
    baseline_ = arguments.text("--baseline");
    baseline_file_.emplace("--baseline", *baseline_);
  }
  for (const auto& [flag, file] : {std::pair{"--junit", &junit_}, {"--coverage", &coverage_}}) {
    if (!arguments.has(flag)) continue;
    file->emplace(flag, arguments.text(flag));
    for (const std::string& input : inputs) (*file)->spare(input, "an input of the suite");
    for (const std::string other : {"--baseline", "--junit"}) {
      if (other != flag && arguments.has(other)) {
        (*file)->spare(arguments.text(other), "the file of " + other);
      }
    }
    if (support::is_standard_output(arguments.text(flag))) log_ = stderr;
  }
}

void RegressionFiles::print(const std::string& text) const {
  std::fputs(text.c_str(), log_);
  std::fflush(log_);
}

void RegressionFiles::write(const flows::Suite& suite, const flows::Findings& findings) {
  for (const std::string& input : findings.files_read) {
    for (const auto* file : {&junit_, &coverage_, &baseline_file_}) {
      if (*file) (*file)->spare(input, "a file that a program has read");
    }
  }
  if (junit_) junit_->write(flows::junit_text(suite, findings));
  if (coverage_) coverage_->write(findings.coverage.text());
  if (!baseline_) return;
  flows::CyclesByJob measured;
  for (std::size_t index = 0; index < suite.jobs.size(); ++index) {
    const flows::JobResult& result = findings.results[index];
    if (result.status == flows::JobStatus::Pass) measured[suite.jobs[index].name] = result.cycles;
  }
  flows::update_baseline(*baseline_, measured);
  print(fmt::format("baseline: recorded {} of {} jobs in {}\n", measured.size(), suite.jobs.size(),
                    *baseline_));
}

}  // namespace atomesh::cli
