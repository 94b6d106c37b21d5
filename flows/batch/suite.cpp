#include "flows/batch/suite.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/describe.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/user_rtl.hpp"
#include "gen/hardware/plane_dependencies.hpp"
#include "sim/run/find_workload.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"

namespace atomesh::flows {
namespace {

Pairs pairs_of(const Combination& combination, std::string Choice::*form) {
  Pairs pairs;
  for (const Choice& choice : combination) pairs[choice.key] = choice.*form;
  return pairs;
}

void add_keys(const std::vector<Combination>& combinations, Words& keys) {
  for (const Combination& combination : combinations) {
    for (const Choice& choice : combination) {
      if (std::ranges::count(keys, choice.key) == 0) keys.push_back(choice.key);
    }
  }
}

void override_settings(const Pairs& set, Combination& combination) {
  std::erase_if(combination, [&](const Choice& choice) { return set.contains(choice.key); });
  for (const auto& [key, value] : set) {
    combination.push_back({.key = key, .typed = value, .value = value, .place = "--set"});
  }
}

std::string name_without_seed(const Call& typed) {
  Words words = typed.arguments();
  words.resize(words.size() - 2);
  return shell_line(words);
}

/// Finds values that no legal job uses. Such a value is an error, not just a gap in the matrix.
class Usage {
 public:
  void used(const Choice& choice) { used_.insert(quotation(choice)); }
  void failed(const Choice& choice, std::string_view why) {
    reasons_.emplace(quotation(choice), why);
  }

  void check() const {
    for (const auto& [value, why] : reasons_) {
      if (used_.contains(value)) continue;
      throw std::invalid_argument(fmt::format("{} fits no job: {}", value, why));
    }
  }

 private:
  static std::string quotation(const Choice& choice) {
    return fmt::format("{}: {} = {}", choice.place, gen::echo(choice.key), gen::echo(choice.typed));
  }

  std::set<std::string> used_;
  Pairs reasons_;
};

class SuiteExpander {
 public:
  explicit SuiteExpander(const std::atomic<bool>* interrupt) : interrupt_(interrupt) {}

  Suite expand(SuiteFile file, const Pairs& set) {
    for (Matrix& matrix : file.groups) {
      for (Combination& combination : matrix.sets) override_settings(set, combination);
      add(matrix);
    }
    suite_.about = file.about;
    suite_.requires_coverage = file.requires_coverage;
    suite_.requires_races = file.requires_races;
    return std::move(suite_);
  }

  void require_all_used() const {
    settings_.check();
    workloads_.check();
  }
  void require_settings_known() const { unknown_settings_.check(); }

 private:
  void add(const Matrix& matrix) {
    if (suite_.groups.empty() || suite_.groups.back().name != matrix.name) {
      suite_.groups.push_back({.name = matrix.name, .about = matrix.about, .plot = matrix.plot});
      members_.clear();
    }
    add_keys(matrix.systems, suite_.groups.back().flags);
    add_keys(matrix.sets, suite_.groups.back().settings);
    for (const Combination& system : matrix.systems) {
      for (const sim::Engine engine : matrix.engines) {
        for (const Choice& workload : matrix.workloads) {
          for (const Combination& set : matrix.sets)
            add_seeds(matrix, system, engine, workload, set);
        }
      }
    }
  }

  /// Loads the workload, and drops the settings that it does not have.
  void try_loading(Job& job, const Combination& set) {
    for (bool loaded = false; !loaded;) {
      try {
        sim::RunOptions options = job.options();
        options.interrupt = interrupt_;
        job.shares = sim::load_workload(options)->work_shares();
        loaded = true;
      } catch (const sim::workloads::UnknownSetting& unknown) {
        job.call.set.erase(unknown.key);
        unknown_settings_.failed(*std::ranges::find(set, unknown.key, &Choice::key),
                                 unknown.what());
      }
    }
  }

  void add_seeds(const Matrix& matrix, const Combination& system, sim::Engine engine,
                 const Choice& workload, const Combination& set) {
    if (interrupt_ != nullptr && *interrupt_) throw sim::BuildInterrupted();
    Job job{.group = matrix.name,
            .call = {.workload = workload.value,
                     .flags = pairs_of(system, &Choice::value),
                     .set = pairs_of(set, &Choice::value),
                     .seed = matrix.seeds.front(),
                     .max_cycles = matrix.max_cycles,
                     .engine = engine}};
    if (job.call.flags.contains("rtl")) {
      designs_.in(job.call.flags.at("rtl"));  // A bad folder is more than a gap in the matrix.
      job.call.engine = sim::Engine::Tiled;   // There is no choice, so its command names none.
    }
    std::optional<std::string> error_text;
    try {
      job.system = std::make_shared<const gen::System>(job.call.system(designs_));
      try_loading(job, set);
    } catch (const std::invalid_argument& error) {
      error_text = error.what();
    }
    note_usage(job, workload, set, error_text);

    job.typed = job.call;
    job.typed.workload = workload.typed;
    job.typed.flags = pairs_of(system, &Choice::typed);
    if (error_text) return add_illegal(matrix.name, job.typed, *error_text);
    job.model = model_of(job);
    for (const std::uint64_t seed : matrix.seeds) {
      job.call.seed = job.typed.seed = seed;
      job.name = shell_line(job.typed.arguments());
      const auto [entry, is_new] = indexes_.emplace(job.name, suite_.jobs.size());
      if (is_new) suite_.jobs.push_back(job);
      if (members_.insert(entry->second).second)
        suite_.groups.back().members.push_back(entry->second);
    }
  }

  void note_usage(const Job& job, const Choice& workload, const Combination& set,
                  const std::optional<std::string>& error_text) {
    error_text ? workloads_.failed(workload, *error_text) : workloads_.used(workload);
    for (const Choice& setting : set) {
      if (!job.call.set.contains(setting.key)) continue;
      if (error_text) {
        if (error_text->starts_with(fmt::format("--set {}=", setting.key))) {
          settings_.failed(setting, *error_text);
        }
      } else {
        settings_.used(setting);
        unknown_settings_.used(setting);
      }
    }
  }

  void add_illegal(const std::string& group, const Call& typed, const std::string& reason) {
    const std::string name = name_without_seed(typed);
    if (illegal_.insert(name).second) suite_.illegal.push_back({group, name, reason});
  }

  std::size_t model_of(const Job& job) {
    const std::string key = fmt::format("{} {} {} {}", job.call.engine == sim::Engine::Flat,
                                        sim::find_workload(job.call.workload)->uses_cores(),
                                        gen::to_toml(*job.system), digest_of_system(*job.system));
    const auto [model, is_new] = models_.emplace(key, models_.size());
    // A fault in a user's tables is more than a gap in the matrix.
    if (is_new && !job.system->protocol.source.empty()) {
      gen::check_planes(gen::protocol_of(*job.system));
    }
    return model->second;
  }

  const std::atomic<bool>* interrupt_;
  Suite suite_;
  Designs designs_;
  std::map<std::string, std::size_t> indexes_;  ///< Of jobs, by name.
  std::set<std::size_t> members_;               ///< Of the last group.
  std::set<std::string> illegal_;
  std::map<std::string, std::size_t> models_;
  Usage unknown_settings_, workloads_, settings_;
};

}  // namespace

std::string totals_text(const Suite& suite, const std::vector<JobStatus>& statuses) {
  std::map<JobStatus, std::size_t> counts{{JobStatus::Pass, 0}};
  for (const JobStatus status : statuses) ++counts[status];
  std::string text;
  for (const auto& [status, count] : counts) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, name(status));
  }
  if (suite.illegal.empty()) return text;
  return fmt::format("{}; {}: {}", text, suite.is_fitted ? "skipped" : "illegal combinations",
                     suite.illegal.size());
}

Words design_summaries(const Suite& suite) {
  std::set<std::string> summaries;
  for (const Job& job : suite.jobs) {
    if (job.system->rtl) summaries.insert(job.system->rtl->summary());
  }
  return {summaries.begin(), summaries.end()};
}

Suite load_suite(const gen::Toml& source, const Pairs& set, const std::atomic<bool>* interrupt) {
  SuiteExpander expander(interrupt);
  Suite suite = expander.expand(read_suite_file(source), set);
  expander.require_all_used();
  expander.require_settings_known();
  return suite;
}

Suite fit_suite(SuiteFile file, const Pairs& set, const std::atomic<bool>* interrupt) {
  SuiteExpander expander(interrupt);
  Suite suite = expander.expand(std::move(file), set);
  if (suite.jobs.empty()) {
    throw std::invalid_argument(fmt::format(
        "no job fits, as with {}\n  {}", suite.illegal.front().name, suite.illegal.front().reason));
  }
  expander.require_settings_known();
  suite.requires_coverage = suite.requires_races = false;
  suite.is_fitted = true;
  return suite;
}

void skip_jobs(Suite& suite, const std::function<std::string(const Job&)>& why) {
  suite.groups.clear();
  std::erase_if(suite.jobs, [&](const Job& job) {
    const std::string reason = why(job);
    if (!reason.empty()) suite.illegal.push_back({job.group, name_without_seed(job.typed), reason});
    return !reason.empty();
  });
}

std::vector<std::set<std::size_t>> partition_jobs(const std::vector<Job>& jobs, std::size_t count) {
  using Piece = std::vector<std::size_t>;
  const std::size_t total = jobs.size();
  std::map<std::size_t, Piece> by_model;
  for (std::size_t job = 0; job < total; ++job) by_model[jobs[job].model].push_back(job);

  // A model's jobs stay together, unless there are more of them than fit in one part.
  std::vector<Piece> pieces;
  for (const auto& [model, own] : by_model) {
    const std::size_t parts = std::min(own.size(), (own.size() * count + total - 1) / total);
    const std::size_t first = pieces.size();
    pieces.resize(first + parts);
    for (std::size_t at = 0; at < own.size(); ++at) pieces[first + at % parts].push_back(own[at]);
  }
  std::ranges::stable_sort(pieces, std::greater{}, [](const Piece& piece) { return piece.size(); });

  std::vector<std::set<std::size_t>> parts(count);
  for (const Piece& piece : pieces) {
    std::ranges::min_element(parts, {}, [](const auto& part) {
      return part.size();
    })->insert(piece.begin(), piece.end());
  }
  return parts;
}

Suite shard_of(const Suite& suite, std::size_t index, std::size_t count) {
  const auto parts = partition_jobs(suite.jobs, count);
  Suite shard{.requires_coverage = suite.requires_coverage && count == 1,
              .requires_races = suite.requires_races && count == 1,
              .is_fitted = suite.is_fitted};
  for (const std::size_t job : parts.at(index - 1)) shard.jobs.push_back(suite.jobs[job]);
  if (index == 1) shard.illegal = suite.illegal;
  return shard;
}

}  // namespace atomesh::flows
