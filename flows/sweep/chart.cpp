#include "flows/sweep/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "flows/batch/markup.hpp"

namespace atomesh::flows::sweep {
namespace {

// In pixels.
constexpr double kMargin = 12;
constexpr double kLetter = 6.3;
constexpr double kRow = 16;
constexpr double kPanelWidth = 236;
constexpr double kGutter = 22;
constexpr double kForNotes = 50;
constexpr double kPlotHeight = 170;
constexpr double kForScale = 36;

constexpr std::size_t kPanelsAcross = 3;
constexpr std::size_t kLongestLabel = 64;

constexpr std::string_view kInk = "#1b2430";
constexpr std::string_view kFaint = "#5b6675";
constexpr std::string_view kRule = "#d5dae1";
constexpr std::string_view kAlarm = "#a34700";

/// Okabe and Ito's, which stay apart under colour blindness. Past these, lines are dashed.
constexpr std::array kHues{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                           "#56b4e9", "#d55e00", "#1b2430"};
constexpr std::array kDashes{"none", "5 3", "1.5 2.5"};

struct Spot {
  double x = 0;
  double y = 0;
};

double width_of(std::string_view text) {
  return kLetter * static_cast<double>(std::min(text.size(), kLongestLabel));
}

/// The shapes of a picture. All text is escaped here.
class Canvas {
 public:
  void text(Spot at, std::string_view words, std::string_view colour = kInk,
            std::string_view style = "", std::size_t longest = kLongestLabel) {
    const std::string shown = words.size() > longest
                                  ? fmt::format("{}…", words.substr(0, longest - 1))
                                  : std::string(words);
    if (shown.empty()) return;
    shapes_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" fill="{}" {}>{}</text>)"
                           "\n",
                           at.x, at.y + 4, colour, style, xml_escaped(shown));
  }

  /// `at` is the middle of its left side.
  void bar(Spot at, double width, std::string_view colour, std::string_view tip = "") {
    shapes_ +=
        fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="11" fill="{}">{}</rect>)"
                    "\n",
                    at.x, at.y - 5.5, width, colour, tooltip(tip));
  }

  void dot(Spot at, std::string_view colour, std::string_view tip = "") {
    shapes_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.7" fill="{}">{}</circle>)"
                           "\n",
                           at.x, at.y, colour, tooltip(tip));
  }

  void cross(Spot at, std::string_view colour, std::string_view tip) {
    shapes_ += fmt::format(
        R"(<path d="M{:.1f} {:.1f}l8 8m0-8l-8 8" stroke="{}" stroke-width="2">{}</path>)"
        "\n",
        at.x - 4, at.y - 4, colour, tooltip(tip));
  }

  void line(Spot from, Spot to, std::string_view colour = kRule, double width = 1,
            std::string_view dash = "none") {
    shapes_ += fmt::format(
        R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="{}" stroke-dasharray="{}"/>)"
        "\n",
        from.x, from.y, to.x, to.y, colour, width, dash);
  }

  [[nodiscard]] std::string file(Spot size, std::string_view title) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" font-family="Helvetica, Arial, sans-serif" font-size="11">
<rect width="100%" height="100%" fill="#fff"/>
{3}</svg>
)",
        size.x, size.y, xml_escaped(title), shapes_);
  }

 private:
  static std::string tooltip(std::string_view tip) {
    return tip.empty() ? "" : fmt::format("<title>{}</title>", xml_escaped(tip));
  }

  std::string shapes_;
};

constexpr std::string_view kBold = R"(font-weight="bold")";
constexpr std::string_view kCentred = R"(text-anchor="middle")";
constexpr std::string_view kFlushRight = R"(text-anchor="end")";

using Cells = std::vector<Chart::Cell>;

double largest_in(const Cells& cells) {
  double largest = 0;
  for (const Chart::Cell& cell : cells) {
    for (const auto& value : cell.values) largest = std::max(largest, std::abs(value.value_or(0)));
  }
  return largest > 0 ? largest : 1;
}

/// 1, 2 or 5 times a power of ten, of which at most five make `most`.
double round_step(double most) {
  const double power = std::pow(10, std::floor(std::log10(most / 5)));
  for (const double times : {1, 2, 5}) {
    if (5 * times * power >= most) return times * power;
  }
  return 10 * power;
}

class Painter {
 public:
  explicit Painter(const Chart& chart)
      : chart_(chart), has_lines_(chart.kind == Chart::Kind::Lines) {
    for (const std::string& row : chart.rows) {
      if (!has_lines_) left_ = std::max(left_, kMargin + width_of(row) + 8);
    }
    const auto across = static_cast<double>(std::min(chart.panels.size(), kPanelsAcross));
    width_ = std::max(left_ + across * (kPanelWidth + kGutter),
                      2 * kMargin + 7 * static_cast<double>(chart.title.size()));
  }

  std::string paint() {
    canvas_.text({kMargin, kRow}, chart_.title, kInk, R"(font-size="13" font-weight="bold")",
                 chart_.title.size());
    double top = paint_legend(2.4 * kRow);
    const double height = kRow + (has_lines_ ? kPlotHeight + 3.5 * kRow
                                             : kRow * static_cast<double>(chart_.rows.size() + 1));
    for (std::size_t panel = 0; panel < chart_.panels.size(); ++panel) {
      const auto column = static_cast<double>(panel % kPanelsAcross);
      if (panel > 0 && column == 0) top += height;
      const Spot corner{left_ + column * (kPanelWidth + kGutter), top + kRow};
      canvas_.text({corner.x, top}, chart_.panels[panel], kInk, kBold,
                   static_cast<std::size_t>(kPanelWidth / kLetter));
      has_lines_ ? paint_lines(corner, chart_.cells[panel])
                 : paint_rows(corner, chart_.cells[panel], column == 0);
    }
    return canvas_.file({width_, top + height - kMargin}, chart_.title);
  }

 private:
  static std::string_view hue(std::size_t row) { return kHues.at(row % kHues.size()); }
  static std::string_view dash(std::size_t row) {
    return kDashes.at(row / kHues.size() % kDashes.size());
  }

  /// Gives the height at which the panels start.
  double paint_legend(double top) {
    const std::size_t count = has_lines_ ? chart_.rows.size() : chart_.parts.size();
    Spot at{kMargin, top};
    for (std::size_t entry = 0; entry < count; ++entry) {
      const std::string& label = has_lines_ ? chart_.rows[entry] : chart_.parts[entry].name;
      const double key = has_lines_ ? 22 : 11;
      if (at.x > kMargin && at.x + key + width_of(label) > width_) at = {kMargin, at.y + kRow};
      if (has_lines_) {
        canvas_.line(at, {at.x + key, at.y}, hue(entry), 2, dash(entry));
      } else {
        canvas_.bar(at, key, chart_.parts[entry].colour);
      }
      canvas_.text({at.x + key + 4, at.y}, label);
      at.x += key + width_of(label) + 14;
    }
    return count == 0 ? top : at.y + 1.5 * kRow;
  }

  void paint_rows(Spot at, const Cells& cells, bool with_labels) {
    const double room = kPanelWidth - kForNotes;
    const double largest = largest_in(cells);
    const double zero = at.x + (chart_.kind == Chart::Kind::Dots ? room / 2 : 0);
    canvas_.line({zero, at.y - kRow / 2},
                 {zero, at.y + kRow * (static_cast<double>(cells.size()) - 0.5)});
    for (std::size_t row = 0; row < cells.size(); ++row, at.y += kRow) {
      const Chart::Cell& cell = cells[row];
      if (with_labels) canvas_.text({at.x - 8, at.y}, chart_.rows[row], kInk, kFlushRight);
      double end = room;
      if (cell.values.empty()) {
        end = 0;
      } else if (chart_.kind == Chart::Kind::Stacks) {
        paint_stack(at, room, cell);
      } else if (chart_.kind == Chart::Kind::Dots) {
        for (const auto& value : cell.values) {
          canvas_.dot({zero + value.value_or(0) / largest * (room / 2 - 3), at.y}, hue(0),
                      brief(value.value_or(0)));
        }
      } else {
        end = cell.values.front().value_or(0) / largest * room;
        canvas_.bar(at, end, hue(0));
      }
      canvas_.text({at.x + end + 4, at.y}, cell.note, cell.values.empty() ? kAlarm : kFaint);
    }
  }

  void paint_stack(Spot at, double room, const Chart::Cell& cell) {
    double sum = 0;
    for (const auto& value : cell.values) sum += value.value_or(0);
    for (std::size_t part = 0; part < cell.values.size() && sum > 0; ++part) {
      const double share = cell.values[part].value_or(0) / sum;
      if (share * room < 0.05) continue;
      canvas_.bar(at, share * room, chart_.parts[part].colour,
                  fmt::format("{}: {:.1f}%", chart_.parts[part].name, 100 * share));
      at.x += share * room;
    }
  }

  /// From 0 to 1. Values that span a factor of eight or more are spaced by their logarithms.
  [[nodiscard]] double place_of(std::size_t tick) const {
    const double first = chart_.ticks.front().value;
    const double last = chart_.ticks.back().value;
    const double value = chart_.ticks[tick].value;
    if (first == last) return 0.5;
    if (first > 0 && last >= 8 * first) return std::log(value / first) / std::log(last / first);
    return (value - first) / (last - first);
  }

  void paint_lines(Spot corner, const Cells& cells) {
    const double left = corner.x + kForScale;
    const double room = kPanelWidth - kForScale;
    const double bottom = corner.y + kPlotHeight;
    const double step = round_step(largest_in(cells));
    const auto steps = static_cast<int>(std::ceil(largest_in(cells) / step - 1e-9));
    const auto spot = [&](std::size_t tick, double value) {
      return Spot{left + 6 + place_of(tick) * (room - 12),
                  bottom - value / (steps * step) * kPlotHeight};
    };
    for (int rule = 0; rule <= steps; ++rule) {
      const double y = spot(0, rule * step).y;
      canvas_.line({left, y}, {left + room, y});
      canvas_.text({left - 4, y}, brief(rule * step), kFaint, kFlushRight);
    }
    double free_from = 0;
    for (std::size_t tick = 0; tick < chart_.ticks.size(); ++tick) {
      const std::string& label = chart_.ticks[tick].label;
      const double x = spot(tick, 0).x;
      if (x - width_of(label) / 2 < free_from) continue;
      canvas_.text({x, bottom + 12}, label, kFaint, kCentred);
      free_from = x + width_of(label) / 2 + 2;
    }
    canvas_.text({left + room / 2, bottom + 12 + kRow}, chart_.axis, kFaint, kCentred);

    for (std::size_t row = 0; row < cells.size(); ++row) {
      std::optional<Spot> last;
      for (std::size_t tick = 0; tick < cells[row].values.size(); ++tick) {
        const std::optional<double>& value = cells[row].values[tick];
        const std::string& gap = cells[row].gaps[tick];
        const Spot here = spot(tick, value.value_or(0));
        if (value && last) canvas_.line(*last, here, hue(row), 2, dash(row));
        if (value)
          canvas_.dot(here, hue(row), fmt::format("{}: {}", chart_.rows[row], brief(*value)));
        if (!gap.empty())
          canvas_.cross(here, hue(row), fmt::format("{}: {}", chart_.rows[row], gap));
        last = value ? std::optional(here) : std::nullopt;
      }
    }
  }

  const Chart& chart_;
  bool has_lines_;
  double left_ = kMargin;
  double width_ = 0;
  Canvas canvas_;
};

}  // namespace

std::string svg_text(const Chart& chart) { return Painter(chart).paint(); }

std::string brief(double value) {
  for (const auto& [from, unit, letter] :
       {std::tuple{999.5e6, 1e9, 'G'}, {999.5e3, 1e6, 'M'}, {9999.5, 1e3, 'k'}}) {
    if (std::abs(value) >= from) return fmt::format("{:.3g}{}", value / unit, letter);
  }
  return std::abs(value) >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

}  // namespace atomesh::flows::sweep
