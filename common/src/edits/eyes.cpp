#include "edits/eyes.h"

#include <cmath>
#include <utility>

#include "edits/eye_tones.h"
#include "edits/origin.h"
#include "io/text.h"
#include "matching/thresholds.h"

namespace polyframe {
namespace {

enum class Turn { none, mirrored, quarter };

Turn turn_of(const Affine& geometry) {
  return std::abs(geometry.xy) > std::abs(geometry.xx) ? Turn::quarter : geometry.xx < 0 ? Turn::mirrored : Turn::none;
}

/// The views from left to right as they were read; empty unless they were views of one file.
std::vector<const Part*> order_as_read(std::span<const Family> views) {
  const std::optional<Origin>& first = views[0].picture.as_read.origin;
  const auto by_number = [](const Part* view) {
    return view->frame.view ? std::optional(view->frame.view->own) : std::nullopt;
  };
  const auto by_frame = [&](const Part* view) {
    const std::optional<Origin>& origin = view->as_read.origin;
    return first && origin && is_same_file(*origin, *first) ? std::optional(origin->frame) : std::nullopt;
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
    const std::optional<Origin>& origin = first_as_read.as_read.origin;
    before_ = origin ? origin->file.frames()[origin->frame].orientation : after_;
    // A user who drops the orientation and leaves the pixels has declined the turn, and has not made one.
    if (after_ == 1 && turn_of(first_as_read.trace.likely_geometry().value_or(Affine{})) == Turn::none)
      before_ = 1;
  }

  [[nodiscard]] Affine of(const Part& view) const {
    return Affine::upright(view.size_before(), before_)
        .inverse()
        .then(view.trace.likely_geometry().value_or(Affine{}))
        .then(Affine::upright(view.frame.size, after_));
  }
  [[nodiscard]] Size before(const Part& view) const { return upright_size(view.size_before(), before_); }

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
  const int odd = std::abs(a.size_before().width - b.size_before().width) +
                  std::abs(a.size_before().height - b.size_before().height);
  const double tolerance = (thresholds.same_place + odd) * std::max(1.0, std::sqrt(std::abs(first.determinant())));
  const double spread =
      std::hypot(first.xx - second.xx, first.xy - second.xy, std::hypot(first.yx - second.yx, first.yy - second.yy));
  const int misfit =
      std::abs(a.frame.size.width - b.frame.size.width) + std::abs(a.frame.size.height - b.frame.size.height);
  const double reach =
      std::hypot(a.frame.size.width, a.frame.size.height) / std::sqrt(std::abs(first.determinant())) / 2;
  if (spread * reach > thresholds.same_edit * tolerance || misfit > thresholds.same_size * tolerance)
    return Relation::unlike;
  const Position centre{size.width / 2.0, size.height / 2.0};
  return std::abs(first(centre).x - second(centre).x) > tolerance ? Relation::moved : Relation::alike;
}

/// So the plane was set on purpose. An edit of all frames at once, such as a trim, can also move the eyes by chance.
bool are_cut_only_to_move(const Part& a, const Part& b) {
  const auto keeps = [](const Part& view, double side) {
    const Size before = view.size_before();
    const double x = view.trace.geometry().value_or(Affine{})({side * before.width, before.height / 2.0}).x;
    return x >= -1 && x <= view.frame.size.width + 1;
  };
  return (keeps(a, 0) && keeps(b, 1)) || (keeps(a, 1) && keeps(b, 0));
}

double parallax_as_read(const Part& left, const Part& right) {
  if (left.as_read.window && right.as_read.window)
    return left.as_read.window->corner.x - right.as_read.window->corner.x;
  const double stored = right.as_read.stored_parallax;
  return std::abs(stored) <= right.size_before().width / 2.0 ? stored : 0; // Views ignore more than that too.
}

/// The crop areas follow the edit, and shrink to stay within both views. Untouched ones stay whatever they are.
std::optional<std::array<Rect, 2>> follow_crop(const Part& left, const Part& right, double parallax) {
  std::array<Rect, 2> areas;
  bool untouched = true;
  for (std::size_t eye = 0; const Part* view : {&left, &right}) {
    const std::optional<Window>& window = view->as_read.window;
    if (!window)
      return std::nullopt;
    const Affine geometry = view->trace.geometry().value_or(Affine{});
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
    untouched = untouched && geometry == Affine{} && view->frame.size == view->size_before();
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
  const bool derived = now[0]->as_read.is_derived || now[1]->as_read.is_derived;
  plan.had_parallax = stored != 0;
  for (const Part* view : now)
    if (const Trace::Unknown* unknown = view->trace.unknown()) {
      if ((stored != 0 || view->as_read.window) && !derived)
        planning.notice(Notice::Code::parallax_lost, *view,
                        concat("the stored parallax is set to 0",
                               plan.exchanged ? " and the eyes, which look mirrored, are exchanged" : "", ", because ",
                               unknown->why));
      return;
    }
  // Follows a point of the scene that had this disparity.
  const Position centre{before[0]->size_before().width / 2.0, before[0]->size_before().height / 2.0};
  const auto disparity = [&](double as_read) {
    const auto x_in = [&](const Part* view) {
      return view->trace.geometry()
          .value_or(Affine{})({centre.x + (view == before[0] ? as_read : -as_read) / 2, centre.y})
          .x;
    };
    return x_in(now[0]) - x_in(now[1]);
  };
  plan.disparities = {disparity(1) - disparity(0), disparity(0)};
  if (derived) { // The plane is in the pixels.
    const double applied = (now[0]->as_read.window ? stored : 0) + now[0]->as_read.applied_parallax;
    plan.disparities->shift = -applied * plan.disparities->scale;
    return;
  }
  // Eyes that were edited alike have no shift but the error of measuring.
  plan.parallax = keeps_plane ? stored * plan.disparities->scale : 0;
  const bool resized = now[0]->frame.size != now[0]->size_before();
  if (resized && std::abs(plan.parallax) > now[0]->frame.size.width / 2.0) {
    planning.notice(Notice::Code::parallax_lost,
                    concat("the stored parallax is set to 0, because ", std::lround(plan.parallax),
                           " pixels are more than half of the new width"));
    plan.parallax = 0;
  }
  plan.crop = follow_crop(*now[0], *now[1], plan.parallax);
}

/// How the other views were edited, against the first. Of a view that is not traced, only its turn can be told.
Relation relation_among(std::span<const Part* const> views, const ShownGeometry& shown) {
  Relation relation = Relation::alike;
  for (const Part* view : views.subspan(1)) {
    if (turn_of(shown.of(*view)) != turn_of(shown.of(*views[0])))
      return Relation::unlike;
    // Aligned eyes differ from the stored ones on purpose.
    if (!view->as_read.is_derived && !view->is_mended && !views[0]->is_mended && !view->trace.unknown() &&
        !views[0]->trace.unknown())
      relation = std::max(relation, relation_of(*views[0], *view, shown));
  }
  return relation;
}

/// `before` are the views from left to right as read. Returns whether their screen plane still has a meaning.
bool follow_order(EyePlan& plan, std::span<const Part* const> before, std::span<const Family> views,
                  Planning& planning) {
  const ShownGeometry shown(*before[0], views[0].picture);
  const Turn turn = turn_of(shown.of(*before[0]));
  const Relation relation = relation_among(before, shown);
  if (relation == Relation::unlike || turn == Turn::quarter)
    planning.notice(Notice::Code::not_a_pair,
                    concat("the result is no longer a stereo pair: ",
                           relation == Relation::unlike ? "the eyes were not cropped, scaled or turned alike"
                                                        : "after a quarter turn, one eye is above the other"));
  const auto address = [](const Family& view) { return &view.picture; };
  plan.exchanged =
      turn == Turn::mirrored && relation != Relation::unlike && std::ranges::equal(before, views, {}, {}, address);
  if (views.size() == 2 && planning.options().edited_one_by_one)
    warn_of_unequal_tones(*before[0], *before[1], planning);
  else if (views.size() == 2 && relation == Relation::moved && parallax_as_read(*before[0], *before[1]) != 0 &&
           !are_cut_only_to_move(*before[0], *before[1]))
    planning.notice(Notice::Code::parallax_lost,
                    "the stored parallax is set to 0, because the eyes were cut at different places");
  return relation == Relation::alike && turn != Turn::quarter;
}

/// Views that look as they did, and have no screen plane to lose, need no word.
void note_unproven_order(std::span<const Part* const> views, const EyePlan& plan, bool is_told, Planning& planning) {
  const auto unknown = std::ranges::find_if(views, [](const Part* view) { return view->trace.unknown(); });
  const bool is_said = std::ranges::count(planning.notices(), Notice::Code::parallax_lost, &Notice::code) > 0;
  if (unknown != views.end() && !is_said && (plan.exchanged || !is_told))
    planning.notice(Notice::Code::eyes_unverified, **unknown,
                    concat(is_told ? "the eyes look mirrored and are exchanged, but that is not proven: "
                                   : "the eyes are not exchanged even if they were mirrored, because ",
                           (*unknown)->trace.unknown()->why));
}

} // namespace

EyePlan plan_eyes(std::span<Family> views, Planning& planning) {
  EyePlan plan;
  const std::vector<const Part*> before = order_as_read(views);
  const bool follows = !before.empty() && planning.follows_edits();
  const bool is_told =
      std::ranges::all_of(before, [](const Part* view) { return view->trace.likely_geometry().has_value(); });
  const bool keeps_plane = !follows || !is_told || follow_order(plan, before, views, planning);
  if (views.size() == 2) {
    const std::array given{&std::as_const(views[0].picture), &std::as_const(views[1].picture)};
    follow_plane(plan, before.empty() ? given : std::array{before[0], before[1]},
                 plan.exchanged ? std::array{given[1], given[0]} : given, keeps_plane, planning);
  }
  if (follows)
    note_unproven_order(before, plan, is_told, planning);
  if (plan.exchanged)
    std::ranges::reverse(views);
  return plan;
}

} // namespace polyframe
