#include "polyframe/shot.h"

#include "containers/exif.h"

namespace polyframe {

Shot shot_of(const Metadata& metadata) {
  const Bytes& exif = metadata.exif;
  const auto positive = [&](std::uint16_t tag) {
    const std::optional<double> number = exif_number(exif, tag);
    return number > 0 ? number : std::nullopt;
  };
  return {exif_text(exif, exif_tag::make),   exif_text(exif, exif_tag::model), exif_text(exif, exif_tag::date_original),
          positive(exif_tag::exposure_time), positive(exif_tag::f_number),     positive(exif_tag::iso),
          positive(exif_tag::focal_length)};
}

} // namespace polyframe
