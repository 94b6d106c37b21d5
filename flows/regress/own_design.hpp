// The built-in suite, for the one system of a user's design.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <string_view>

#include "flows/batch/suite.hpp"

namespace atomesh::flows {

/// Has each workload of the built-in suite, with each of its settings, on the design in `folder`.
/// It lists those that do not fit as skipped.
///
/// A scenario expects exact outcomes, which the sizes of another system may change. So it fits only
/// if it passes on the system as generated. This builds a model to find out.
Suite builtin_suite_on(const std::string& folder, const std::atomic<bool>& interrupt,
                       const std::function<void(std::string_view)>& progress);

}  // namespace atomesh::flows
