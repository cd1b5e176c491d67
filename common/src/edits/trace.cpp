#include "edits/trace.h"

#include <cmath>

#include "edits/stored_data.h"
#include "formats/file_state.h"
#include "matching/overlay/registration.h"
#include "raster/transform.h"

namespace polyframe {
namespace {

std::optional<Coded> data_of_whole_frame(const Origin& origin) {
  const Image& image = image_of(origin);
  return image.jpeg && image.jpeg->header.size == image.raster->size() ? stored_data(image) : std::nullopt;
}

/// A picture that runs out before its video is as whole as it ever was, while the video stays behind it.
bool ends_at_video(const Image& image) {
  return image.ending && image.ending->listed_data;
}

void set_untouched(Part& part, const Origin& origin, std::optional<Coded> coded, const Planning& planning) {
  part.trace = {origin, true, Affine{}};
  const Image& image = image_of(origin);
  if (coded && (coded->is_whole() || ends_at_video(image)) && planning.keeps_coded_data(part))
    part.coded = std::move(coded);
  // An embedded image may have metadata and even maps of its own, which no host shows.
  const bool lost_its_exif =
      image.jpeg && image.jpeg->header.find(SegmentKind::exif) != nullptr && part.metadata.exif.empty();
  if (image.embedded &&
      (!image.jpeg || (part.coded && !part.stripped && !lost_its_exif && !planning.options().max_bytes)))
    part.verbatim = image.embedded->source;
}

/// Null if there is nothing to measure.
SharedPixels pixels_to_measure(Part& picture, Planning& planning) {
  const Origin* origin = picture.as_read();
  if (picture.trace.untouched || picture.geometry || origin == nullptr || !image_of(*origin).jpeg)
    return nullptr;
  SharedPixels pixels = planning.pixels(picture);
  planning.hold(picture, pixels);
  return pixels;
}

void set_geometry(Part& picture, const SharedPixels& pixels, const Job& job) {
  if (picture.trace.untouched)
    return;
  const Origin* origin = picture.as_read();
  std::optional<Affine> found = picture.geometry;
  if (found && !(std::isnormal(found->determinant()) && std::isfinite(found->x0 + found->y0)))
    throw Error(ErrorKind::option, "the geometry of a frame must be finite, and leave it an area");
  if (pixels)
    found =
        unless_unreadable([&] { return register_pictures(*image_of(*origin).raster, *buffer_raster(pixels), job); });
  if (found) {
    picture.trace = {origin != nullptr ? std::optional(*origin) : std::nullopt, false, found};
    return;
  }
  const Size size = picture.frame.size;
  if (const Size before = picture.size_as_read.value_or(size); has_same_shape(before, size))
    picture.trace.geometry = Affine::resize(before, size);
}

} // namespace

void CopiedRows::operator()(int first_row, int row_count, std::uint8_t* into) const {
  const Frame& read = origin.file.frames()[origin.frame];
  CanvasDestination rows(Canvas::packed(into, read.size.width, read.pixels));
  // A copy would pass grey rows off as a whole picture, and may replace the only file that can be mended.
  if (const auto damage =
          origin.file.decode(origin.frame, Rect{0, first_row, read.size.width, row_count}, 1, rows, {threads}))
    throw Error(ErrorKind::damaged, "the source is damaged: " + *damage);
}

void trace_sameness(Part& part, Planning& planning) {
  if (const auto* copied = part.read_rows.target<CopiedRows>(); copied != nullptr && !part.origins.empty())
    if (const Origin& origin = copied->origin; origin.file.frames()[origin.frame].size == part.frame.size)
      return set_untouched(part, origin, data_of_whole_frame(origin), planning);

  SharedPixels pixels;
  for (const Origin& origin : part.origins) {
    if (origin.frame >= origin.file.frames().size())
      continue;
    const Image& image = image_of(origin);
    if (image.raster->size() != part.frame.size || (!image.jpeg && !image.embedded))
      continue;
    if (!pixels)
      pixels = planning.pixels(part);
    std::optional<Coded> coded = data_of_whole_frame(origin);
    const bool whole = coded && coded->is_whole();
    const Sameness sameness = whole ? compare(*coded, FileAccess::limits(origin.file), *pixels, planning)
                                    : compare(*image.raster, *pixels, planning);
    if (sameness == Sameness::different)
      continue;
    const bool needs_mending = whole && sameness != Sameness::same && !ends_at_video(image);
    set_untouched(part, origin, needs_mending ? std::nullopt : std::move(coded), planning);
    break;
  }
  if (pixels && !part.coded)
    planning.hold(part, pixels);
}

void trace_geometry(Part& picture, bool measure, Planning& planning) {
  set_geometry(picture, measure ? pixels_to_measure(picture, planning) : nullptr, planning.job());
}

void trace_pair(Part& left, Part& right, Planning& planning) {
  const std::array eyes{&left, &right};
  std::array<SharedPixels, 2> pixels;
  for (const std::size_t eye : {0, 1}) {
    if (!eyes[eye]->trace.untouched)
      trace_sameness(*eyes[eye], planning);
    if (planning.follows_edits())
      pixels[eye] = pixels_to_measure(*eyes[eye], planning);
  }
  const Job job = planning.job();
  const unsigned at_once = pixels[0] && pixels[1] ? std::min(job.threads, 2U) : 1;
  parallel_for(2, at_once, [&](std::size_t eye) {
    set_geometry(*eyes[eye], pixels[eye], job.with_threads(job.threads / at_once));
  });
}

bool is_resize(const Affine& geometry, Size from, Size to, double tolerance) {
  const Affine resize = Affine::resize(from, to);
  return std::ranges::all_of(
      std::array<Position, 3>{{{0, 0}, {1.0 * from.width, 0}, {0, 1.0 * from.height}}}, [&](Position corner) {
        return std::hypot(geometry(corner).x - resize(corner).x, geometry(corner).y - resize(corner).y) <= tolerance;
      });
}

bool has_same_shape(Size a, Size b) {
  const std::int64_t skew = std::abs(std::int64_t{a.width} * b.height - std::int64_t{a.height} * b.width);
  return skew <= std::max({a.width, a.height, b.width, b.height});
}

} // namespace polyframe
