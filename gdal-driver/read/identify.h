#pragma once

#include <gdal_priv.h>
#include <polyframe/format.h>

namespace polyframe::driver {

enum class Claim {
  none,
  by_extension,   ///< Named like the format, but its content is not. Ours to explain if no other driver wants it.
  by_driver_list, ///< `-if MPO`, for a file that we would not take unasked. Only opening it tells.
  by_content,
  by_prefix, ///< `MPO:2:photo.jpg`
};

/// Depends on `info` alone. Silent, and reads nothing that the JPEG or GTiff driver would not read next.
[[nodiscard]] Claim claim(Format format, const GDALOpenInfo& info);

[[nodiscard]] bool is_only_allowed_driver(Format format, const GDALOpenInfo& info);
/// Whether the caller wants to hear why a file does not open. GDAL's search for a file's driver does not.
[[nodiscard]] bool wants_explanation(const GDALOpenInfo& info);
/// Of those that the caller allows. True also if the file cannot be opened a second time to find out.
[[nodiscard]] bool another_driver_may_open(const GDALOpenInfo& info);

} // namespace polyframe::driver
