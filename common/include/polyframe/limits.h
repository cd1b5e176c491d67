#pragma once

#include <cstdint>

namespace polyframe {

/// Each has an option (`max-frames`) and an environment variable (`POLYFRAME_MAX_FRAMES`).
struct Limits {
  std::uint32_t frames = 4096;      ///< The largest real files are 15-view sweeps.
  std::uint32_t megapixels = 500;   ///< A frame. Cameras that write these formats stay under 110.
  std::uint32_t depth = 16;         ///< Nested CIFF heaps or IFDs. Real files reach 4.
  std::uint32_t scans = 100;        ///< Of one JPEG image. Progressive encoders write about 10.
  std::uint32_t metadata_mib = 256; ///< Headers of all frames together. Real files stay under 1.

  /// The defaults, changed by the environment variables. Throws `ErrorKind::option` for a wrong value.
  [[nodiscard]] static Limits from_environment();
};

} // namespace polyframe
