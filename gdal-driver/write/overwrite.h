#pragma once

// GDAL deletes the target of a copy before it calls the driver, which may then refuse or fail. A driver cannot turn
// that off, but it sees it coming. On one thread, GDAL
//   1. opens the target with the writing driver alone and lists its files,
//   2. identifies it with all drivers, ours first, and
//   3. has the driver that answered delete it.
// After step 1 we answer in step 2, whatever the file holds, and do nothing in step 3. The writer replaces the file.

#include <gdal_priv.h>

#include <string>

namespace polyframe::driver {

/// Whether an open has the arguments of step 1.
[[nodiscard]] bool may_precede_overwrite(const GDALOpenInfo& info);
/// Ends step 1: the file has been listed, or could not be opened.
void expect_overwrite(const std::string& path);
/// Whether this is step 2.
[[nodiscard]] bool claim_for_overwrite(const GDALOpenInfo& info);
/// An open shows that the identification before it was not step 2 after all.
void note_open();
/// Deletes a dataset as GDAL does, except in step 3.
CPLErr delete_dataset(const char* path);

/// The .aux.xml, .ovr, .msk and world files of the image at `path`, which go stale when it is replaced.
[[nodiscard]] CPLStringList sidecars_of(const std::string& path);

} // namespace polyframe::driver
