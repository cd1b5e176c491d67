#include "edits/map_work.h"

#include <cstring>

#include "edits/trace.h"
#include "matching/overlay/registration.h"
#include "matching/thresholds.h"
#include "raster/resample.h"

namespace polyframe {
namespace {

/// Paint that matters is wider than a pixel at this size.
constexpr int map_sketch_side = 512;

SharedPixels sketch_of(const PixelBuffer& map, const Job& job) {
  const Size full = map.size();
  const double scale = std::min(1.0, 1.0 * map_sketch_side / std::max(full.width, full.height));
  const auto side = [&](int length) { return std::max(1, static_cast<int>(length * scale)); };
  const Size size{side(full.width), side(full.height)};
  return converted(*resample(map, Homography::of(Affine::resize(full, size)), size, job), {map.format().channels, 8});
}

/// Verifies a host's copy of a map against the stored one, as a picture is against its original.
class MapComparison {
public:
  MapComparison(const PixelBuffer& stored, const PixelBuffer& given, const Job& job)
      : stored_(buffer_raster(sketch_of(stored, job))), given_(sketch_of(given, job)), before_(*stored_, job),
        to_stored_(Homography::of(Affine::resize(stored_->size(), stored.size()))),
        from_given_(Homography::of(Affine::resize(given.size(), given_->size()))) {}

  void offer(const Homography& geometry) {
    std::optional<Verification> found = verify(before_, *given_, to_stored_.then(geometry).then(from_given_));
    if (found && (!best || found->error < best->error)) {
      best = std::move(found);
      best->geometry = geometry;
    }
  }

  void measure_unless_explained() {
    if (best && best->unexplained == 0)
      return;
    const RasterPtr given = buffer_raster(given_);
    Pyramid after(*given, before_.job());
    if (const auto measured = Registration(before_, after).affine())
      offer(to_stored_.inverse().then(*measured).then(from_given_.inverse()));
  }

  std::optional<Verification> best; ///< Its geometry is between the whole maps.

private:
  RasterPtr stored_;
  SharedPixels given_;
  Pyramid before_;
  Homography to_stored_;
  Homography from_given_;
};

/// The map was cut at the picture's pixel numbers, and what was left of it was brought to the given size.
Affine same_pixel_numbers(Size stored, Size given, const Affine& geometry, Size after) {
  Position low{1.0 * after.width, 1.0 * after.height};
  Position high;
  for (int i = 0; i < 4; ++i) {
    const Position corner = geometry({1.0 * (i % 2) * stored.width, i < 2 ? 0.0 : stored.height});
    low = {std::min(low.x, std::max(corner.x, 0.0)), std::min(low.y, std::max(corner.y, 0.0))};
    high = {std::max(high.x, std::min<double>(corner.x, after.width)),
            std::max(high.y, std::min<double>(corner.y, after.height))};
  }
  const Affine stretch{given.width / std::max(high.x - low.x, 1.0),  0, 0, 0,
                       given.height / std::max(high.y - low.y, 1.0), 0};
  return geometry.then(Affine::shift(-low.x, -low.y)).then(stretch);
}

Homography in_proportion(Size stored, Size given, const Part& picture) {
  return Homography::of(Affine::resize(stored, picture.size_before()))
      .then(picture.trace.verified()->geometry)
      .then(Affine::resize(picture.frame.size, given));
}

} // namespace

bool is_cut_from(const PixelBuffer& stored, const PixelBuffer& given) {
  const Size size = given.size();
  if (size.area() == 1 || size == stored.size())
    return size != stored.size();
  const Pixels whole = converted(stored, given.format());
  // Nearly every place differs in its first row. A map in which that is not so is given up on.
  std::int64_t rows_to_compare = stored.size().area() + size.height;
  for (int top = 0; top + size.height <= stored.size().height; ++top)
    for (int left = 0; left + size.width <= stored.size().width; ++left)
      for (int y = 0;
           --rows_to_compare >= 0 &&
           std::memcmp(given.row(y), whole->row(top + y) + left * given.format().channels, given.stride()) == 0;)
        if (++y == size.height)
          return true;
  return false;
}

bool shows_own_work(const SharedPixels& stored, const Part& map, const Part& picture, Planning& planning) {
  // A crop or a border, with the picture's numbers, leaves a map that says nothing of what the user meant.
  const Size size = map.frame.size;
  const bool resized =
      is_resize(picture.trace.geometry().value_or(Affine{}), picture.size_before(), picture.frame.size, 1);
  const bool in_step = has_same_shape(size, picture.frame.size) || (resized && has_same_shape(size, stored->size()));
  if (size != stored->size() && (!in_step || size.area() == 1))
    return false;
  MapComparison comparison(*stored, *planning.pixels(map), planning.job());
  comparison.offer(in_proportion(stored->size(), size, picture));
  if (size == stored->size() && !resized)
    comparison.offer({});
  comparison.measure_unless_explained(); // A trim or a border moves each frame in its own way.
  return comparison.best ? comparison.best->unexplained >= thresholds.least_work : resized;
}

std::optional<MapPaint> find_paint(const SharedPixels& stored, const Part& map, const Part& picture,
                                   Planning& planning) {
  const SharedPixels given = planning.pixels(map);
  const Size before = stored->size(), after = given->size();
  MapComparison comparison(*stored, *given, planning.job());
  // What hosts do to a layer: the picture's edit in proportion, that edit with the picture's own numbers, or nothing.
  const Affine edit = picture.trace.geometry().value_or(Affine{});
  const Position centre = edit(centre_of(before));
  comparison.offer(in_proportion(before, after, picture));
  for (const Affine& geometry :
       {same_pixel_numbers(before, after, edit, picture.frame.size), Affine{}, Affine::resize(before, after), edit,
        edit.then(Affine::shift(after.width / 2.0 - centre.x, after.height / 2.0 - centre.y))})
    comparison.offer(Homography::of(geometry));
  comparison.measure_unless_explained();
  if (comparison.best)
    return MapPaint{given, comparison.best->geometry, std::move(comparison.best->cells)};
  return after == before ? std::optional(MapPaint{given}) : std::nullopt;
}

} // namespace polyframe
