#include <cmath>

#include "formats/file_state.h"
#include "polyframe/write.h"
#include "raster/resample.h"

namespace polyframe {
namespace {

void decode_whole(const Origin& origin, const Rect& region, int scale, Destination& out, unsigned threads) {
  // A copy would pass grey rows off as a whole picture, and may replace the only file that can be mended.
  if (const auto damage = origin.file.decode(origin.frame, region, scale, out, {threads}))
    throw Error(ErrorKind::damaged, "the source is damaged: " + *damage);
}

/// The pixels at 1/`scale` that `box` touches.
Rect pixels_under(const Box& box, int scale) {
  constexpr double rounding = 1e-6;
  const auto before = [&](double at) { return static_cast<int>(std::floor(at / scale + rounding)); };
  const auto behind = [&](double at) { return static_cast<int>(std::ceil(at / scale - rounding)); };
  const Point corner{before(box.from.x), before(box.from.y)};
  return {corner.x, corner.y, behind(box.to.x) - corner.x, behind(box.to.y) - corner.y};
}

Pixels drawn(const Drawing& drawing, unsigned threads) {
  const Affine back = drawing.geometry.inverse();
  const Box pixel = box_around(back, {0, 0, 1, 1});
  const int scale = scale_within(std::min(pixel.width(), pixel.height()));
  const Rect region = pixels_under(box_around(back, Rect::of(drawing.size)), scale);
  PixelBuffer stored(region.size(), drawing.origin.file.frames()[drawing.origin.frame].pixels);
  decode_whole(drawing.origin, region, scale, stored, threads);

  const Affine to_origin = Affine::shift(region.x, region.y).then(Affine::resize({1, 1}, {scale, scale}));
  Progress progress({}, 0);
  Warning none;
  return resample(stored, Homography::of(to_origin.then(drawing.geometry)), drawing.size,
                  {thread_count({threads}), progress, none});
}

void require_drawable(const Drawing& drawing) {
  const Affine& map = drawing.geometry;
  const Size stored = FileAccess::image(drawing.origin.file, drawing.origin.frame).raster->size();
  const auto is_inside = [&](Position at) { return Box::of(stored).holds(map.inverse()(at), -1e-6); };
  const bool keeps_axes = (map.xy == 0 && map.yx == 0) || (map.xx == 0 && map.yy == 0);
  if (Rect::of(drawing.size).empty() || !keeps_axes || !std::ranges::all_of(Box::of(drawing.size).corners(), is_inside))
    throw Error(ErrorKind::option, "a drawing must be an upright part of its origin");
  enforce_pixels(FileAccess::limits(drawing.origin.file), drawing.size.width, drawing.size.height);
}

} // namespace

RowReader::RowReader(const Origin& origin, unsigned threads) : origin_(origin) {
  rows_ = [origin, threads](int first_row, int row_count, std::uint8_t* into) {
    const Frame& read = origin.file.frames()[origin.frame];
    CanvasDestination rows(Canvas::packed(into, read.size.width, read.pixels));
    decode_whole(origin, {0, first_row, read.size.width, row_count}, 1, rows, threads);
  };
}

RowReader::RowReader(const Drawing& drawing, unsigned threads) : drawing_(drawing) {
  require_drawable(drawing);
  rows_ = [drawing, threads, pixels = std::make_shared<Pixels>()](int first_row, int row_count, std::uint8_t* into) {
    if (!*pixels)
      *pixels = naming_errors("", [&] { return drawn(drawing, threads); });
    std::copy_n((*pixels)->row(first_row), row_count * (*pixels)->stride(), into);
  };
}

} // namespace polyframe
