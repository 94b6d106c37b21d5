#include "flows/regress/coverage.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/protocols/protocol.hpp"

namespace atomesh::flows {
namespace {

/// Policies, nesting and instruction caches add rows to a protocol, and count with it.
std::string protocol_name(const gen::System& system) {
  const gen::ProtocolFile& protocol = system.protocol;
  const std::filesystem::path file = protocol.origin.path;
  return (file.empty() ? protocol.name : file.lexically_normal().string()) +
         (system.tm ? "" : " --tm off");
}

struct TableTally {
  std::size_t rows = 0;
  std::vector<std::string> missed;
};

}  // namespace

Coverage Coverage::merged(const std::vector<std::string>& files) {
  Coverage sum;
  std::map<std::string, std::string> first_file;
  for (const std::string& file : files) {
    for (const auto& [protocol, rows] : read_counts("coverage", file)) {
      const auto [known, fresh] = sum.counts_.emplace(protocol, rows);
      first_file.emplace(protocol, file);
      if (fresh) continue;
      const auto same_name = [](const auto& a, const auto& b) { return a.first == b.first; };
      if (!std::ranges::equal(rows, known->second, same_name)) {
        throw std::invalid_argument(fmt::format(
            "{}: {} has other rows than in {}; merge only files from one build and suite", file,
            protocol, first_file.at(protocol)));
      }
      for (const auto& [row, count] : rows) known->second.at(row) += count;
    }
  }
  return sum;
}

void Coverage::expect(const gen::System& system) {
  const std::string name = protocol_name(system);
  if (!variants_.emplace(name, system.has_policy_module(), system.has_icache(), system.nesting)
           .second)
    return;
  const gen::Protocol& protocol = gen::protocol_of(system);
  for (const gen::Table* table : {&protocol.l1, &protocol.dir}) {
    for (const gen::Row& row : table->rows()) {
      if (!row.impossible.empty()) continue;
      counts_[name].try_emplace(fmt::format("{}.{}", table->name(), row.name), 0);
    }
  }
}

void Coverage::add(const gen::System& system, const Counts::mapped_type& rows) {
  for (const auto& [row, count] : rows) counts_.at(protocol_name(system)).at(row) += count;
}

std::size_t Coverage::rows() const {
  std::size_t all = 0;
  for (const auto& [protocol, rows] : counts_) all += rows.size();
  return all;
}

std::size_t Coverage::reached() const {
  std::size_t fired = 0;
  for (const auto& [protocol, rows] : counts_) {
    for (const auto& [row, count] : rows) fired += count > 0 ? 1 : 0;
  }
  return fired;
}

std::string Coverage::report(bool list_missed) const {
  if (rows() == 0) return "coverage: no run uses a table\n";
  // Rounded down, so that only all of the rows read as 100%.
  std::string text =
      fmt::format("coverage: {} of {} rows, {}%\n", reached(), rows(), 100 * reached() / rows());
  std::size_t width = 24;
  for (const auto& [protocol, rows] : counts_) width = std::max(width, protocol.size());
  for (const auto& [protocol, rows] : counts_) {
    std::map<std::string, TableTally> tables;
    for (const auto& [row, count] : rows) {
      TableTally& table = tables[row.substr(0, row.find('.'))];
      ++table.rows;
      if (count == 0) table.missed.push_back(row);
    }
    for (const auto& [name, table] : tables) {
      text += fmt::format("  {:{}} {:4} {:3} of {}\n", protocol, width, name,
                          table.rows - table.missed.size(), table.rows);
      if (!list_missed) continue;
      for (const std::string& row : table.missed)
        text += fmt::format("    never reached: {}\n", row);
    }
  }
  return text;
}

std::string Coverage::text() const { return counts_text("coverage", counts_); }

}  // namespace atomesh::flows
