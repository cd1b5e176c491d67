#include "writers/ssi/ssi_plan.h"

#include "edits/origin.h"
#include "edits/plan.h"
#include "io/text.h"
#include "writers/intake.h"
#include "writers/keeping/carried_frames.h"
#include "writers/keeping/understood.h"
#include "writers/mpo/mp_user_tags.h"
#include "writers/positions/positions.h"
#include "writers/settled_tags.h"

namespace polyframe {
namespace {

void lay_out_views(SsiPlan& plan, const WriteOptions& options) {
  plan.layout = ssi::choose_layout(plan.views, options);
  plan.areas = {Rect::of(plan.views[0].picture.frame.size), Rect::of(plan.views[1].picture.frame.size)};
  const Size first = plan.areas[plan.layout.cross ? 1 : 0].size();
  const Size second = plan.areas[plan.layout.cross ? 0 : 1].size();
  const auto along = plan.layout.stacked ? &Size::height : &Size::width;
  const auto across = plan.layout.stacked ? &Size::width : &Size::height;
  const int surplus = first.*along - second.*along;
  if (first.*across != second.*across || surplus < 0 || surplus > 1)
    throw Error(ErrorKind::unsupported,
                concat("the views must be of equal ",
                       (first.*across != second.*across) != plan.layout.stacked ? "height" : "width", ", not ",
                       plan.areas[0].size(), " and ", plan.areas[1].size()));
  if (std::max(plan.size().width, plan.size().height) > largest_jpeg_side)
    throw Error(ErrorKind::unsupported, concat("JPEG cannot hold ", plan.size(), " pixels"));
}

/// One decode shows that both views are untouched, where tracing each would take two.
void match_whole_image(SsiPlan& plan, Planning& planning) {
  SharedPixels pixels;
  const Part& left = plan.views[0].picture;
  for (const Origin& origin : left.origins) {
    const JpegStream* jpeg = image_of(origin).jpeg.get();
    if (jpeg == nullptr || jpeg->header.size != plan.size())
      continue;
    if (!pixels) {
      for (Family& view : plan.views)
        planning.hold(view.picture, planning.pixels(view.picture));
      pixels = plan.pixels(planning);
    }
    std::optional<Coded> coded = data_of_same_stream(origin, Bands(pixels), planning);
    if (!coded)
      continue;
    for (Family& view : plan.views) {
      const std::optional<Origin>& own = view.picture.as_read.origin;
      view.picture.trace = {Trace::Untouched{}, own && is_same_file(*own, origin) ? *own : origin};
    }
    // DC-006 forbids progressive data.
    if (planning.keeps_coded_data(left) && (planning.options().jps || jpeg->header.process == marker::sof0))
      plan.coded = std::move(coded);
    return;
  }
}

/// JPS has no tag for the screen plane, and its viewers show all pixels. So the views are cut to what both eyes see.
void cut_to_shown_areas(SsiPlan& plan) {
  const auto shown = ssi::shown_areas(plan.views, plan.eyes);
  if (!shown)
    return;
  Rect shared = Rect::of((*shown)[0].size());
  for (std::size_t eye = 0; eye < 2; ++eye)
    shared = shared.intersected(plan.areas[eye].moved(-(*shown)[eye].x, -(*shown)[eye].y));
  const Size smaller = plan.areas[0].intersected(plan.areas[1]).size();
  if (shared.empty() || shared.size() == smaller)
    return;
  plan.areas = {shared.moved((*shown)[0].x, (*shown)[0].y), shared.moved((*shown)[1].x, (*shown)[1].y)};
  plan.coded.reset();
}

} // namespace

Size SsiPlan::size() const {
  return layout.stacked ? Size{areas[0].width, areas[0].height + areas[1].height}
                        : Size{areas[0].width + areas[1].width, areas[0].height};
}

SharedPixels SsiPlan::pixels(Planning& planning) const {
  const int channels = std::max(views[0].picture.frame.pixels.channels, views[1].picture.frame.pixels.channels);
  const auto whole = std::make_shared<PixelBuffer>(size(), PixelFormat{channels, 8});
  Point at;
  for (const std::size_t eye : {layout.cross ? 1U : 0U, layout.cross ? 0U : 1U}) {
    whole->put(planning.pixels(views[eye].picture)->band(areas[eye], at));
    at = layout.stacked ? Point{0, areas[eye].height} : Point{areas[eye].width, 0};
  }
  return whole;
}

SsiPlan plan_ssi(std::vector<Family> views, Planning& planning) {
  const WriteOptions& options = planning.options();
  if (views.size() != 2)
    throw Error(ErrorKind::unsupported, concat("SSI and JPS hold exactly two views, not ", views.size()));
  settle_user_tags(views, Format::ssi, planning);
  mp::refuse_user_tags(views, "SSI and JPS have no MP tags", options.jps ? "" : "BaselineLength");
  SsiPlan plan{std::move(views)};
  for (Family& view : plan.views) {
    keep_picture_alone(view, "SSI and JPS hold", planning);
    if (options.jps)
      ssi::refuse_user_tags(view.picture, "JPS has no Stim tags", {"ImageArrangement"});
  }
  lay_out_views(plan, options);
  match_whole_image(plan, planning);
  note_views(plan.views, planning);
  plan.eyes = plan_edits(plan.views, Kinship::eyes, planning);
  if (plan.eyes.exchanged) {
    plan.coded.reset();
    lay_out_views(plan, options);
  }
  plan.trailer = plan_trailer(plan.views, CarriedEye::leaves, planning);
  Part& left = plan.views[0].picture;
  std::vector<Part> none; // The maps have gone.
  settle_segment_frames(plan.views[0], none, planning);
  if (!left.trace.untouched() || !plan.views[1].picture.trace.untouched()) { // Its metadata serves both.
    drop_positions(left, "two edited views share one picture", planning);
    keep_what_is_understood(left, planning);
  }
  if (options.jps)
    cut_to_shown_areas(plan);
  plan.marks = options.jps ? ssi::plan_jps_segment(left, plan.layout)
                           : ssi::plan_stim_segment(plan.views, plan.layout, plan.eyes);
  if (options.progressive && !options.jps)
    planning.notice(Notice::Code::option_not_obeyed, "SSI forbids progressive JPEG, so the file is baseline");
  return plan;
}

} // namespace polyframe
