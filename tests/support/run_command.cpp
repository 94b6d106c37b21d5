// Child processes. Their output goes to files, which unlike pipes never fill.
#include "tests/support/run_command.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/temp_folder.hpp"

namespace atomesh::test {

Finished run_process(const std::vector<std::string>& command, const std::filesystem::path& folder) {
  std::vector<std::string> words = command;
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  const TempFolder output;
  constexpr int kCreate = O_WRONLY | O_CREAT;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (output / "out").c_str(), kCreate,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (output / "err").c_str(), kCreate,
                                   0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int failure = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    return {.status = 127, .err = command[0] + ": " + std::generic_category().message(failure)};
  }

  int status = 0;
  if (waitpid(child, &status, 0) < 0) {
    throw std::system_error(errno, std::generic_category(), command[0]);
  }
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = output.read("out"),
          .err = output.read("err")};
}

std::string atomesh_program() { return ATOMESH_PROGRAM; }

Finished run_atomesh(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), atomesh_program());
  return run_process(arguments, folder);
}

}  // namespace atomesh::test
