#include "edits/maps.h"

#include <cmath>

#include "edits/map_work.h"
#include "edits/stored_data.h"
#include "edits/trace.h"
#include "formats/phone/gain_map.h"
#include "io/text.h"
#include "raster/transform.h"
#include "writers/hidden_copies.h"

namespace polyframe {
namespace {

/// At its old proportion to the picture.
Size redrawn_size(Size map, const PictureChange& picture) {
  double across = 1.0 * map.width / picture.before.width;
  double down = 1.0 * map.height / picture.before.height;
  if (std::abs(picture.geometry.xy) > std::abs(picture.geometry.xx))
    std::swap(across, down);
  const auto side = [](double length) {
    return static_cast<int>(std::lround(std::clamp<double>(length, 1, largest_jpeg_side)));
  };
  return {side(picture.after.width * across), side(picture.after.height * down)};
}

/// What a map holds beyond the picture that was read, as under a border: no gain, and black for other maps.
std::array<double, 3> value_outside(const Frame& map) {
  const auto gain = map.role == Role::gain_map ? phone::GainMap::of(map) : std::nullopt;
  return gain ? std::array{gain->neutral(0), gain->neutral(1), gain->neutral(2)} : std::array<double, 3>{};
}

struct Paint {
  SharedPixels given;
  Affine geometry; ///< From the stored map to `given`.
};

/// Lays over `map` what differs in the given one, wherever that still reaches.
void add_paint(PixelBuffer& map, const Affine& from_stored, Size stored, const Paint& paint, const Job& job) {
  const Affine from_given = paint.geometry.inverse().then(from_stored);
  const Pixels painted =
      transformed(*converted(*paint.given, {map.format().channels, 8}), from_given, map.size(), {}, job);
  const Pixels plain = converted(map, painted->format());
  const Affine to_given = from_given.inverse();
  const Affine to_stored = from_stored.inverse();
  // A layer that was turned by a few degrees has a fringe of background.
  const double fringe = paint.geometry.xx * paint.geometry.xy == 0 ? 0 : 2;
  const int channels = map.format().channels;
  for (int y = 0; y < map.size().height; ++y)
    for (int x = 0; x < map.size().width; ++x) {
      const Position at{x + 0.5, y + 0.5};
      const std::span was(plain->row(y) + x * channels, channels);
      const std::span is(painted->row(y) + x * channels, channels);
      if (!std::ranges::equal(was, is, [](int a, int b) { return std::abs(a - b) <= 1; }) &&
          covers(paint.given->size(), to_given(at)) && covers(stored, to_stored(at), fringe))
        map.put(painted->band({x, y, 1, 1}, {x, y}));
    }
}

SharedPixels decoded(const Origin& origin, const Job& job) {
  const Raster& raster = *image_of(origin).raster;
  const auto pixels = std::make_shared<PixelBuffer>(raster.size(), raster.format());
  raster.decode(Rect::of(raster.size()), 1, *pixels, job);
  return pixels;
}

class MapPlanner {
public:
  MapPlanner(const Part& picture, Planning& planning) : picture_(picture), planning_(planning) {}

  /// False leaves the map out.
  bool plan(Part& map) {
    trace_sameness(map, planning_);
    if (!planning_.follows_edits() || picture_.trace.untouched || !picture_.size_as_read)
      return true;
    const bool came_with_picture = map.frame.property("ParentEntryNumber") || map.frame.property("Storage");
    const Origin* stored = stored_map(map);
    if (!picture_.trace.geometry && (stored != nullptr || came_with_picture))
      return leave_out(map);
    if (stored != nullptr && follow(map, *stored))
      return true;
    if (fits_picture(map))
      return true;
    if (came_with_picture)
      return leave_out(map);
    planning_.warn(concat(name_of(map), " has another shape than its picture"));
    return true;
  }

private:
  bool leave_out(const Part& map) {
    planning_.warn(concat(name_of(map), " is left out, because it could not be found out how the picture was cropped "
                                        "or turned; edits=as-given keeps it as it is"));
    return false;
  }

  [[nodiscard]] const Origin* stored_map(const Part& map) const {
    const Origin* of_picture = picture_.as_read();
    const Origin* of_map = map.as_read();
    const bool belongs = of_picture != nullptr && of_map != nullptr && is_same_file(of_picture->file, of_map->file) &&
                         of_map->file.frames()[of_map->frame].parent == of_picture->frame;
    return belongs ? of_map : nullptr;
  }

  [[nodiscard]] bool fits_picture(const Part& map) const {
    const Size size = map.frame.size;
    const Size picture = picture_.frame.size;
    const bool is_remnant = std::min(size.width, size.height) < 2 && std::min(picture.width, picture.height) > 16;
    const bool resized_alike = map.size_as_read && has_same_shape(*map.size_as_read, size) &&
                               has_same_shape(picture_.size_as_read.value_or(picture), picture);
    return !is_remnant && (resized_alike || has_same_shape(size, picture));
  }

  /// False if nothing shows that the stored map is this picture's.
  bool follow(Part& map, const Origin& stored) {
    const PictureChange change{picture_.size_as_read.value_or(Size{}), picture_.frame.size,
                               picture_.trace.geometry.value_or(Affine{}), picture_.trace.origin.has_value()};
    const Size size = image_of(stored).raster->size();
    const bool stays = change.before == change.after && is_resize(change.geometry, change.before, change.after, 0.05);
    if (stays && (map.trace.untouched || (planning_.options().edited_one_by_one && map.frame.size == size)))
      return true;
    const SharedPixels pixels = unless_unreadable([&] { return decoded(stored, planning_.job()); });
    if (!pixels)
      return false;

    std::optional<Paint> paint;
    if (!map.trace.untouched) {
      const SharedPixels given = planning_.pixels(map);
      const MapWork work = find_map_work(*pixels, *given, change, planning_.job());
      if (!change.is_measured && !work.geometry) {
        if (fits_picture(map))
          planning_.warn(concat(
              name_of(map), " is written as it is, and may not fit: the picture is not like the one that was read"));
        return false;
      }
      if (planning_.options().edited_one_by_one && (work.geometry || given->size() == size))
        paint = Paint{given, work.geometry.value_or(Affine{})};
      else if (work.painted)
        planning_.warn(concat(
            name_of(map),
            " is redrawn to fit the picture, and so loses what else was done to it; edits=as-given keeps it as it is"));
    }
    map.frame.pixels = pixels->format();
    map.frame.size = redrawn_size(size, change);
    map.held = nullptr;
    map.coded.reset();
    map.verbatim = nullptr;
    if (stays && !paint) {
      map.read_rows = CopiedRows{stored};
      trace_sameness(map, planning_);
      return true;
    }
    const Affine geometry =
        Affine::resize(size, change.before).then(change.geometry).then(Affine::resize(change.after, map.frame.size));
    map.trace = {stored, false, geometry};
    map.redraw = [pixels, geometry, paint, to = map.frame.size, outside = value_outside(map.frame)](const Job& job) {
      Pixels result = transformed(*pixels, geometry, to, outside, job);
      if (paint)
        add_paint(*result, geometry, pixels->size(), *paint, job);
      return SharedPixels(std::move(result));
    };
    return true;
  }

  const Part& picture_;
  Planning& planning_;
};

/// The stored maps of the picture that are not among the given ones.
std::vector<Origin> missing_maps(const Family& family) {
  std::vector<Origin> missing;
  const Origin* picture = family.picture.as_read();
  if (picture == nullptr || family.picture.frame.property("FramesShown"))
    return missing;
  const std::span<const Frame> frames = picture->file.frames();
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const auto is_given = [&](const Part& map) { return map.as_read() != nullptr && map.as_read()->frame == i; };
    if (is_map(frames[i].role) && frames[i].parent == picture->frame && std::ranges::none_of(family.maps, is_given))
      missing.push_back({picture->file, i});
  }
  return missing;
}

/// A map's layer is smaller than the picture's and lies in its corner, so a crop elsewhere deletes it unasked.
void bring_back_cropped_maps(Family& family) {
  const Part& picture = family.picture;
  if (!picture.trace.origin || !picture.trace.geometry)
    return;
  const Affine back = picture.trace.geometry->inverse();
  const Position a = back({0, 0});
  const Position b = back({1.0 * picture.frame.size.width, 1.0 * picture.frame.size.height});
  for (const Origin& origin : missing_maps(family))
    if (const Size size = origin.file.frames()[origin.frame].size;
        std::min(a.x, b.x) > size.width - 0.5 || std::min(a.y, b.y) > size.height - 0.5)
      family.maps.push_back({copy_frame(origin.file, origin.frame)});
}

} // namespace

bool may_have_lost_maps(const Family& family, const Planning& planning) {
  return planning.options().edited_one_by_one && planning.follows_edits() && !missing_maps(family).empty();
}

void plan_maps(Family& family, Planning& planning) {
  if (may_have_lost_maps(family, planning))
    bring_back_cropped_maps(family);
  MapPlanner planner(family.picture, planning);
  std::vector<Part> kept;
  for (Part& map : family.maps)
    if (!leaves_out_original(map, family.picture, planning) && planner.plan(map))
      kept.push_back(std::move(map));
  family.maps = std::move(kept);
}

} // namespace polyframe
