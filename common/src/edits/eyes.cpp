#include "edits/eyes.h"

#include <cmath>
#include <utility>

#include "edits/eye_tones.h"
#include "edits/stored_data.h"
#include "edits/trace.h"
#include "formats/mpo/maker_parallax.h"
#include "io/text.h"

namespace polyframe {
namespace {

enum class Turn { none, mirrored, quarter };

Turn turn_of(const Affine& geometry) {
  return std::abs(geometry.xy) > std::abs(geometry.xx) ? Turn::quarter : geometry.xx < 0 ? Turn::mirrored : Turn::none;
}

Size size_before(const Part& view) {
  return view.size_as_read.value_or(view.frame.size);
}

/// The views from left to right as they were read; empty unless they were views of one file.
std::vector<const Part*> order_as_read(std::span<const Family> views) {
  const Origin* first = views[0].picture.as_read();
  const auto by_number = [](const Part* view) {
    return view->number(Format::mpo, "BaseViewpointNum") ? view->number(Format::mpo, "MPIndividualNum") : std::nullopt;
  };
  const auto by_frame = [&](const Part* view) {
    const Origin* origin = view->as_read();
    return first != nullptr && origin != nullptr && is_same_file(origin->file, first->file)
               ? std::optional<double>(origin->frame)
               : std::nullopt;
  };
  std::vector<const Part*> order;
  for (const Family& view : views)
    order.push_back(&view.picture);
  const auto sorts = [&](const auto& place) {
    std::ranges::stable_sort(order, {}, place);
    return place(order[0]) && std::ranges::adjacent_find(order, {}, place) == order.end();
  };
  return sorts(by_number) || sorts(by_frame) ? order : std::vector<const Part*>();
}

/// The edit as a viewer sees it, who turns all views by the first one's orientation.
class ShownGeometry {
public:
  ShownGeometry(const Part& first_as_read, const Part& first_now) : after_(first_now.frame.orientation) {
    const Origin* origin = first_as_read.as_read();
    before_ = origin != nullptr ? origin->file.frames()[origin->frame].orientation : after_;
    // A user who drops the orientation and leaves the pixels has declined the turn, and has not made one.
    if (after_ == 1 && turn_of(first_as_read.trace.geometry.value_or(Affine{})) == Turn::none)
      before_ = 1;
  }

  [[nodiscard]] Affine of(const Part& view) const {
    return Affine::upright(size_before(view), before_)
        .inverse()
        .then(view.trace.geometry.value_or(Affine{}))
        .then(Affine::upright(view.frame.size, after_));
  }
  [[nodiscard]] Size before(const Part& view) const { return upright_size(size_before(view), before_); }

private:
  int before_ = 1;
  int after_;
};

enum class Relation { alike, moved, unlike };

Relation relation_of(const Part& a, const Part& b, const ShownGeometry& shown) {
  const Affine first = shown.of(a);
  const Affine second = shown.of(b);
  const Size size = shown.before(a);
  // The halves of an odd SSI differ by a column. Measuring is good to a fraction of the larger pixel.
  const int odd =
      std::abs(size_before(a).width - size_before(b).width) + std::abs(size_before(a).height - size_before(b).height);
  const double tolerance = (0.6 + odd) * std::max(1.0, std::sqrt(std::abs(first.determinant())));
  const double spread =
      std::hypot(first.xx - second.xx, first.xy - second.xy, std::hypot(first.yx - second.yx, first.yy - second.yy));
  const int misfit =
      std::abs(a.frame.size.width - b.frame.size.width) + std::abs(a.frame.size.height - b.frame.size.height);
  const double reach =
      std::hypot(a.frame.size.width, a.frame.size.height) / std::sqrt(std::abs(first.determinant())) / 2;
  if (spread * reach > 3 * tolerance || misfit > 2 * tolerance)
    return Relation::unlike;
  const Position centre{size.width / 2.0, size.height / 2.0};
  return std::abs(first(centre).x - second(centre).x) > tolerance ? Relation::moved : Relation::alike;
}

/// The part of a view that was meant to be shown, as read.
struct Window {
  Position corner;
  Size size;
};

std::optional<Window> ssi_window(const Part& view) {
  const auto number = [&](std::string_view name) {
    return std::clamp<double>(view.number(Format::ssi, name).value_or(0), -(1 << 20), 1 << 20);
  };
  if (!view.property(Format::ssi, "StimVersion") && !view.property(Format::ssi, "ViewType"))
    return std::nullopt;
  const Window window{{number("CropOffsetX"), number("CropOffsetY")},
                      {static_cast<int>(number("CropSizeX")), static_cast<int>(number("CropSizeY"))}};
  return window.size.width > 0 && window.size.height > 0 ? std::optional(window) : std::nullopt;
}

double parallax_as_read(const Part& left, const Part& right) {
  const auto left_window = ssi_window(left);
  const auto right_window = ssi_window(right);
  if (left_window && right_window)
    return left_window->corner.x - right_window->corner.x;
  const int width = size_before(right).width;
  std::optional<double> stored = mp::stored_parallax(right.metadata, width);
  if (const auto& origin = right.trace.origin; !stored && origin) // It went with the user's metadata.
    stored = unless_unreadable([&] { return mp::stored_parallax(origin->file.metadata(origin->frame), width); });
  return std::abs(stored.value_or(0)) <= width / 2.0 ? stored.value_or(0) : 0; // Views ignore more than that too.
}

/// The crop areas follow the edit, and shrink to stay within both views. Untouched ones stay whatever they are.
std::optional<std::array<Rect, 2>> follow_crop(const Part& left, const Part& right, double parallax) {
  std::array<Rect, 2> areas;
  bool untouched = true;
  for (std::size_t eye = 0; const Part* view : {&left, &right}) {
    const auto window = ssi_window(*view);
    if (!window)
      return std::nullopt;
    const Affine geometry = view->trace.geometry.value_or(Affine{});
    const Position centre =
        geometry({window->corner.x + window->size.width / 2.0, window->corner.y + window->size.height / 2.0});
    const bool turned = turn_of(geometry) == Turn::quarter;
    const double across = window->size.width * std::hypot(geometry.xx, geometry.yx);
    const double down = window->size.height * std::hypot(geometry.xy, geometry.yy);
    const auto whole = [](double value) {
      return static_cast<int>(std::lround(std::clamp<double>(value, -(1 << 24), 1 << 24)));
    };
    const Size size{whole(turned ? down : across), whole(turned ? across : down)};
    areas.at(eye++) = Rect::of(size, {whole(centre.x - size.width / 2.0), whole(centre.y - size.height / 2.0)});
    untouched = untouched && geometry == Affine{} && view->frame.size == size_before(*view);
  }
  areas[1].x = areas[0].x - static_cast<int>(std::lround(parallax));
  if (untouched)
    return areas;
  const Rect shared = Rect::of(areas[0].size())
                          .intersected(Rect::of(left.frame.size, {-areas[0].x, -areas[0].y}))
                          .intersected(Rect::of(right.frame.size, {-areas[1].x, -areas[1].y}));
  if (shared.empty())
    return std::nullopt;
  return std::array{shared.moved(areas[0].x, areas[0].y), shared.moved(areas[1].x, areas[1].y)};
}

/// `before` is the pair from left to right as read, and `now` as it is written.
void follow_plane(EyePlan& plan, std::array<const Part*, 2> before, std::array<const Part*, 2> now, bool keeps_plane,
                  Planning& planning) {
  const double stored = parallax_as_read(*before[0], *before[1]);
  const bool derived = now[0]->is_derived() || now[1]->is_derived();
  plan.had_parallax = stored != 0;
  if (!now[0]->trace.geometry || !now[1]->trace.geometry) {
    if (stored != 0 && !derived)
      planning.warn(
          "the stored parallax is set to 0, because it could not be found out how the eyes were cropped or turned");
    return;
  }
  // Follows a point of the scene that had this disparity.
  const Position centre{size_before(*before[0]).width / 2.0, size_before(*before[0]).height / 2.0};
  const auto disparity = [&](double as_read) {
    const auto x_in = [&](const Part* view) {
      return view->trace.geometry
          .value_or(Affine{})({centre.x + (view == before[0] ? as_read : -as_read) / 2, centre.y})
          .x;
    };
    return x_in(now[0]) - x_in(now[1]);
  };
  plan.disparities = {disparity(1) - disparity(0), disparity(0)};
  if (derived) { // The plane is in the pixels.
    const double applied =
        (ssi_window(*now[0]) ? stored : 0) + parse_decimal(now[0]->frame.property("Parallax").value_or("")).value_or(0);
    plan.disparities->shift = -applied * plan.disparities->scale;
    return;
  }
  // Eyes that were edited alike have no shift but the error of measuring.
  plan.parallax = keeps_plane ? stored * plan.disparities->scale : 0;
  const bool resized = now[0]->frame.size != size_before(*now[0]);
  if (resized && std::abs(plan.parallax) > now[0]->frame.size.width / 2.0) {
    planning.warn(concat("the stored parallax is set to 0, because ", std::lround(plan.parallax),
                         " pixels are more than half of the new width"));
    plan.parallax = 0;
  }
  plan.crop = follow_crop(*now[0], *now[1], plan.parallax);
}

} // namespace

EyePlan plan_eyes(std::span<Family> views, Planning& planning) {
  EyePlan plan;
  std::vector<const Part*> before = order_as_read(views);
  const auto is_traced = [](const Family& view) { return view.picture.trace.geometry.has_value(); };
  bool keeps_plane = true;
  if (!before.empty() && planning.follows_edits() && std::ranges::all_of(views, is_traced)) {
    const ShownGeometry shown(*before[0], views[0].picture);
    const Turn turn = turn_of(shown.of(*before[0]));
    Relation relation = Relation::alike;
    for (const Part* view : std::span(before).subspan(1)) {
      // Aligned eyes differ from the stored ones on purpose.
      const Relation own = turn_of(shown.of(*view)) != turn ? Relation::unlike
                           : view->is_derived()             ? Relation::alike
                                                            : relation_of(*before[0], *view, shown);
      relation = own == Relation::alike || relation == Relation::unlike ? relation : own;
    }
    if (relation == Relation::unlike)
      planning.warn("the result is no longer a stereo pair: the eyes were not cropped, scaled or turned alike");
    else if (turn == Turn::quarter)
      planning.warn("the result is no longer a stereo pair: after a quarter turn, one eye is above the other");
    keeps_plane = relation == Relation::alike && turn != Turn::quarter;
    const auto address = [](const Family& view) { return &view.picture; };
    plan.exchanged =
        turn == Turn::mirrored && relation != Relation::unlike && std::ranges::equal(before, views, {}, {}, address);
    if (views.size() == 2 && planning.options().edited_one_by_one)
      warn_of_unequal_tones(*before[0], *before[1], planning);
  }
  if (views.size() == 2) {
    const std::array given{&std::as_const(views[0].picture), &std::as_const(views[1].picture)};
    follow_plane(plan, before.empty() ? given : std::array{before[0], before[1]},
                 plan.exchanged ? std::array{given[1], given[0]} : given, keeps_plane, planning);
  }
  if (plan.exchanged)
    std::ranges::reverse(views);
  return plan;
}

} // namespace polyframe
