#include "formats/tiffep/ep_claim.h"

#include <set>

#include "formats/tiffep/ep_layout.h"
#include "formats/tiffep/ep_tags.h"

namespace polyframe::ep {
namespace {

bool has_any_tag(const Ifd& ifd, std::initializer_list<std::uint16_t> ids) {
  return std::ranges::any_of(ids, [&](std::uint16_t id) { return ifd.has(id); });
}

bool tiff_reader_shows_more(const Ifd& ifd) {
  constexpr std::uint16_t gdal_metadata = 42112, gdal_no_data = 42113, rpc_coefficients = 50844;
  std::optional<TiffLayout> layout;
  try {
    layout = read_layout(ifd, {.megapixels = UINT32_MAX});
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::io)
      throw;
    return false; // An impossible size is ours to refuse, with the reason.
  }
  if (holds_raw_data(ifd))
    return !layout->unsigned_samples;
  const PixelFormat shown = layout->format();
  return !why_undecodable(*layout).empty() || static_cast<int>(layout->samples) != shown.channels ||
         static_cast<int>(layout->bits) != shown.bits || layout->photometric == polyframe::photometric::white_is_zero ||
         has_any_tag(ifd, {gdal_metadata, gdal_no_data, rpc_coefficients});
}

} // namespace

bool is_for_other_readers(const Ifd& first) {
  constexpr std::uint16_t pixel_scale = 33550, tie_points = 33922, transformation = 34264, geo_keys = 34735;
  if (has_any_tag(first, {dng_version, pixel_scale, tie_points, transformation, geo_keys}))
    return true;
  // TIFF readers show the main chain. Where that has only a thumbnail, we show more in any case.
  const bool hides_picture = first.has(sub_ifds) || first.has(kodak_ifd);
  std::set<std::uint64_t> seen;
  for (std::optional<Ifd> ifd = first; ifd && seen.insert(ifd->offset()).second && seen.size() <= Limits().frames;
       ifd = ifd->at(ifd->next())) {
    const std::uint32_t kind = ifd->whole(subfile_type).value_or(0);
    const bool shown_as_picture = (kind & reduced_bit) == 0 || (seen.size() == 1 && !hides_picture && ifd->next() == 0);
    if ((kind & mask_bit) != 0 || (shown_as_picture && tiff_reader_shows_more(*ifd)))
      return true;
  }
  return false;
}

} // namespace polyframe::ep
