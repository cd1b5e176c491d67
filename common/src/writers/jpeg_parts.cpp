#include "writers/jpeg_parts.h"

#include "codecs/jpeg/jpeg_encoder.h"
#include "containers/exif.h"
#include "containers/icc.h"
#include "containers/jpeg_metadata.h"
#include "formats/mpo/mp_tags.h"

namespace polyframe {

JpegParts::JpegParts(const Writing& writing, const Part& part, Size size, Writing::LazyPixels& pixels, Coded coded,
                     Exif exif)
    : metadata_(part.metadata), coded_(std::move(coded)) {
  if (exif == Exif::none) {
    metadata_.exif.clear();
    return;
  }
  if (const auto space = icc_space(metadata_.icc); space && space != icc_space_for(coded_.channels))
    metadata_.icc.clear();

  const int orientation = part.frame.orientation;
  const Frame shape{.size = size,
                    .orientation = orientation >= 1 && orientation <= 8 ? orientation : 1,
                    .resolution = part.frame.resolution};
  if (!metadata_.exif.empty()) {
    // The old thumbnail leaves first, so that its room at the end can be used again.
    if (writing.options().exif_thumbnail)
      renew_thumbnail(pixels);
    else
      replace_exif_thumbnail(metadata_.exif, {});
    fit_exif(metadata_.exif, shape);
  } else if (writing.options().add_exif && (exif == Exif::always || shape.orientation != 1)) {
    metadata_.exif = ExifDraft().build(shape);
  } else if (exif == Exif::if_needed && !ByteView(*coded_.data).text().starts_with("\xFF\xEE")) {
    jfif_ = jfif_segment(shape.resolution); // Not beside an Adobe segment, whose colour space it would overrule.
  }
}

void JpegParts::renew_thumbnail(Writing::LazyPixels& pixels) {
  const auto old = summarize_exif(metadata_.exif).thumbnail;
  if (!old)
    return;
  if (const SourcePtr original = coded_.origin != nullptr ? coded_.origin->exif_thumbnail : nullptr)
    if (std::ranges::equal(read_some(*original, {0, original->size()}),
                           ByteView(metadata_.exif).sub(old->offset, old->size).bytes()))
      return;
  const Bands small(pixels.get().resampled(mp::ThumbnailClass{0, {160, 120}}.fitted(pixels.get().size())));
  constexpr std::size_t room_for_new_tags = 1024;
  for (const int quality : {85, 50, 20}) {
    Bytes exif = metadata_.exif;
    replace_exif_thumbnail(exif, encode_jpeg(small, quality, Sampling::s422));
    if (exif.size() <= metadata_.exif.size() || fits_segment(SegmentKind::exif, exif.size() + room_for_new_tags)) {
      metadata_.exif = std::move(exif);
      return;
    }
  }
  replace_exif_thumbnail(metadata_.exif, {});
}

ByteOrder JpegParts::exif_order() const {
  return byte_order_mark({metadata_.exif}).value_or(ByteOrder::big);
}

JpegParts::Assembled JpegParts::assemble(const Bytes& marks, std::size_t room) const {
  const MetadataSegments segments = make_segments(metadata_);
  Assembled image{{0xFF, marker::soi}};
  append(image.bytes, jfif_);
  append(image.bytes, segments.exif);
  image.marks_offset = image.bytes.size();
  append(image.bytes, marks);
  append(image.bytes, segments.others);
  image.bytes.reserve(image.bytes.size() + coded_.data->size() + room);
  append(image.bytes, *coded_.data);
  return image;
}

} // namespace polyframe
