#include "codec.h"

#include "errors.h"
#include "read/open.h"
#include "stock.h"
#include "write/create_copy.h"

const polyframe::driver::Codec* PolyframeGdalCodec(polyframe::driver::LentOpener opener) {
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
      }};
  lent_opener = opener;
  return &functions;
}
