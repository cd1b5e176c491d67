#include "containers/exif.h"
#include "formats/mpo/maker_parallax.h"
#include "fuzzing.h"

using namespace fuzzing;

/// The Exif reader and editor, and the maker notes. None of them may throw.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Bytes exif(data, data + size);
  std::ignore = summarize_exif(exif);
  Metadata left{exif};
  Metadata right{exif};
  mp::store_parallax(left, right, 12, 640);
  std::ignore = mp::stored_parallax(right, 640);
  replace_exif_thumbnail(exif, Bytes(size % 3 * 40, 1));
  fit_exif(exif, {.size = {70000, 3}, .orientation = 6, .resolution = Resolution{96, 72}});
  return 0;
}
