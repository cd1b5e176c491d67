#pragma once

#include "lent_file.h"
#include "read/identify.h"

namespace polyframe::driver {

/// The work on files of ours. It is in polyframe/codec.so, so that other files do not pay for loading it and LibRaw.
/// These functions report to GDAL, and throw nothing.
struct Codec {
  GDALDataset* (*open)(Format format, GDALOpenInfo& info, Claim claimed);
  GDALDataset* (*create_copy)(Format format, const char* path, GDALDataset& source, CSLConstList options, bool strict,
                              GDALProgressFunc progress, void* progress_data);
};

} // namespace polyframe::driver

extern "C" [[gnu::visibility("default")]] const polyframe::driver::Codec*
PolyframeGdalCodec(polyframe::driver::LentOpener opener);
