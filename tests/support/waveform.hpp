// Reads a waveform as a viewer would.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace atomesh::test {

class Waveform {
 public:
  /// A signal's bits from each time on, in ns.
  using Changes = std::map<std::uint64_t, std::string>;

  static constexpr const char* kTop = "TOP.model.atomesh_top.";

  explicit Waveform(const std::string& vcd_text);

  /// The whole name of each signal, with its range if it has one.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }

  /// The first and the last cycle.
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> cycles() const {
    return {start_ / 10, end_ / 10};
  }

  // These take a whole name, or one from atomesh_top down. The range may be left out.

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const Changes& changes(const std::string& name) const;
  /// At this time within a cycle.
  [[nodiscard]] const std::string& value(const std::string& name, std::uint64_t cycle,
                                         unsigned ns = 9) const;
  [[nodiscard]] std::uint64_t number(const std::string& name, std::uint64_t cycle) const;
  /// As ASCII, without the spaces at its end.
  [[nodiscard]] std::string text(const std::string& name, std::uint64_t cycle) const;
  /// The cycles in which a bit is high.
  [[nodiscard]] std::vector<std::uint64_t> highs(const std::string& name, unsigned ns = 9) const;

 private:
  std::map<std::string, std::string> codes_;
  std::map<std::string, Changes> changes_;
  std::set<std::string> names_;
  std::uint64_t start_ = UINT64_MAX;
  std::uint64_t end_ = 0;
};

}  // namespace atomesh::test
