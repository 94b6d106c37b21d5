#include "sim/batch/suite.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/describe.hpp"
#include "gen/config/wording.hpp"
#include "sim/batch/matrix.hpp"
#include "sim/run/source.hpp"
#include "sim/workloads/runtime/settings.hpp"

namespace atomesh::sim::batch {

/// The `.toml` files of this folder, by file name. The build embeds them.
const std::map<std::string_view, std::string_view>& suite_files();

namespace {

Pairs pairs_of(const Combination& combination, std::string Choice::*form) {
  Pairs pairs;
  for (const Choice& choice : combination) pairs[choice.key] = choice.*form;
  return pairs;
}

/// Finds the values that are in no job. Such a value is a mistake, and not a gap in the matrix.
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

class Multiplier {
 public:
  void add(const Matrix& matrix) {
    for (const Combination& system : matrix.systems) {
      for (const Engine engine : matrix.engines) {
        for (const Choice& workload : matrix.workloads) {
          for (const Combination& set : matrix.sets)
            add_seeds(matrix, system, engine, workload, set);
        }
      }
    }
  }

  Suite finish() {
    settings_.check();
    workloads_.check();
    unknown_settings_.check();
    return std::move(suite_);
  }

 private:
  /// Loads the workload, and drops the settings that it does not have.
  void try_loading(Job& job, const Combination& set) {
    if (job.call.workload == traffic::kInfo.name && job.call.engine == Engine::Flat) {
      throw std::invalid_argument("traffic runs only on the tiled engine");
    }
    for (bool loaded = false; !loaded;) {
      try {
        load_workload(job.options());
        loaded = true;
      } catch (const workloads::UnknownSetting& unknown) {
        job.call.set.erase(unknown.key);
        unknown_settings_.failed(*std::ranges::find(set, unknown.key, &Choice::key),
                                 unknown.what());
      }
    }
  }

  void add_seeds(const Matrix& matrix, const Combination& system, Engine engine,
                 const Choice& workload, const Combination& set) {
    Job job{.group = matrix.name,
            .call = {.workload = workload.value,
                     .flags = pairs_of(system, &Choice::value),
                     .set = pairs_of(set, &Choice::value),
                     .seed = matrix.seeds.front(),
                     .max_cycles = matrix.max_cycles,
                     .engine = engine}};
    std::optional<std::string> objection;
    try {
      job.system = std::make_shared<const gen::System>(job.call.system());
      try_loading(job, set);
    } catch (const std::invalid_argument& error) {
      objection = error.what();
    }
    note_usage(job, workload, set, objection);

    Call typed = job.call;
    typed.workload = workload.typed;
    typed.flags = pairs_of(system, &Choice::typed);
    if (objection) return add_illegal(matrix.name, typed, *objection);
    job.model = model_of(job);
    for (const std::uint64_t seed : matrix.seeds) {
      job.call.seed = typed.seed = seed;
      job.name = shell_line(typed.arguments());
      if (names_.insert(job.name).second) suite_.jobs.push_back(job);
    }
  }

  void note_usage(const Job& job, const Choice& workload, const Combination& set,
                  const std::optional<std::string>& objection) {
    objection ? workloads_.failed(workload, *objection) : workloads_.used(workload);
    for (const Choice& setting : set) {
      if (!job.call.set.contains(setting.key)) continue;
      if (objection) {
        if (objection->starts_with(fmt::format("--set {}=", setting.key))) {
          settings_.failed(setting, *objection);
        }
      } else {
        settings_.used(setting);
        unknown_settings_.used(setting);
      }
    }
  }

  void add_illegal(const std::string& group, const Call& typed, const std::string& reason) {
    Words words = typed.arguments();
    words.resize(words.size() - 2);  // The seed plays no part.
    const std::string name = shell_line(words);
    if (names_.insert(name).second) suite_.illegal.push_back({group, name, reason});
  }

  std::size_t model_of(const Job& job) {
    const std::string key =
        fmt::format("{} {} {}", job.call.engine == Engine::Flat,
                    job.call.workload == traffic::kInfo.name, gen::to_toml(*job.system));
    return models_.emplace(key, models_.size()).first->second;
  }

  Suite suite_;
  std::set<std::string> names_;
  std::map<std::string, std::size_t> models_;
  Usage unknown_settings_, workloads_, settings_;
};

}  // namespace

gen::Toml builtin_suite() {
  return {.name = "built-in", .text = std::string(suite_files().at("builtin.toml"))};
}

Suite load_suite(const gen::Toml& source) {
  const SuiteFile file = read_suite_file(source);
  Multiplier multiplier;
  for (const Matrix& matrix : file.groups) multiplier.add(matrix);
  Suite suite = multiplier.finish();
  suite.requires_coverage = file.requires_coverage;
  return suite;
}

Suite shard_of(const Suite& suite, std::size_t index, std::size_t count) {
  using Piece = std::vector<std::size_t>;
  const std::size_t total = suite.jobs.size();
  std::map<std::size_t, Piece> by_model;
  for (std::size_t job = 0; job < total; ++job) by_model[suite.jobs[job].model].push_back(job);

  // A model's jobs stay together, unless they are more than one shard's share.
  std::vector<Piece> pieces;
  for (const auto& [model, jobs] : by_model) {
    const std::size_t parts = std::min(jobs.size(), (jobs.size() * count + total - 1) / total);
    const std::size_t first = pieces.size();
    pieces.resize(first + parts);
    for (std::size_t at = 0; at < jobs.size(); ++at) pieces[first + at % parts].push_back(jobs[at]);
  }
  std::ranges::stable_sort(pieces, std::greater{}, [](const Piece& piece) { return piece.size(); });

  std::vector<std::size_t> loads(count);
  std::set<std::size_t> chosen;
  for (const Piece& piece : pieces) {
    const auto lightest = std::ranges::min_element(loads);
    *lightest += piece.size();
    if (&*lightest == &loads.at(index - 1)) chosen.insert(piece.begin(), piece.end());
  }

  Suite shard{.requires_coverage = suite.requires_coverage && count == 1};
  for (const std::size_t job : chosen) shard.jobs.push_back(suite.jobs[job]);
  if (index == 1) shard.illegal = suite.illegal;
  return shard;
}

}  // namespace atomesh::sim::batch
