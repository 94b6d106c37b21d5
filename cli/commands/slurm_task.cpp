// atomesh slurm-task: what the script of --slurm runs on a node.
#include "flows/batch/slurm_task.hpp"

#include "cli/command.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode run_slurm_task(const Arguments& arguments) {
  flows::run_task(arguments.text("FILE"), support::catch_interrupt());
  return support::interrupted() ? ExitCode::Interrupted : ExitCode::Done;
}

const Registration kSlurmTask({.name = "slurm-task",
                               .summary = "Run one task of the array that --slurm has submitted",
                               .is_internal = true,
                               .parameters = {{.name = "FILE", .help = "The task"}},
                               .run = run_slurm_task});

}  // namespace
}  // namespace atomesh::cli
