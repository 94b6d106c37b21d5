#include "flows/regress/junit.hpp"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "flows/batch/markup.hpp"

namespace atomesh::flows {
namespace {

struct TestCase {
  std::string group;
  std::string name;
  std::string_view element;  ///< "failure", "error", "skipped", or empty for a pass.
  std::string_view type;
  std::string text;  ///< Its first line is the message.
  double seconds = 0;
  std::string note;
};

/// In JUnit, a failure is a fault of the design, and an error is a job that gave no verdict.
std::string_view element_for(JobStatus status) {
  if (status == JobStatus::Pass) return "";
  if (status == JobStatus::Interrupted) return "skipped";
  return status <= JobStatus::Drifted ? "failure" : "error";
}

std::vector<TestCase> test_cases(const Suite& suite, const Findings& findings) {
  std::vector<TestCase> cases;
  for (std::size_t index = 0; index < suite.jobs.size(); ++index) {
    const Job& job = suite.jobs[index];
    const JobResult& result = findings.results[index];
    const bool cut_short = result.status == JobStatus::Interrupted;
    cases.push_back({job.group, job.name, element_for(result.status), name(result.status),
                     cut_short ? "interrupted" : result.message + "\n" + result.repro_hints,
                     result.seconds, result.note});
  }
  for (const Illegal& illegal : suite.illegal) {
    cases.push_back({illegal.group, illegal.name, "skipped", "", illegal.reason});
  }
  const Coverage& coverage = findings.coverage;
  const auto require = [&](const char* goal, bool reached, bool lacking, const std::string& text) {
    const std::string_view gap = lacking ? "failure" : "skipped";
    cases.push_back({"coverage", goal, reached ? "" : gap, "coverage", text});
  };
  if (suite.requires_coverage) {
    require("every row is reached", coverage.complete(), findings.lacks_coverage,
            coverage.rows_report());
  }
  if (suite.requires_races) {
    require("every race is reached", coverage.has_every_race(), findings.lacks_races,
            coverage.races_report());
  }
  return cases;
}

std::string case_xml(const TestCase& test) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                  xml_escaped(test.group), xml_escaped(test.name), test.seconds);
  if (test.element.empty() && !test.note.empty()) {
    return fmt::format("{}>\n      <system-out>{}</system-out>\n    </testcase>\n", start,
                       xml_escaped(test.note, true));
  }
  if (test.element.empty()) return start + "/>\n";
  const std::string type = test.element == "skipped" ? "" : fmt::format(R"( type="{}")", test.type);
  return fmt::format("{0}>\n      <{1}{2} message=\"{3}\">{4}</{1}>\n    </testcase>\n", start,
                     test.element, type, xml_escaped(test.text.substr(0, test.text.find('\n'))),
                     xml_escaped(test.text, true));
}

std::string properties_xml(const Suite& suite) {
  std::string text;
  for (const std::string& design : design_summaries(suite))
    text += fmt::format("      <property name=\"rtl\" value=\"{}\"/>\n", xml_escaped(design));
  return text.empty() ? "" : fmt::format("    <properties>\n{}    </properties>\n", text);
}

std::string totals_xml(const std::vector<TestCase>& cases) {
  const auto count = [&](std::string_view element) {
    return std::ranges::count(cases, element, &TestCase::element);
  };
  double seconds = 0;
  for (const TestCase& test : cases) seconds += test.seconds;
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}")",
                     cases.size(), count("failure"), count("error"), count("skipped"), seconds);
}

}  // namespace

std::string junit_text(const Suite& suite, const Findings& findings) {
  const std::vector<TestCase> cases = test_cases(suite, findings);
  std::map<std::string, std::vector<TestCase>> groups;
  for (const TestCase& test : cases) groups[test.group].push_back(test);

  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"atomesh regress\" {}>\n",
      totals_xml(cases));
  for (const auto& [group, members] : groups) {
    text += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_escaped(group), totals_xml(members));
    text += properties_xml(suite);
    for (const TestCase& test : members) text += case_xml(test);
    text += "  </testsuite>\n";
  }
  return text + "</testsuites>\n";
}

}  // namespace atomesh::flows
