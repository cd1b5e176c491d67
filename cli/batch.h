#pragma once

#include "task.h"

namespace polyframe::cli {

/// How many tasks ended in each way.
using Tally = std::map<Report::Outcome, std::size_t>;

/// Runs its tasks side by side, and prints their reports in order.
[[nodiscard]] Tally run_batch(const Request& request);

} // namespace polyframe::cli
