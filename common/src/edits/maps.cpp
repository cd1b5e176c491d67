#include "edits/maps.h"

#include <cmath>

#include "edits/map_drawing.h"
#include "edits/map_work.h"
#include "edits/origin.h"
#include "edits/trace.h"
#include "io/text.h"

namespace polyframe {
namespace {

std::string said_to_be_left_out(std::vector<std::string> names) {
  const std::string last = names.back();
  names.pop_back();
  return concat(names.empty() ? last + " is" : concat(join(names, ", "), " and ", last, " are"), " left out");
}

/// No gain, and black for other maps.
std::array<double, 3> value_under_border(const Frame& map) {
  const auto& gain = map.gain_map;
  return map.role == Role::gain_map && gain ? std::array{gain->neutral(0), gain->neutral(1), gain->neutral(2)}
                                            : std::array<double, 3>{};
}

void forget_pixels(Part& map, const PixelBuffer& stored, Size size) {
  map.frame.pixels = stored.format();
  map.frame.size = size;
  map.held = nullptr;
  map.coded.reset();
  map.verbatim = nullptr;
}

/// A map's layer is smaller than the picture's and lies in its corner, so a crop elsewhere deletes it unasked.
void bring_back_cropped_maps(Family& family) {
  const Verification* verified = family.picture.trace.verified();
  if (verified == nullptr)
    return;
  const Position corner = box_around(verified->geometry.inverse(), Rect::of(family.picture.frame.size)).from;
  for (Part& map : family.missing_maps)
    if (std::round(corner.x) >= map.frame.size.width || std::round(corner.y) >= map.frame.size.height)
      family.maps.push_back(std::move(map));
}

class MapPlanner {
public:
  MapPlanner(const Part& picture, Planning& planning)
      : picture_(picture), verified_(picture.trace.verified()), planning_(planning) {}

  /// False leaves the map out.
  bool plan(Part& map) {
    if (planning_.follows_edits() && picture_.stripped && map.as_read.goes_with_metadata)
      return false;
    if (planning_.follows_edits() && !picture_.trace.untouched() &&
        (map.as_read.is_original || map.as_read.is_unexplained)) {
      note_hidden_copies(map, {map.as_read.is_original ? "the original image" : map.as_read.name}, planning_);
      return false;
    }
    find_untouched(map, planning_);
    if (!planning_.follows_edits() || !picture_.size_as_read || (picture_.trace.untouched() && map.trace.untouched()))
      return true;
    const Origin* stored = stored_map(map);
    if (stored != nullptr && !picture_.trace.unknown())
      return follow(map, *stored);
    if (!picture_.trace.untouched() && (stored != nullptr || map.as_read.came_with_picture)) {
      left_out_.push_back(map.as_read.name);
      return false;
    }
    if (!picture_.trace.untouched() && !has_picture_shape(map))
      planning_.notice(Notice::Code::map_misfit, map, concat(map.as_read.name, " has another shape than its picture"));
    return true;
  }

  void give_notices() {
    if (!left_out_.empty()) {
      const Trace::Unknown* unknown = picture_.trace.unknown();
      planning_.notice(Notice::Code::maps_left_out, picture_,
                       concat(said_to_be_left_out(left_out_), ", because ",
                              unknown ? unknown->why : "it is not this picture's own",
                              "; edits=as-given writes maps as they are"));
    }
    if (has_redrawn_ && verified_->unexplained > 0)
      planning_.notice(Notice::Code::maps_filled, picture_,
                       concat(std::max(1L, std::lround(100 * verified_->unexplained)),
                              "% of the picture was painted over, blurred or bent, so its maps are filled in there"));
  }

private:
  [[nodiscard]] const Origin* stored_map(const Part& map) const {
    const std::optional<Origin>&of_picture = picture_.as_read.origin, &of_map = map.as_read.origin;
    const bool belongs = of_picture && of_map && is_same_file(*of_picture, *of_map) &&
                         of_map->file.frames()[of_map->frame].parent == of_picture->frame;
    return belongs ? &*of_map : nullptr;
  }

  [[nodiscard]] bool has_picture_shape(const Part& map) const {
    const Size size = map.frame.size, picture = picture_.frame.size;
    const bool is_remnant = size.area() == 1 && map.size_before().area() > 1; // What a crop leaves that misses it.
    const bool resized_alike =
        has_same_shape(map.size_before(), size) && has_same_shape(picture_.size_before(), picture);
    return !is_remnant && (has_same_shape(size, picture) || (map.size_as_read && resized_alike));
  }

  /// Whether the stored map fits as it is.
  [[nodiscard]] bool stays() const {
    const Size size = picture_.frame.size;
    return verified_ == nullptr || (size == picture_.size_before() && verified_->geometry == Homography{} &&
                                    verified_->softness == 0 && verified_->shown.in_after == Box::of(size) &&
                                    verified_->shown.in_before == Box::of(size) && verified_->unexplained == 0);
  }

  void note_lost_work(const Part& map) {
    planning_.notice(Notice::Code::map_work_lost, map,
                     concat(map.as_read.name, " is made from the stored one, and so loses what else was done to it; "
                                              "edits=as-given keeps it as it is"));
  }

  bool follow(Part& map, const Origin& origin) {
    const bool has_layers = planning_.options().edited_one_by_one && !map.converted;
    if (stays() && (map.trace.untouched() || (has_layers && map.frame.size == map.size_before())))
      return true;
    SharedPixels stored;
    planning_.from_origin(map, map.as_read.name + " is left out",
                          [&] { stored = decoded(*image_of(origin).raster, planning_.job()); });
    if (!stored)
      return false;

    std::optional<MapPaint> paint;
    if (verified_ == nullptr) {
      const bool is_cut = is_cut_from(*stored, *planning_.pixels(map));
      if (!is_cut && has_picture_shape(map))
        return true;
      if (!is_cut)
        note_lost_work(map);
    } else if (!map.trace.untouched() && !map.read_rows.drawing()) {
      paint = has_layers ? find_paint(stored, map, picture_, planning_) : std::nullopt;
      if (!paint && verified_->unexplained == 0 && shows_own_work(stored, map, picture_, planning_))
        note_lost_work(map);
    }

    forget_pixels(map, *stored,
                  redrawn_size(stored->size(), picture_.size_before(), picture_.frame.size,
                               picture_.trace.geometry().value_or(Affine{})));
    if (stays() && !paint) {
      map.read_rows = RowReader(origin);
      find_untouched(map, planning_);
      return true;
    }
    has_redrawn_ = true;
    map.trace = {.origin = origin};
    map.redraw = [drawing = MapDrawing{stored, picture_.size_before(), picture_.frame.size, *verified_, map.frame.size,
                                       value_under_border(map.frame), paint}](const Job& job) {
      return SharedPixels(drawing.draw(job));
    };
    return true;
  }

  const Part& picture_;
  const Verification* verified_;
  Planning& planning_;
  std::vector<std::string> left_out_;
  bool has_redrawn_ = false;
};

} // namespace

Size redrawn_size(Size map, Size before, Size after, const Affine& geometry) {
  double across = 1.0 * map.width / before.width;
  double down = 1.0 * map.height / before.height;
  if (std::abs(geometry.xy) > std::abs(geometry.xx))
    std::swap(across, down);
  const auto side = [](double length) {
    return static_cast<int>(std::lround(std::clamp<double>(length, 1, largest_jpeg_side)));
  };
  return {side(after.width * across), side(after.height * down)};
}

void plan_maps(Family& family, Planning& planning) {
  bring_back_cropped_maps(family);
  MapPlanner planner(family.picture, planning);
  std::vector<Part> kept;
  for (Part& map : family.maps)
    if (planner.plan(map))
      kept.push_back(std::move(map));
  family.maps = std::move(kept);
  planner.give_notices();
}

void note_hidden_copies(const Part& part, std::vector<std::string> names, Planning& planning) {
  names.erase(std::unique(names.begin(), names.end()), names.end());
  if (!names.empty())
    planning.notice(Notice::Code::hidden_copy, part,
                    concat(said_to_be_left_out(names), ", because ", names.size() == 1 ? "it" : "they",
                           " may show the picture as it was before the edit"));
}

} // namespace polyframe
