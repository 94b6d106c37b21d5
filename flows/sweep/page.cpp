#include "flows/sweep/page.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include "flows/batch/markup.hpp"
#include "flows/sweep/figures.hpp"

namespace atomesh::flows::sweep {

/// page.css. The build embeds it.
const std::map<std::string_view, std::string_view>& style_files();

namespace {

constexpr std::size_t kMostCells = 5000;
constexpr std::size_t kMostListed = 1000;

constexpr std::string_view kPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}: Atomesh sweep</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{about}<p>Runs: {totals}. The whole table: <a href="results.csv">results.csv</a>, <a href="results.json">results.json</a>.</p>
<p class="note">Figures are means over seeds. Speed-up and time are against the first system of their panel that passed.
A system with a seed that did not pass has no figure; on a curve it is a cross. Atomesh {version}.</p>
{sections}</body>
</html>
)";

std::string paragraph(const std::string& text) {
  return text.empty() ? "" : fmt::format("<p>{}</p>\n", xml_escaped(text, true));
}

std::string html_table(std::string_view style, const Words& heads, const std::vector<Words>& rows) {
  std::string html = fmt::format("<table class=\"{}\">\n<tr><th>{}</th></tr>\n", style,
                                 fmt::join(heads, "</th><th>"));
  for (std::size_t row = 0; row < std::min(rows.size(), kMostListed); ++row) {
    html += "<tr>";
    for (const std::string& cell : rows[row])
      html += fmt::format("<td>{}</td>", xml_escaped(cell, true));
    html += "</tr>\n";
  }
  html += "</table>\n";
  if (rows.size() <= kMostListed) return html;
  return html + paragraph(fmt::format("results.json has {} more.", rows.size() - kMostListed));
}

std::string section(std::string_view heading, std::string_view body) {
  return fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", xml_escaped(heading), body);
}

std::string means_table(const Comparison& comparison, const Figures& figures) {
  const auto whole = [](std::optional<double> value) {
    return value ? fmt::format("{:.0f}", *value) : "";
  };
  std::vector<Words> rows;
  for (const auto& [place, sample] : comparison.samples) {
    const std::string failure = figures.failure(sample);
    const std::vector<double> cycles = figures.values(sample, "cycles");
    const std::optional<double> time = figures.normalized_time(place.panel, sample);
    rows.push_back({comparison.panels[place.panel], comparison.label(place.series, place.tick),
                    failure.empty() ? "pass" : failure, time ? fmt::format("{:.3f}", *time) : "",
                    whole(figures.mean(sample, "cycles")),
                    cycles.empty() ? "" : whole(std::ranges::min(cycles)),
                    cycles.empty() ? "" : whole(std::ranges::max(cycles)),
                    whole(figures.mean(sample, "commits")), whole(figures.mean(sample, "aborts"))});
  }
  return fmt::format("<details><summary>The numbers</summary>\n{}</details>\n",
                     html_table("numbers",
                                {"workload", "system", "status", "time", "cycles", "least", "most",
                                 "commits", "aborts"},
                                rows));
}

/// A file name prefix made from a group's name, distinct from those in `taken`.
std::string file_stem(const std::string& name, std::set<std::string>& taken) {
  constexpr std::size_t kLongestStem = 40;
  std::string stem;
  for (const char letter : name.substr(0, kLongestStem)) {
    const auto code = static_cast<unsigned char>(letter);
    if (std::isalnum(code) != 0) {
      stem += static_cast<char>(std::tolower(code));
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  if (stem.empty()) stem = "group";
  std::string unique = stem;
  for (int number = 2; !taken.insert(unique).second; ++number)
    unique = fmt::format("{}-{}", stem, number);
  return unique;
}

std::string plots(const Group& group, const Figures& figures, const std::string& stem,
                  gen::Files& files) {
  std::string html;
  for (const Chart& chart : figures.charts(group.plot.columns)) {
    const std::string path = fmt::format("plots/{}.{}.svg", stem, chart.name);
    files[path] = svg_text(chart);
    html +=
        fmt::format("<figure>\n{0}<figcaption><a href=\"{1}\">{1}</a></figcaption>\n</figure>\n",
                    files[path], path);
  }
  return html;
}

std::string failures_section(const std::vector<Record>& table) {
  std::vector<Words> rows;
  for (const Record& row : table) {
    if (row.at("status") == "pass" || row.at("status") == "interrupted") continue;
    rows.push_back(
        {row.at("status"), "atomesh run " + cell_text(row.at("arguments")), row.at("message")});
  }
  if (rows.empty()) return "";
  return section("Runs that did not pass",
                 html_table("reasons", {"status", "from the study's folder", "message"}, rows));
}

std::string notes_section(const std::vector<Record>& table) {
  std::vector<Words> rows;
  for (const Record& row : table) {
    const std::string note = row.at("note");
    if (!note.empty()) rows.push_back({"atomesh run " + cell_text(row.at("arguments")), note});
  }
  if (rows.empty()) return "";
  return section("Runs that were not measured",
                 html_table("reasons", {"from the study's folder", "note"}, rows));
}

std::string illegal_section(const Suite& suite) {
  if (suite.illegal.empty()) return "";
  std::vector<Words> rows;
  rows.reserve(suite.illegal.size());
  for (const Illegal& illegal : suite.illegal) rows.push_back({illegal.name, illegal.reason});
  return section(suite.is_fitted ? "Skipped combinations" : "Illegal combinations",
                 html_table("reasons", {"combination", "reason"}, rows));
}

}  // namespace

gen::Files page_files(const std::string& title, const std::string& totals, const Suite& suite,
                      const std::vector<Comparison>& comparisons,
                      const std::vector<Record>& table) {
  gen::Files files;
  std::string sections;
  std::set<std::string> stems;
  for (std::size_t index = 0; index < suite.groups.size(); ++index) {
    const Group& group = suite.groups[index];
    const Comparison& comparison = comparisons[index];
    const Figures figures(comparison, table);
    const std::size_t cells =
        comparison.panels.size() * comparison.series.size() * comparison.ticks.size();
    std::string body = paragraph(group.about);
    if (cells > kMostCells) {
      body +=
          paragraph(fmt::format("There are too many systems to plot: {}, and the limit is {}. Give "
                                "each part a [[group]].",
                                cells, kMostCells));
    } else if (cells > 0) {
      body += plots(group, figures, file_stem(group.name, stems), files);
    }
    sections += section(group.name, body + means_table(comparison, figures));
  }
  std::string about = paragraph(suite.about);
  for (const std::string& design : design_summaries(suite)) about += paragraph("RTL of " + design);
  files["index.html"] = fmt::format(
      kPage, fmt::arg("title", xml_escaped(title)), fmt::arg("style", style_files().at("page.css")),
      fmt::arg("about", about), fmt::arg("totals", totals), fmt::arg("version", ATOMESH_VERSION),
      fmt::arg("sections",
               sections + failures_section(table) + notes_section(table) + illegal_section(suite)));
  return files;
}

}  // namespace atomesh::flows::sweep
