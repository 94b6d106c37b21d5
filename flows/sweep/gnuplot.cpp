#include "flows/sweep/gnuplot.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "flows/batch/markup.hpp"
#include "support/external_tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::sweep {
namespace {

/// Replaces each part of `text` from `open` to `close` by `replacement(what is between them)`.
template <typename Replacement>
std::string replace_between(std::string_view text, std::string_view open, std::string_view close,
                            const Replacement& replacement) {
  std::string result;
  for (std::size_t at = text.find(open); at != std::string_view::npos; at = text.find(open)) {
    result += text.substr(0, at);
    text.remove_prefix(at + open.size());
    const std::size_t end = text.find(close);
    if (end == std::string_view::npos) throw support::ToolError("gnuplot's SVG is malformed");
    result += replacement(text.substr(0, end));
    text.remove_prefix(end + close.size());
  }
  return result.append(text);
}

}  // namespace

std::filesystem::path find_gnuplot() {
  return support::find_tool("a sweep", "gnuplot", "gnuplot-nox");
}

Gnuplot::Gnuplot(double width, double height, std::string title) : tooltips_{std::move(title)} {
  command(
      "set terminal svg size {:.0f},{:.0f} font 'Helvetica,Arial,sans-serif,11' noenhanced "
      "background 'white'",
      width, height);
  command("set multiplot");
}

std::string Gnuplot::placeholder(std::string text, double width) {
  const auto digits = static_cast<int>(std::ceil(width / kCharacterWidth)) - 2;
  texts_.push_back(std::move(text));
  return fmt::format("'[{:0{}}]'", texts_.size() - 1, std::max(digits, 1));
}

void Gnuplot::plot(const std::vector<Series>& all) {
  std::vector<std::string> clauses;
  clauses.reserve(all.size());
  for (const Series& series : all) {
    clauses.push_back((series.data.empty() ? "NaN " : "'-' ") + series.style);
    tooltips_.push_back(series.tooltip);
  }
  command("plot {}", fmt::join(clauses, ", "));
  for (const Series& series : all) {
    if (!series.data.empty()) command("{}\ne", series.data);
  }
}

std::string Gnuplot::svg() const {
  const support::MemoryFile script;
  const support::MemoryFile warnings;
  if (!script.write(script_ + "unset multiplot\n")) {
    throw support::ToolError("there is no memory for gnuplot's script");
  }
  // The user's ~/.gnuplot is not read. A signal does not stop the tool, since an interrupted sweep
  // still writes its page.
  const std::string output = support::tool_output(
      {.command = {find_gnuplot(), "--default-settings"}, .errors = &warnings, .input = &script},
      [] {});
  // Without the XML declaration, the picture can also be part of an HTML page.
  const std::size_t start = output.find("<svg");
  if (start == std::string::npos) throw support::ToolError("gnuplot wrote no SVG");
  return with_texts(with_tooltips(std::string_view(output).substr(start))) + '\n';
}

/// Gnuplot gives the picture and each series a <title>, which browsers show as a tooltip.
std::string Gnuplot::with_tooltips(std::string_view svg) const {
  std::size_t next = 0;
  return replace_between(svg, "<title>", "</title>", [&](std::string_view) {
    const std::string tooltip = next < tooltips_.size() ? xml_escaped(tooltips_[next++]) : "";
    return tooltip.empty() ? "" : fmt::format("<title>{}</title>", tooltip);
  });
}

std::string Gnuplot::with_texts(std::string_view svg) const {
  return replace_between(svg, "<text>[", "]", [&](std::string_view number) {
    return "<text>" + xml_escaped(texts_.at(std::stoul(std::string(number))));
  });
}

}  // namespace atomesh::flows::sweep
