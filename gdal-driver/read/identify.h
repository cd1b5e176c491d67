#pragma once

#include <gdal_priv.h>
#include <polyframe/format.h>

namespace polyframe::driver {

/// GDAL calls a driver's Identify and then its Open.
enum class Step { identify, open };

enum class Claim {
  none,
  by_extension, ///< Named like the format, but its content is not. Ours to explain if no other driver wants it.
  by_content,
  by_driver_list, ///< `-if MPO`
  by_prefix,      ///< `MPO:2:photo.jpg`
};

/// Silent, and reads nothing that the JPEG or GTiff driver would not read next.
[[nodiscard]] Claim claim(Format format, GDALOpenInfo& info, Step step);

[[nodiscard]] bool another_driver_opens(const GDALOpenInfo& info);

} // namespace polyframe::driver
