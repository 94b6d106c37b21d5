#include "flows/batch/store.hpp"

#include <nlohmann/json.hpp>

#include "support/digest.hpp"
#include "support/output_file.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Basis, atomesh, system, workload, files)

namespace {

using Ordered = nlohmann::ordered_json;

constexpr int kRecordFormat = 1;

/// The record's line, which ends with a digest of the rest.
std::string sealed_line(Ordered record) {
  const auto line = [&] { return record.dump(-1, ' ', false, Ordered::error_handler_t::replace); };
  record.erase("digest");
  const std::string seal = support::digest(line());
  record["digest"] = seal;
  return line() + '\n';
}

}  // namespace

std::string record_text(const JobResult& result) {
  return sealed_line({{"format", kRecordFormat},
                      {"kind", "record"},
                      {"status", name(result.status)},
                      {"message", result.message},
                      {"note", result.note},
                      {"cycles", result.cycles},
                      {"seconds", result.seconds},
                      {"rows", result.rows},
                      {"races", result.races},
                      {"run", result.run.empty() ? Ordered() : Ordered::parse(result.run)},
                      {"basis", nlohmann::json(result.basis)}});
}

std::optional<JobResult> read_record(std::string_view text) try {
  const auto record = Ordered::parse(text);
  if (record.at("format") != kRecordFormat || sealed_line(record) != text) return std::nullopt;
  for (auto code = 0; code <= static_cast<int>(JobStatus::Hung); ++code) {
    const auto status = static_cast<JobStatus>(code);
    if (record.at("status").get<std::string>() != name(status)) continue;
    return JobResult{.status = status,
                     .message = record.at("message"),
                     .note = record.at("note"),
                     .cycles = record.at("cycles"),
                     .seconds = record.at("seconds"),
                     .rows = record.at("rows"),
                     .races = record.value("races", RowCounts{}),
                     .run = record.at("run").is_null() ? "" : record.at("run").dump(),
                     .basis = nlohmann::json(record.at("basis"))};
  }
  return std::nullopt;
} catch (const nlohmann::json::exception&) {
  return std::nullopt;
}

Store::Store(const std::filesystem::path& folder) : folder_(absolute(folder)) {
  create_directories(folder_);
}

std::set<std::string> Store::keys() const {
  std::set<std::string> keys;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    const std::string stem = entry.path().stem();
    if (entry.path().extension() == ".json" && support::is_digest(stem)) keys.insert(stem);
  }
  return keys;
}

std::optional<JobResult> Store::find(const std::string& key) const {
  return read_record(support::text_of_file(file_of(key)).value_or(""));
}

void Store::put(const Job& job, const JobResult& result) const {
  if (result.status == JobStatus::Interrupted) return;
  support::OutputFile("the result", file_of(job.key())).write(record_text(result));
}

void Store::erase(const std::string& key) const { remove(file_of(key)); }

std::filesystem::path Store::file_of(const std::string& key) const {
  return folder_ / (key + ".json");
}

}  // namespace atomesh::flows
