#include "flows/explain/saved_run.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "analysis/explain/explain.hpp"
#include "flows/batch/basis.hpp"
#include "gen/config/diagnostics.hpp"
#include "sim/model/cache.hpp"
#include "support/deflate.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"
#include "support/signals.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows {
namespace {

constexpr analysis::AbortNumber kAbortsInBatch = 1024;

/// In CBOR, as users' text need not be UTF-8.
std::string encoded(const nlohmann::json& json) {
  std::string bytes;
  nlohmann::json::to_cbor(json, bytes);
  return bytes;
}

nlohmann::json read_packed(const std::filesystem::path& path) {
  return nlohmann::json::from_cbor(support::inflated(support::read_file(path, std::string::npos)));
}

void write_saved_file(const std::filesystem::path& path, std::string_view bytes) {
  if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) {
    throw support::ToolError(fmt::format("cannot write {}", path.string()));
  }
}

bool has_same_input_files(const nlohmann::json& run) {
  const auto files = run.at("files").get<std::map<std::string, std::string>>();
  return std::ranges::all_of(files, [](const auto& file) {
    // To read a pipe here would take its bytes from the program.
    std::error_code error;
    return !std::filesystem::is_other(file.first, error) &&
           sim::digest_of_input(file.first).value_or("") == file.second;
  });
}

}  // namespace

void AbortTexts::add(analysis::AbortNumber number, std::string text) {
  const std::size_t index = (number - 1) / kAbortsInBatch;
  batches_.resize(std::max(batches_.size(), index + 1));
  Batch& batch = batches_[index];
  batch.texts.emplace(number, std::move(text));
  if (batch.texts.size() == kAbortsInBatch) batch.pack();
}

void AbortTexts::write(const std::string& stem) {
  for (std::size_t index = 0; index < batches_.size(); ++index) {
    if (!batches_[index].texts.empty()) batches_[index].pack();
    write_saved_file(stem + std::to_string(index), batches_[index].packed);
  }
}

std::string AbortTexts::read(const std::string& stem, analysis::AbortNumber number) {
  return read_packed(stem + std::to_string((number - 1) / kAbortsInBatch))
      .get<std::map<analysis::AbortNumber, std::string>>()
      .at(number);
}

void AbortTexts::Batch::pack() { packed = support::deflated(encoded(std::exchange(texts, {}))); }

SavedRun::SavedRun(const sim::RunOptions& options) {
  const Basis basis = basis_before(options);
  inputs_ = encoded(nlohmann::json::array({basis.atomesh, basis.system, basis.workload,
                                           options.system.protocol.name, options.system.policy.name,
                                           options.workload, options.seed, options.set,
                                           options.arguments, options.max_cycles}));
}

std::optional<SavedAbort> SavedRun::find(analysis::AbortNumber number) const {
  std::optional<SavedAbort> found;
  const auto read = [&](const std::filesystem::path& folder) {
    const nlohmann::json run = read_packed(folder / "run");
    if (!has_same_input_files(run)) return;
    const tb::Outcome outcome{.verdict = run.at("verdict"),
                              .message = run.at("message"),
                              .cycles = run.at("last_cycle"),
                              .aborts = run.at("aborts")};
    analysis::check_abort_number(outcome, number, "--abort");
    found = {run.at("printed"), outcome,
             AbortTexts::read(folder / "explanations-", number) +
                 AbortTexts::read(folder / "traces-", number)};
  };
  const sim::Cache cache;
  for (unsigned version = 0; !found && cache.use(key(version), read);) ++version;
  return found;
}

void SavedRun::save(const sim::Result& result, const analysis::Recording& recording,
                    AbortTexts traces, const Printed& printed) const {
  std::map<std::string, std::string> files;
  for (const auto& [path, digest] : result.files_read) files[path] = digest.value_or("");
  const nlohmann::json run{{"files", files},
                           {"printed", printed},
                           {"verdict", result.outcome.verdict},
                           {"message", result.outcome.message},
                           {"last_cycle", result.outcome.last_cycle()},
                           {"aborts", recording.aborts.size()}};

  const sim::Cache cache;
  bool is_saved = false;
  const auto compare = [&](const std::filesystem::path& folder) {
    is_saved = read_packed(folder / "run").at("files") == run.at("files");
  };
  unsigned version = 0;
  for (; cache.use(key(version), compare); ++version) {
    if (is_saved) return;
  }

  const auto stop_if_interrupted = [] {
    if (support::interrupted()) throw support::Interrupted();
  };
  const auto write = [&](const std::filesystem::path& folder) {
    AbortTexts explanations;
    for (const analysis::Abort& abort : recording.aborts) {
      stop_if_interrupted();
      explanations.add(abort.number, analysis::explanation_text(recording, abort));
    }
    explanations.write(folder / "explanations-");
    traces.write(folder / "traces-");
    write_saved_file(folder / "run", support::deflated(encoded(run)));
  };
  cache.fill(key(version), fmt::format("the aborts of a run of {}", gen::echo(result.workload)),
             write, stop_if_interrupted);
}

std::string SavedRun::key(unsigned version) const {
  return support::digest(inputs_ + std::to_string(version));
}

}  // namespace atomesh::flows
