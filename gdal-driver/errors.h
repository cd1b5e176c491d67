#pragma once

#include <cpl_error.h>

#include <string>
#include <vector>

namespace polyframe::driver {

/// Reports the exception being handled as a GDAL error.
void report_exception() noexcept;
void warn(const std::string& file, const std::string& cause);
/// What does not reach the writer: for each, the arguments of a warning.
using Losses = std::vector<std::pair<std::string, std::string>>;

/// Every call from GDAL that can throw goes through this.
template <class Result, class Work>
Result guarded(Result on_failure, Work&& work) noexcept {
  try {
    return work();
  } catch (...) {
    report_exception();
    return on_failure;
  }
}

/// While it lives, GDAL's errors on this thread are neither shown nor remembered.
class Quiet {
  CPLErrorStateBackuper state_;
  CPLErrorHandlerPusher handler_{CPLQuietErrorHandler};
};

} // namespace polyframe::driver
