// A regression's results as JUnit XML, which CI servers show.
#pragma once

#include <string>

#include "flows/regress/regression.hpp"

namespace atomesh::flows {

/// A test suite for each group, and a test case for each job. Well-formed whatever the texts hold.
std::string junit_text(const Suite& suite, const Findings& findings);

}  // namespace atomesh::flows
