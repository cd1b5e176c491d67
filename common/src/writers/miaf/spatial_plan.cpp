#include "writers/miaf/spatial_plan.h"

#include <cmath>
#include <numbers>

#include "containers/exif.h"
#include "edits/plan.h"
#include "formats/mpo/maker_parallax.h"
#include "io/text.h"
#include "writers/intake.h"
#include "writers/keeping/carried_frames.h"
#include "writers/keeping/understood.h"
#include "writers/phone/phone_marks.h"
#include "writers/positions/positions.h"
#include "writers/settled_tags.h"
#include "writers/user_tags.h"

namespace polyframe {
namespace {

constexpr double usual_baseline = 0.065, usual_field_of_view = 60;
constexpr double half_degree = std::numbers::pi / 360;

void require_pair(std::span<const Family> views) {
  const auto refuse = [](const std::string& why) {
    throw Error(ErrorKind::unsupported, concat("MIAF writes only a stereo pair, as a spatial photo, ", why,
                                               "; for other pictures use this program's own HEIC writer"));
  };
  if (views.size() != 2)
    refuse(concat("and not ", views.size(), views.size() == 1 ? " picture" : " pictures"));
  const Frame &left = views[0].picture.frame, &right = views[1].picture.frame;
  if (left.size != right.size || left.orientation != right.orientation)
    refuse(concat("and its views must be alike in size and orientation, not ", left.size, " and ", right.size));
  if (left.role != Role::picture || left.property("MPType") == "panorama")
    refuse("and these frames are no views");
}

/// In metres.
std::optional<double> baseline_of(const Part& left, const Part& right) {
  for (const Part* view : {&right, &left})
    if (const std::optional<Property> set = user_tag(*view, Format::mpo, "BaselineLength");
        set && set->value != "unknown" && !(parse_decimal(set->value) >= 0 && parse_decimal(set->value) <= 2000))
      refuse_tag(*set, "it must be from 0 to 2000 metres");
  const auto stated = [](const Part& view) { return std::abs(view.number(Format::mpo, "BaselineLength").value_or(0)); };
  // Of more than two views, each states its distance from the base one. A pair's both state the same.
  const auto side = [&](const Part& view) {
    const std::optional<ViewNumber>& number = view.frame.view;
    return !number || number->own == number->base ? 0 : number->own < number->base ? -stated(view) : stated(view);
  };
  const std::optional<double> from = left.as_read.viewpoint, to = right.as_read.viewpoint;
  for (const double metres :
       {std::abs(side(right) - side(left)), stated(right), stated(left), from && to ? std::abs(*to - *from) : 0,
        left.number(Format::ssi, "CameraArrangementInterval").value_or(0) / 1000})
    if (metres > 0 && metres <= 2000)
      return metres;
  return std::nullopt;
}

/// In pixels of the view as it was read.
std::optional<double> focal_length_of(const Part& view) {
  const Size size = view.size_before();
  const std::optional<Origin>& origin = view.as_read.origin;
  if (const auto degrees = view.number(Format::miaf, "FieldOfView"); degrees > 0 && degrees < 180)
    return size.width / 2.0 / std::tan(degrees.value_or(0) * half_degree);
  // Stripping removes the tags, but does not change the lens.
  const Bytes exif =
      view.metadata.exif.empty() && origin ? origin->file.metadata(origin->frame).exif : view.metadata.exif;
  constexpr double film_diagonal = 43.27;
  if (const double equivalent = exif_number(exif, exif_tag::focal_length_35mm).value_or(0); equivalent > 0)
    return equivalent / film_diagonal * std::hypot(size.width, size.height);
  const double unit_mm = exif_number(exif, exif_tag::focal_plane_unit) == 3 ? 10 : 25.4;
  const double pixels = exif_number(exif, exif_tag::focal_length).value_or(0) *
                        exif_number(exif, exif_tag::focal_plane_x).value_or(0) / unit_mm;
  return pixels > 0 ? std::optional(pixels) : std::nullopt;
}

std::optional<double> field_of_view_of(const Part& view) {
  const std::optional<double> focal_length = focal_length_of(view);
  const std::optional<Affine> geometry = view.trace.geometry();
  if (!focal_length || !geometry)
    return std::nullopt;
  const double scaled = *focal_length * std::sqrt(std::abs(geometry->determinant()));
  const double degrees = std::atan(view.frame.size.width / 2.0 / scaled) / half_degree;
  return degrees >= 1 && degrees <= 170 ? std::optional(std::round(degrees * 1e6) / 1e6) : std::nullopt;
}

void place_cameras(SpatialPlan& plan, Planning& planning) {
  const Part &left = plan.views[0].picture, &right = plan.views[1].picture;
  const std::optional<double> baseline = baseline_of(left, right);
  if (!baseline)
    planning.notice(
        Notice::Code::value_assumed,
        "the distance between the lenses is not known, so 65 mm is written; mpo:BaselineLength sets it, in metres");
  std::optional<double> degrees = planning.options().field_of_view;
  for (const Part* view : {&left, &right})
    if (!degrees)
      planning.from_origin(*view, "the lens is not known", [&] { degrees = field_of_view_of(*view); });
  if (!degrees)
    planning.notice(Notice::Code::value_assumed,
                    "the field of view is not known, so 60 degrees is written; the option field-of-view sets it");
  const Frame& frame = left.frame;
  const double adjustment =
      std::clamp(plan.eyes.parallax * Affine::upright(frame.size, frame.orientation).xx / frame.size.width, -1.0, 1.0);
  plan.cameras[0] = plan.cameras[1] = {degrees.value_or(usual_field_of_view), 0, adjustment};
  plan.cameras[1].position = baseline.value_or(usual_baseline);
}

/// HEIF has a place for Exif, one XMP packet and the profile.
void keep_what_fits(Part& view, Planning& planning) {
  Metadata& metadata = view.metadata;
  describe_contents(metadata, view, {.trailer = Trailer{}}, planning);
  if (!metadata.iptc.empty() || !metadata.comment.empty() || XmpPackets(metadata).has_extension_parts())
    planning.notice(Notice::Code::data_left_out, view,
                    "a spatial photo has no place for IPTC data, a comment or extended XMP");
  replace_exif_thumbnail(metadata.exif, {});
  fit_exif(metadata.exif, view.frame);
}

} // namespace

SpatialPlan plan_spatial(std::vector<Family> views, Planning& planning) {
  require_pair(views);
  settle_user_tags(views, Format::mpo, planning);
  SpatialPlan plan{std::move(views)};
  for (Family& view : plan.views)
    keep_picture_alone(view, "a spatial photo holds", planning);
  note_views(plan.views, planning);
  plan.eyes = plan_edits(plan.views, Kinship::eyes, planning);
  if (const Trailer trailer = plan_trailer(plan.views, CarriedEye::leaves, planning); !trailer.bytes.empty())
    planning.notice(Notice::Code::data_left_out, "a spatial photo has no place for the data behind the pictures");
  place_cameras(plan, planning);

  Part &left = plan.views[0].picture, &right = plan.views[1].picture;
  if (plan.eyes.had_parallax)
    mp::store_parallax(left.metadata, right.metadata, plan.eyes.parallax, right.frame.size.width);
  for (Family& view : plan.views) {
    std::vector<Part> none;
    settle_segment_frames(view, none, planning);
    follow_positions(view.picture, planning);
    if (!left.trace.untouched() || !right.trace.untouched())
      keep_what_is_understood(view.picture, planning);
    keep_what_fits(view.picture, planning);
    view.picture.coded.reset();
  }
  const WriteOptions& options = planning.options();
  if (options.progressive || options.sampling.value_or(Sampling::s420) != Sampling::s420)
    planning.notice(Notice::Code::option_not_obeyed, "a spatial photo is always 4:2:0, and not progressive");
  return plan;
}

} // namespace polyframe
