#include "sim/batch/store.hpp"

#include <limits>

#include <nlohmann/json.hpp>

#include "gen/digest.hpp"
#include "gen/emit/generate.hpp"
#include "gen/read_file.hpp"
#include "sim/run/output_file.hpp"

namespace atomesh::sim::batch {
namespace {

constexpr int kRecordFormat = 1;
constexpr std::size_t kAnySize = std::numeric_limits<std::size_t>::max() / 2;

std::string design_digest(const gen::System& system) {
  std::string digests;
  for (const auto& [path, text] : gen::generate(system)) digests += gen::digest(text);
  return gen::digest(digests);
}

}  // namespace

std::string record_text(const JobResult& result) {
  using Ordered = nlohmann::ordered_json;
  const Ordered record{{"format", kRecordFormat},
                       {"kind", "record"},
                       {"status", name(result.status)},
                       {"message", result.message},
                       {"cycles", result.cycles},
                       {"seconds", result.seconds},
                       {"rows", result.rows},
                       {"run", result.run.empty() ? Ordered() : Ordered::parse(result.run)}};
  return record.dump(-1, ' ', false, Ordered::error_handler_t::replace) + '\n';
}

std::optional<JobResult> read_record(std::string_view text) try {
  const auto record = nlohmann::ordered_json::parse(text);
  if (record.at("format") != kRecordFormat) return std::nullopt;
  for (auto code = 0; code <= static_cast<int>(JobStatus::Hung); ++code) {
    const auto status = static_cast<JobStatus>(code);
    if (record.at("status").get<std::string>() != name(status)) continue;
    return JobResult{.status = status,
                     .message = record.at("message"),
                     .cycles = record.at("cycles"),
                     .seconds = record.at("seconds"),
                     .rows = record.at("rows"),
                     .run = record.at("run").is_null() ? "" : record.at("run").dump()};
  }
  return std::nullopt;
} catch (const nlohmann::json::exception&) {
  return std::nullopt;
}

void give_keys(std::vector<Job>& jobs) {
  std::map<std::size_t, std::string> designs;
  Pairs files;
  for (Job& job : jobs) {
    const std::string& workload = job.call.workload;
    if (!designs.contains(job.model)) designs[job.model] = design_digest(*job.system);
    // Only a path has a dot or a slash.
    if (!files.contains(workload) && workload.find_first_of("./") != std::string::npos) {
      files[workload] = gen::digest(gen::read_file(workload, kAnySize));
    }
    job.key = gen::digest(designs[job.model] + files[workload] + job.name);
  }
}

Store::Store(const std::filesystem::path& folder) : folder_(absolute(folder)) {
  create_directories(folder_);
}

std::set<std::string> Store::keys() const {
  std::set<std::string> keys;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (entry.path().extension() == ".json") keys.insert(entry.path().stem());
  }
  return keys;
}

std::optional<JobResult> Store::find(const Job& job) const {
  if (!exists(file_of(job))) return std::nullopt;
  return read_record(gen::read_file(file_of(job), kAnySize));
}

void Store::put(const Job& job, const JobResult& result) const {
  if (result.status == JobStatus::Interrupted) return;
  OutputFile("the result", file_of(job)).write(record_text(result));
}

void Store::erase(const Job& job) const { remove(file_of(job)); }

std::filesystem::path Store::file_of(const Job& job) const { return folder_ / (job.key + ".json"); }

}  // namespace atomesh::sim::batch
