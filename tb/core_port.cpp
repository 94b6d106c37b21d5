#include "tb/core_port.hpp"

#include <algorithm>
#include <array>

namespace atomesh::tb {
namespace {

constexpr std::array<std::string_view, kOpCount> kOpNames{
    "ld",    "st",     "swap",    "ldstub",  "cas",        "fetchadd",
    "ll",    "sc",     "membar",  "begin",   "begin-open", "end",
    "abort", "cancel", "logaddr", "logsize", "validate",   "release"};

constexpr std::array<std::string_view, kStatusCount> kStatusNames{"ok",
                                                                  "abort:conflict",
                                                                  "abort:overflow",
                                                                  "abort:cycle",
                                                                  "abort:capacity",
                                                                  "abort:explicit",
                                                                  "abort:serial",
                                                                  "abort:io",
                                                                  "error:address",
                                                                  "error:alignment",
                                                                  "error:misuse",
                                                                  "error:depth",
                                                                  "error:serial",
                                                                  "error:device",
                                                                  "error:open",
                                                                  "error:memory",
                                                                  "error:rmw"};

template <typename Enum, std::size_t N>
std::optional<Enum> named(const std::array<std::string_view, N>& names, std::string_view text) {
  const auto* found = std::find(names.begin(), names.end(), text);
  if (found == names.end()) return std::nullopt;
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string_view name(Op op) { return kOpNames.at(static_cast<std::size_t>(op)); }
std::string_view name(Status status) { return kStatusNames.at(static_cast<std::size_t>(status)); }

std::optional<Op> parse_op(std::string_view text) { return named<Op>(kOpNames, text); }
std::optional<Status> parse_status(std::string_view text) {
  return named<Status>(kStatusNames, text);
}

}  // namespace atomesh::tb
