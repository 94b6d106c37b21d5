// Builds a gnuplot script, and runs it to get an SVG picture.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace atomesh::flows::sweep {

/// Throws support::ToolError if gnuplot is not installed.
std::filesystem::path find_gnuplot();

/// The user's text never enters the script, as gnuplot has escapes that cannot be turned off.
/// The script has placeholders, which are replaced by XML-escaped text in the finished SVG.
class Gnuplot {
 public:
  /// Pixels that gnuplot allows for a character of the 11-point font.
  static constexpr double kCharacterWidth = 7.7;

  struct Series {
    std::string style;  ///< Such as "with lines linewidth 2".
    std::string data;   ///< A line for each point. Empty for a series that is only in the key.
    std::string tooltip;
  };

  /// `title` is the tooltip of the whole picture, and its name for screen readers.
  Gnuplot(double width, double height, std::string title);

  template <typename... Arguments>
  void command(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    script_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  /// A quoted string for a command, which appears as `text`. Gnuplot reserves `width` pixels for
  /// it.
  [[nodiscard]] std::string placeholder(std::string text, double width = 0);

  /// Draws one panel, with the settings that earlier commands made.
  void plot(const std::vector<Series>& all);

  /// Runs gnuplot. Throws support::ToolError if that fails.
  [[nodiscard]] std::string svg() const;

 private:
  [[nodiscard]] std::string with_tooltips(std::string_view svg) const;
  [[nodiscard]] std::string with_texts(std::string_view svg) const;

  std::string script_;
  std::vector<std::string> texts_;
  std::vector<std::string> tooltips_;  ///< The picture's, and then one for each series.
};

}  // namespace atomesh::flows::sweep
