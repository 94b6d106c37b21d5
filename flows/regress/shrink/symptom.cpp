#include "flows/regress/shrink/symptom.hpp"

#include <algorithm>
#include <charconv>
#include <string_view>
#include <utility>

#include <fmt/core.h>

namespace atomesh::flows {
namespace {

constexpr std::string_view kDecimal = "0123456789";

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

std::string without_numbers(std::string_view text) {
  std::string words;
  while (!text.empty()) {
    const std::size_t number = std::min(text.find_first_of(kDecimal), text.size());
    words += text.substr(0, number);
    text.remove_prefix(std::min(text.find_first_not_of("0123456789abcdefx", number), text.size()));
  }
  return words;
}

std::set<std::uint32_t> lines_named(std::string_view message, std::string_view name) {
  const std::string prefix = fmt::format("{}:", name);
  std::set<std::uint32_t> lines;
  for (std::size_t at = 0; (at = message.find(prefix)) != std::string_view::npos;) {
    message.remove_prefix(at + prefix.size());
    std::uint32_t line = 0;
    if (std::from_chars(message.begin(), message.end(), line).ec == std::errc{}) lines.insert(line);
  }
  return lines;
}

/// The first and last line of the innermost loop around a line, or else that line twice.
std::pair<std::uint32_t, std::uint32_t> loop_around(const sim::stream::Stream& stream,
                                                    std::uint32_t line) {
  for (const sim::stream::Block& block : stream.blocks) {
    for (const sim::stream::Instruction& branch : block.code) {
      if (branch.form->kind != sim::stream::Kind::Branch || branch.target >= block.code.size())
        continue;
      const std::uint32_t first = block.code[branch.target].place.line;
      if (first <= line && line <= branch.place.line) return {first, branch.place.line};
    }
  }
  return {line, line};
}

}  // namespace

std::string symptom_of(const tb::Outcome& outcome) {
  // Which watchdog sees a deadlock first depends on the cores that have no part in it.
  if (outcome.verdict == tb::Verdict::Deadlock) return "deadlock";

  std::string_view what = first_line(outcome.message);
  const auto skip = [&](std::string_view stage) {
    const bool there = what.starts_with(stage);
    if (there) what.remove_prefix(stage.size());
    return there ? stage : "";
  };
  skip("after the cores ended: ");
  const std::string_view final_check = skip("in the final check: ");
  if (const std::size_t error = what.find("answered error:"); error != std::string_view::npos) {
    what = what.substr(error, what.find(": ", error) - error);
  } else if (outcome.verdict == tb::Verdict::Wrong && !what.starts_with("assertion failed")) {
    what = what.substr(0, what.find(": "));  // The checker's rule.
  }
  return fmt::format("{}: {}{}", tb::name(outcome.verdict), final_check, without_numbers(what));
}

SameLines::SameLines(const sim::stream::Stream& stream, std::string name, tb::Outcome original)
    : name_(std::move(name)),
      original_(std::move(original)),
      lines_(lines_named(original_.message, name_)) {
  if (original_.verdict != tb::Verdict::Livelock) return;
  for (const std::uint32_t named : std::set(lines_)) {
    const auto [first, last] = loop_around(stream, named);
    for (std::uint32_t line = first; line <= last; ++line) lines_.insert(line);
  }
}

bool SameLines::operator()(const tb::Outcome& outcome) const {
  if (symptom_of(outcome) != symptom_of(original_)) return false;
  const std::set<std::uint32_t> lines = lines_named(outcome.message, name_);
  if (outcome.verdict == tb::Verdict::Deadlock) return lines == lines_;
  if (outcome.verdict == tb::Verdict::Livelock) return std::ranges::includes(lines_, lines);
  const std::string_view headline = first_line(original_.message);
  return lines_named(headline, name_).empty() || first_line(outcome.message) == headline;
}

}  // namespace atomesh::flows
