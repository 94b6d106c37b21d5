// A chart of small panels that share their rows, and its picture as SVG.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "flows/sweep/comparison.hpp"

namespace atomesh::flows::sweep {

struct Chart {
  enum class Kind : std::uint8_t {
    Bars,    ///< A cell has one value.
    Stacks,  ///< One for each of `parts`, drawn as shares of their sum.
    Dots,    ///< Any number, on either side of 0.
    Lines,   ///< One for each of `ticks`. The rows become a legend.
  };

  struct Cell {
    std::vector<std::optional<double>> values;
    std::string note;                   ///< Printed after the row.
    std::vector<std::string> failures;  ///< For lines: why each value is missing, if it failed.
  };

  struct Part {
    std::string name;
    std::string colour;
  };

  Kind kind = Kind::Bars;
  std::string name;  ///< Part of the file's name.
  std::string title;
  std::vector<std::string> panels;
  std::vector<std::string> rows;
  std::vector<std::vector<Cell>> cells;  ///< By panel, and then by row.
  std::vector<Part> parts;
  std::string axis;
  std::vector<Tick> ticks;
};

/// An SVG file, which can also be embedded in HTML. Throws support::ToolError if gnuplot fails.
std::string svg_text(const Chart& chart);

/// Three significant digits: 0.125, 12.5, 1250, 12.5k, 1.25M.
std::string brief(double value);

}  // namespace atomesh::flows::sweep
