#include "codec.h"

#include "aux_file.h"
#include "errors.h"
#include "read/open.h"
#include "write/create_copy.h"

const polyframe::driver::Codec* PolyframeGdalCodec(polyframe::driver::LentFile::Desk desk) {
  using namespace polyframe::driver;
  using polyframe::Format;
  static constexpr Codec functions{
      [](Format format, GDALOpenInfo& info, Claim claimed) {
        return guarded<GDALDataset*>(nullptr, [&] { return open_dataset(format, info, claimed).release(); });
      },
      [](Format format, const char* path, GDALDataset& source, CSLConstList options, bool strict,
         GDALProgressFunc progress, void* progress_data) {
        return guarded<GDALDataset*>(nullptr, [&] {
          return create_copy(format, path, source, options, strict, {progress, progress_data}).release();
        });
      },
      [](const char* new_path, const char* old_path) {
        return guarded(CE_Failure, [&] { return relink_subdataset_overviews(new_path, old_path); });
      }};
  LentFile::lend_at(desk);
  return &functions;
}
