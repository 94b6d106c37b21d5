// Reads values as people type them: in either letter case, and with stray spaces.
#include "gen/config/domains.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <map>
#include <optional>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::gen {
namespace {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string folded(std::string_view text) {
  std::string lower(trimmed(text));
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

struct Quantity {
  std::uint64_t number = 0;
  std::string unit;
};

/// Splits a decimal or hexadecimal number from its unit. A huge number saturates just above every
/// range, so that scaling it cannot overflow back into a range.
std::optional<Quantity> read_quantity(std::string_view text, bool may_be_hex = true) {
  const std::string lower = folded(text);
  const bool hex = may_be_hex && lower.starts_with("0x");
  const char* const end = lower.data() + lower.size();
  constexpr std::uint64_t kTooLarge = kBusBytes + 1;
  std::uint64_t number = kTooLarge;
  const auto [rest, error] =
      std::from_chars(lower.data() + (hex ? 2 : 0), end, number, hex ? 16 : 10);
  if (error == std::errc::invalid_argument) return std::nullopt;
  return Quantity{std::min(number, kTooLarge), std::string(trimmed({rest, end}))};
}

std::optional<std::uint64_t> read_bytes(std::string_view text) {
  const std::map<std::string_view, unsigned> shifts{
      {"", 0},    {"b", 0},    {"k", 10}, {"kb", 10}, {"kib", 10}, {"m", 20},
      {"mb", 20}, {"mib", 20}, {"g", 30}, {"gb", 30}, {"gib", 30}};
  const std::optional<Quantity> quantity = read_quantity(text);
  if (!quantity || !shifts.contains(quantity->unit)) return std::nullopt;
  return quantity->number << shifts.at(quantity->unit);
}

std::uint64_t read_size(std::string_view text) {
  if (const std::optional<std::uint64_t> bytes = read_bytes(text)) return *bytes;
  throw std::invalid_argument("not a size such as 512, 16K or 2M");
}

std::uint32_t within(const Range& range, std::uint64_t number) {
  if (number > range.most) throw std::invalid_argument("too large");
  if (number < range.least) throw std::invalid_argument("too small");
  if (range.powers_of_two && !std::has_single_bit(number)) {
    throw std::invalid_argument("not a power of two");
  }
  return static_cast<std::uint32_t>(number);
}

std::string range_text(const Range& range, std::string (*text)(std::uint64_t)) {
  std::string span = fmt::format("{} to {}", text(range.least), text(range.most));
  if (!range.powers_of_two) return span;

  constexpr unsigned kListedFactor = 16;
  if (range.most > range.least * kListedFactor) return "a power of two from " + span;
  std::vector<std::string> each;
  for (std::uint32_t power = range.least; power <= range.most; power *= 2) {
    each.push_back(text(power));
  }
  return one_of(each);
}

}  // namespace

bool Switch::parse(std::string_view text) {
  const std::string word = folded(text);
  if (word == "on" || word == "true") return true;
  if (word == "off" || word == "false") return false;
  throw std::invalid_argument("unknown value");
}

std::string Choice::parse(std::string_view text) const {
  const std::string word = folded(text);
  for (const Named& entry : available) {
    if (word == entry.name || (!word.empty() && word == entry.alias)) return entry.name;
  }
  throw std::invalid_argument("unknown name");
}

std::string Choice::allowed() const {
  std::vector<std::string> names;
  for (const Named& entry : available) {
    names.push_back(entry.alias.empty() ? entry.name
                                        : fmt::format("{} (alias {})", entry.name, entry.alias));
  }
  return one_of(names);
}

unsigned Count::parse(std::string_view text) const {
  if (trimmed(text).starts_with('-')) throw std::invalid_argument("negative");
  const std::optional<Quantity> quantity = read_quantity(text);
  if (!quantity || !quantity->unit.empty()) throw std::invalid_argument("not a whole number");
  return within(range, quantity->number);
}

std::string Count::allowed() const {
  return range_text(range, [](std::uint64_t number) { return std::to_string(number); });
}

Bytes Size::parse(std::string_view text) const { return {within(range, read_size(text))}; }

std::string Size::allowed() const { return range_text(range, support::size_text); }

BusBytes BusSize::parse(std::string_view text) {
  const std::uint64_t bytes = read_size(text);
  if (bytes > kBusBytes) throw std::invalid_argument("too large");
  return {bytes};
}

BusAddress PageAddress::parse(std::string_view text) {
  const std::optional<std::uint64_t> address = read_bytes(text);
  if (!address) throw std::invalid_argument("not an address such as 0x80000000");
  const std::uint32_t value = within({.most = kBusBytes - kBusPage}, *address);
  if (value % kBusPage != 0) throw std::invalid_argument("not at the start of a page");
  return {value};
}

MeshShape Grid::parse(std::string_view text) const {
  const std::optional<Quantity> width = read_quantity(text, /*may_be_hex=*/false);
  const std::optional<Quantity> height =
      width && width->unit.starts_with('x')
          ? read_quantity(width->unit.substr(1), /*may_be_hex=*/false)
          : std::nullopt;
  if (!height || !height->unit.empty()) throw std::invalid_argument("not a shape such as 4x2");
  within({.least = 1, .most = most_nodes}, width->number * height->number);
  return {static_cast<unsigned>(width->number), static_cast<unsigned>(height->number)};
}

std::string Grid::allowed() const { return fmt::format("1 to {} nodes", most_nodes); }

std::string Identifier::parse(std::string_view text) const {
  const std::string_view name = trimmed(text);
  const auto continues = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_';
  };
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
      !std::ranges::all_of(name, continues)) {
    throw std::invalid_argument("not the start of a Verilog name");
  }
  if (name.size() > longest) throw std::invalid_argument("too long");
  return std::string(name);
}

std::string Identifier::allowed() const {
  return fmt::format("a letter, then up to {} letters, digits or underscores", longest - 1);
}

void require_plain_name(std::string_view text) {
  if (text.empty()) throw std::invalid_argument("no file is named");
  if (std::ranges::any_of(text, [](unsigned char letter) { return std::iscntrl(letter) != 0; })) {
    throw std::invalid_argument("the name has a control character");
  }
}

std::string rounded_size_text(std::uint64_t bytes) {
  if (bytes < support::kMebi)
    return support::size_text((bytes + support::kKibi - 1) / support::kKibi * support::kKibi);
  if (bytes % support::kMebi == 0) return support::size_text(bytes);
  const std::uint64_t tenths = (10 * bytes + support::kMebi - 1) / support::kMebi;
  return fmt::format("{}.{}M", tenths / 10, tenths % 10);
}

std::string flag_text(BusAddress value) { return fmt::format("{:#x}", value.value); }

std::string flag_text(MeshShape value) { return fmt::format("{}x{}", value.width, value.height); }

}  // namespace atomesh::gen
