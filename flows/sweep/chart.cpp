// Places the title, the key and the panels of a chart. Gnuplot draws them.
#include "flows/sweep/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "flows/sweep/gnuplot.hpp"

namespace atomesh::flows::sweep {
namespace {

// In pixels.
constexpr double kMargin = 12;
constexpr double kLetterWidth = 6.3;
constexpr double kRowHeight = 16.5;
constexpr double kPanelWidth = 236;
constexpr double kPanelGap = 22;
constexpr double kNotesWidth = 50;
constexpr double kScaleWidth = 40;
constexpr double kCurvesHeight = 170;
constexpr double kKeySampleWidth = 5 * Gnuplot::kCharacterWidth;

constexpr std::size_t kPanelsAcross = 3;
constexpr std::size_t kLongestLabel = 64;

/// Okabe and Ito's palette, for colour-blind readers. Further curves repeat it with dashes.
constexpr std::array kColours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                              "#56b4e9", "#d55e00", "#1b2430"};
constexpr std::array kDashTypes{"solid", "(5, 3)", "(1, 2)"};
constexpr std::string_view kGrey = "#5b6675";
constexpr std::string_view kGridColour = "#d5dae1";
constexpr std::string_view kFailureColour = "#a34700";

using Cells = std::vector<Chart::Cell>;
using AllSeries = std::vector<Gnuplot::Series>;

std::string shortened(const std::string& text, std::size_t longest = kLongestLabel) {
  return text.size() > longest ? text.substr(0, longest - 1) + "…" : text;
}

double width_of(std::string_view label) {
  return kLetterWidth * static_cast<double>(std::min(label.size(), kLongestLabel));
}

double widest(const Words& labels) {
  double width = 0;
  for (const std::string& label : labels) width = std::max(width, width_of(label));
  return width;
}

double largest_in(const Cells& cells) {
  double largest = 0;
  for (const Chart::Cell& cell : cells) {
    for (const auto& value : cell.values) largest = std::max(largest, std::abs(value.value_or(0)));
  }
  return largest > 0 ? largest : 1;
}

std::string_view colour_of(std::size_t curve) { return kColours.at(curve % kColours.size()); }

std::string curve_style(std::size_t curve) {
  return fmt::format("with lines linewidth 2 linecolor '{}' dashtype {}", colour_of(curve),
                     kDashTypes.at(curve / kColours.size() % kDashTypes.size()));
}

std::string bar_style(std::string_view colour) {
  return fmt::format("with boxxyerror fillcolor '{}'", colour);
}

Gnuplot::Series bar(std::size_t row, double from, double to, std::string_view colour,
                    std::string tooltip) {
  const auto y = static_cast<double>(row);
  return {bar_style(colour),
          fmt::format("{0} {1} {0} {2} {3} {4}", from, y, to, y - 0.34, y + 0.34),
          std::move(tooltip)};
}

Gnuplot::Series dot(double x, double y, std::string_view colour, std::string tooltip) {
  return {fmt::format("with points pointtype 7 pointsize 0.65 linecolor '{}'", colour),
          fmt::format("{} {}", x, y), std::move(tooltip)};
}

Gnuplot::Series cross(double x, std::string_view colour, std::string tooltip) {
  return {fmt::format("with points pointtype 2 pointsize 1.3 linecolor '{}'", colour),
          fmt::format("{} 0", x), std::move(tooltip)};
}

/// Sizes in pixels, from the top left corner.
struct Layout {
  explicit Layout(const Chart& chart) {
    const bool has_curves = chart.kind == Chart::Kind::Lines;
    const auto panels = static_cast<double>(chart.panels.size());
    left = kMargin + (has_curves ? 0 : widest(chart.rows) + 8);
    width = std::max(left + std::min<double>(panels, kPanelsAcross) * (kPanelWidth + kPanelGap),
                     2 * kMargin + 8 * static_cast<double>(chart.title.size()));

    if (has_curves) key = chart.rows;
    for (const Chart::Part& part : chart.parts) key.push_back(part.name);
    const double entry_width = kKeySampleWidth + widest(key) + Gnuplot::kCharacterWidth;
    width = std::max(width, 2 * kMargin + entry_width);
    const double key_columns = std::max(std::floor((width - 2 * kMargin) / entry_width), 1.0);
    key_rows = std::ceil(static_cast<double>(key.size()) / key_columns);

    top = (2 + key_rows + (key.empty() ? 0 : 0.5)) * kRowHeight;
    plot_height = has_curves ? kCurvesHeight : kRowHeight * static_cast<double>(chart.rows.size());
    panel_height = plot_height + (has_curves ? 4.5 : 2) * kRowHeight;
    height = top + std::ceil(panels / kPanelsAcross) * panel_height;
  }

  Words key;
  double key_rows = 0;
  double left = 0;  ///< Of the first panel, as is `top`.
  double top = 0;
  double plot_height = 0;
  double panel_height = 0;  ///< With the heading and the axis.
  double width = 0;
  double height = 0;
};

class ChartScript {
 public:
  explicit ChartScript(const Chart& chart)
      : chart_(chart), layout_(chart), gnuplot_(layout_.width, layout_.height, chart.title) {
    gnuplot_.command("unset border; unset tics; set style fill solid noborder");
    draw_title_and_key();
    for (std::size_t panel = 0; panel < chart.panels.size(); ++panel) draw_panel(panel);
  }

  [[nodiscard]] std::string svg() const { return gnuplot_.svg(); }

 private:
  [[nodiscard]] std::string position(double x, double y) const {
    return fmt::format("screen {}, {}", x / layout_.width, 1 - y / layout_.height);
  }

  std::string label(const std::string& text) {
    return gnuplot_.placeholder(shortened(text), width_of(text));
  }

  void draw_title_and_key() {
    gnuplot_.command("set label {} at {} font 'sans-serif Bold,13'",
                     gnuplot_.placeholder(chart_.title), position(kMargin, kRowHeight));
    if (layout_.key.empty()) return gnuplot_.command("unset key");

    gnuplot_.command("set key at {} left top Left reverse vertical maxrows {} samplen 2",
                     position(kMargin, 1.8 * kRowHeight), layout_.key_rows);
    AllSeries entries;
    for (std::size_t entry = 0; entry < layout_.key.size(); ++entry) {
      const std::string style = chart_.parts.empty() ? curve_style(entry)
                                                     : fmt::format("with boxes fillcolor '{}'",
                                                                   chart_.parts[entry].colour);
      entries.push_back({.style = style + " title " + label(layout_.key[entry])});
    }
    gnuplot_.command("set margins 0, 0, 0, 0; set xrange [0:1]; set yrange [0:1]");
    gnuplot_.plot(entries);
    gnuplot_.command("unset key; unset label");
  }

  void draw_panel(std::size_t panel) {
    const std::size_t column = panel % kPanelsAcross;
    const std::size_t panel_row = panel / kPanelsAcross;
    const double left = layout_.left + static_cast<double>(column) * (kPanelWidth + kPanelGap);
    const double top = layout_.top + static_cast<double>(panel_row) * layout_.panel_height;
    constexpr auto kLongestHeading = static_cast<std::size_t>(kPanelWidth / kLetterWidth);
    gnuplot_.command("set label {} at {} font 'sans-serif Bold'",
                     gnuplot_.placeholder(shortened(chart_.panels[panel], kLongestHeading)),
                     position(left, top + kRowHeight / 2));
    if (chart_.kind == Chart::Kind::Lines) {
      place_plot(left + kScaleWidth, left + kPanelWidth, top + 1.5 * kRowHeight);
      draw_curves(chart_.cells[panel]);
    } else {
      place_plot(left, left + kPanelWidth - kNotesWidth, top + kRowHeight);
      draw_rows(chart_.cells[panel], column == 0);
    }
    gnuplot_.command("unset label");
  }

  void place_plot(double left, double right, double top) {
    gnuplot_.command("set margins screen {}, screen {}, screen {}, screen {}", left / layout_.width,
                     right / layout_.width, 1 - (top + layout_.plot_height) / layout_.height,
                     1 - top / layout_.height);
  }

  /// Bars, stacks or dots, with a row for each cell.
  void draw_rows(const Cells& cells, bool with_labels) {
    const bool has_dots = chart_.kind == Chart::Kind::Dots;
    const double limit = chart_.kind == Chart::Kind::Stacks ? 1 : largest_in(cells) * 1.03;
    const double bottom = static_cast<double>(cells.size()) - 0.5;
    gnuplot_.command("set xrange [{:e}:{:e}]; set yrange [{}:-0.5]", has_dots ? -limit : 0, limit,
                     bottom);
    AllSeries all{{.style = fmt::format("with lines linecolor '{}'", kGridColour),
                   .data = fmt::format("0 -0.5\n0 {}", bottom)}};
    for (std::size_t row = 0; row < cells.size(); ++row) {
      const Chart::Cell& cell = cells[row];
      if (with_labels) {
        gnuplot_.command("set label {} at graph 0, first {} right offset -1, 0",
                         label(chart_.rows[row]), row);
      }
      const double end = cell.values.empty() ? 0 : add_row(all, row, cell, limit);
      if (cell.note.empty()) continue;
      gnuplot_.command("set label {} at graph {}, first {} offset 0.5, 0 textcolor '{}'",
                       label(cell.note), end, row, cell.values.empty() ? kFailureColour : kGrey);
    }
    gnuplot_.plot(all);
  }

  /// Returns where the row ends, as a fraction of the plot's width.
  double add_row(AllSeries& all, std::size_t row, const Chart::Cell& cell, double limit) const {
    if (chart_.kind == Chart::Kind::Bars) {
      const double value = cell.values.front().value_or(0);
      all.push_back(bar(row, 0, value, colour_of(0), brief(value)));
      return value / limit;
    }
    if (chart_.kind == Chart::Kind::Stacks) {
      add_stack(all, row, cell);
      return 1;
    }
    for (const auto& value : cell.values) {
      const double x = value.value_or(0);
      all.push_back(dot(x, static_cast<double>(row), colour_of(0), brief(x)));
    }
    return 1;
  }

  void add_stack(AllSeries& all, std::size_t row, const Chart::Cell& cell) const {
    constexpr double kLeastVisibleShare = 0.0003;
    double sum = 0;
    for (const auto& value : cell.values) sum += value.value_or(0);
    double start = 0;
    for (std::size_t part = 0; part < cell.values.size() && sum > 0; ++part) {
      const double share = cell.values[part].value_or(0) / sum;
      if (share < kLeastVisibleShare) continue;
      all.push_back(bar(row, start, start + share, chart_.parts[part].colour,
                        fmt::format("{}: {:.1f}%", chart_.parts[part].name, 100 * share)));
      start += share;
    }
  }

  /// From 0 to 1. The scale is logarithmic if the values span a factor of eight or more.
  [[nodiscard]] double x_of(std::size_t tick) const {
    const double first = chart_.ticks.front().value;
    const double last = chart_.ticks.back().value;
    const double value = chart_.ticks[tick].value;
    if (first == last) return 0.5;
    if (first > 0 && last >= 8 * first) return std::log(value / first) / std::log(last / first);
    return (value - first) / (last - first);
  }

  /// Leaves out a label that would overlap the one before it.
  void set_x_axis() {
    Words ticks;
    double free_from = -kPanelWidth;
    for (std::size_t tick = 0; tick < chart_.ticks.size(); ++tick) {
      const std::string& text = chart_.ticks[tick].label;
      const double centre = x_of(tick) * (kPanelWidth - kScaleWidth);
      if (centre - width_of(text) / 2 < free_from) continue;
      ticks.push_back(fmt::format("{} {}", label(text), x_of(tick)));
      free_from = centre + width_of(text) / 2 + 4;
    }
    gnuplot_.command("set xrange [-0.03:1.03]; set xtics scale 0 textcolor '{}' ({})", kGrey,
                     fmt::join(ticks, ", "));
    gnuplot_.command("set xlabel {} offset 0, 0.5 textcolor '{}'", label(chart_.axis), kGrey);
  }

  void draw_curves(const Cells& cells) {
    set_x_axis();
    const double largest = largest_in(cells);
    gnuplot_.command("set yrange [0:{:e} < *]; set ytics scale 0 format '{}' textcolor '{}'",
                     largest, largest < 1e4 ? "%g" : "%.1s%c", kGrey);
    gnuplot_.command("set grid ytics linetype 1 linecolor '{}'", kGridColour);

    AllSeries all{
        {.style = fmt::format("with lines linecolor '{}'", kGridColour), .data = "0 0\n1 0"}};
    for (std::size_t curve = 0; curve < cells.size(); ++curve) {
      const std::string& name = chart_.rows[curve];
      const std::size_t line = all.size();
      all.push_back({.style = curve_style(curve), .tooltip = name});
      for (std::size_t tick = 0; tick < chart_.ticks.size(); ++tick) {
        const double x = x_of(tick);
        const std::optional<double>& value = cells[curve].values[tick];
        const std::string& failure = cells[curve].failures[tick];
        all[line].data += value ? fmt::format("{} {}\n", x, *value) : "\n";  // A break in the line.
        if (value) all.push_back(dot(x, *value, colour_of(curve), name + ": " + brief(*value)));
        if (!failure.empty()) {
          all.push_back(cross(x, colour_of(curve), fmt::format("{}: {}", name, failure)));
        }
      }
    }
    gnuplot_.plot(all);
  }

  const Chart& chart_;
  Layout layout_;
  Gnuplot gnuplot_;
};

}  // namespace

std::string svg_text(const Chart& chart) { return ChartScript(chart).svg(); }

std::string brief(double value) {
  for (const auto& [from, unit, letter] :
       {std::tuple{999.5e6, 1e9, 'G'}, {999.5e3, 1e6, 'M'}, {9999.5, 1e3, 'k'}}) {
    if (std::abs(value) >= from) return fmt::format("{:.3g}{}", value / unit, letter);
  }
  return std::abs(value) >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

}  // namespace atomesh::flows::sweep
