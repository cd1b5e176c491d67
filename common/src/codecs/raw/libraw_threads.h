#pragma once

#include <libraw/libraw.h>

#include "raster/job.h"

// LibRaw's OpenMP is never allowed threads of its own. Their pool would outlive the call and hang a forked child,
// and OpenMP ends the process when it cannot start one.

namespace polyframe {

/// Holds OpenMP to the thread that makes this, for a scope.
class WithoutOpenMpThreads {
public:
  WithoutOpenMpThreads();
  WithoutOpenMpThreads(const WithoutOpenMpThreads&) = delete;
  ~WithoutOpenMpThreads();

private:
  int before_ = 0;
};

/// Throws `std::bad_alloc` unless the process can still get `bytes`, and LibRaw's small buffers. Where LibRaw fails
/// to allocate while it interpolates, it ends the process.
void require_memory(std::uint64_t bytes);

/// LibRaw's AHD interpolation of its working image, in bands on the job's threads. The pixels are the same.
void interpolate_in_bands(const libraw_data_t& whole, const Job& job);

} // namespace polyframe
