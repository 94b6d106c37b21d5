// The protocols, policies and commit schemes that a user can name.
#pragma once

#include <string>
#include <vector>

namespace atomesh::gen {

struct Named {
  std::string name;
  std::string summary;
  std::string alias;  ///< Another name that is accepted, if there is one.
};

std::vector<Named> protocols();
std::vector<Named> policies();
std::vector<Named> commit_schemes();

std::vector<std::string> names_of(const std::vector<Named>& entries);

}  // namespace atomesh::gen
