#pragma once

namespace polyframe {

/// Sets how many threads OpenMP may use for this thread's work, and returns the count before.
/// Returns 0 if no library has brought OpenMP into the process.
int exchange_openmp_threads(int count);

} // namespace polyframe
