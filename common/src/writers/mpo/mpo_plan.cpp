#include "writers/mpo/mpo_plan.h"

#include <cmath>

#include "edits/origin.h"
#include "edits/plan.h"
#include "edits/trace.h"
#include "formats/mpo/maker_parallax.h"
#include "formats/mpo/mp_tags.h"
#include "formats/phone/embedded.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"
#include "writers/intake.h"
#include "writers/keeping/carried_frames.h"
#include "writers/keeping/understood.h"
#include "writers/mpo/mp_attributes.h"
#include "writers/mpo/mp_kind.h"
#include "writers/mpo/mp_user_tags.h"
#include "writers/mpo/previews.h"
#include "writers/mpo/unique_ids.h"
#include "writers/phone/hdr_readers.h"
#include "writers/phone/map_meaning.h"
#include "writers/positions/positions.h"
#include "writers/settled_tags.h"
#include "writers/ssi/ssi_tags.h"

namespace polyframe {
namespace {

void require_few_images(std::span<const Family> families) {
  constexpr std::size_t most = 4000;
  std::size_t count = 0;
  for (const Family& family : families)
    count += 1 + family.maps.size() + std::min<std::size_t>(family.previews.size(), 2);
  if (count > most)
    throw Error(ErrorKind::unsupported, concat("an MP index holds at most ", most, " images, not ", count));
}

/// The tags of tiles and of angles are kept as they are, so they hold only while the frames show the same.
void warn_of_stale_places(const Part& picture, MpType type, Planning& planning) {
  if (mp::type_as_read(picture) != mp::type_code(type) || !planning.follows_edits() || !picture.size_as_read)
    return;
  const std::optional<Origin>& origin = picture.as_read.origin;
  const int now = picture.frame.orientation;
  const int before = origin ? origin->file.frames()[origin->frame].orientation : now;
  std::optional<Affine> geometry =
      picture.trace.likely_geometry(); // Between the upright pictures, which the tags are about.
  if (geometry)
    geometry = Affine::upright(*picture.size_as_read, before)
                   .inverse()
                   .then(*geometry)
                   .then(Affine::upright(picture.frame.size, now));
  if (type == MpType::panorama &&
      !(geometry && !picture.trace.unknown() &&
        is_resize(*geometry, upright_size(*picture.size_as_read, before), upright_size(picture.frame.size, now), 1)))
    planning.notice(Notice::Code::stale_tags, picture,
                    "the panorama's order and overlaps may no longer fit its tiles, which were cropped or turned");
  if (type == MpType::multi_angle && geometry && geometry->determinant() < 0)
    planning.notice(Notice::Code::stale_tags, picture, "the angles no longer fit the pictures, which were mirrored");
}

void keep_screen_plane(MpoPlan& plan, Planning& planning) {
  Part& left = plan.families[0].picture;
  Part& right = plan.families[1].picture;
  if (plan.eyes.had_parallax)
    mp::store_parallax(left.metadata, right.metadata, plan.eyes.parallax, right.frame.size.width);
  if (const auto& crop = plan.eyes.crop) {
    const int shared = std::min(left.frame.size.width, right.frame.size.width) - std::abs((*crop)[0].x - (*crop)[1].x);
    if ((*crop)[0].width < shared || (*crop)[0].height < left.frame.size.height || (*crop)[0].y != (*crop)[1].y)
      planning.notice(Notice::Code::data_left_out,
                      "MPO has no crop area, so only its screen plane is kept; read the SSI with crop=yes to apply it");
  }
}

/// A Cardboard or VR180 file stays one while its XMP still says so, unless a type is asked for.
bool is_pair_in_xmp(const MpoPlan& plan, const WriteOptions& options) {
  const auto is_embedded = [](const Family& family) { return phone::Embedding::of(family.picture.frame).has_value(); };
  const auto is_alone = [](const Family& family) { return family.maps.empty() && family.previews.empty(); };
  return plan.families.size() == 2 && !options.type && std::ranges::any_of(plan.families, is_embedded) &&
         std::ranges::all_of(plan.families, is_alone) &&
         XmpPackets(plan.families[0].picture.metadata).has({phone::g_pano});
}

/// Readers look for such images only with the one picture of a file. Elsewhere they become images of the index.
void separate_embedded(MpoPlan& plan, Planning& planning) {
  if (is_pair_in_xmp(plan, planning.options())) {
    Part& right = plan.embedded.emplace_back(std::move(plan.families[1].picture));
    right.frame.properties = {{Format::mpo, "Storage", "xmp"},
                              {Format::mpo, "ItemSemantic", std::string(semantic_name(phone::Semantic::right_eye))}};
    plan.families.pop_back();
    return;
  }
  for (Family& family : plan.families) {
    std::vector<Part> indexed;
    for (Part& map : family.maps) {
      const bool stays_embedded =
          plan.families.size() == 1 && map.frame.role != Role::gain_map && phone::Embedding::of(map.frame);
      if (!stays_embedded) {
        map.verbatim = nullptr;
        restore_meaning(map, family.picture, planning);
      }
      (stays_embedded ? plan.embedded : indexed).push_back(std::move(map));
    }
    family.maps = std::move(indexed);
  }
}

} // namespace

MpoPlan plan_mpo(std::vector<Family> families, Planning& planning) {
  const WriteOptions& options = planning.options();
  settle_user_tags(families, Format::mpo, planning);
  MpType type = mp::choose_type(families, options);
  if (type == MpType::baseline)
    mp::fold_into_baseline(families);
  require_few_images(families);

  // A.2.1.1 wants a preview beside a large picture. A baseline file that was read without one stays so.
  const bool needs_preview = type == MpType::baseline && mp::type_as_read(families[0].picture) != mp::baseline &&
                             (options.type || families[0].maps.empty());
  const bool related = families.size() > 1 && type != MpType::undefined;
  for (const Family& family : families)
    ssi::refuse_user_tags(family.picture, "MPO has no Stim tags", {"CameraArrangementInterval", "RepresentativeImage"});
  const Kinship kinship = !related ? Kinship::none : type == MpType::disparity ? Kinship::eyes : Kinship::placed;
  if (kinship == Kinship::eyes)
    note_views(families, planning);

  MpoPlan plan{std::move(families)};
  plan.eyes = plan_edits(plan.families, kinship, planning);
  // One view's metadata may repeat another view, as Leia's does.
  std::vector<Origin> edited;
  const auto is_of_edited_file = [&](const Part& picture) {
    const std::optional<Origin>& own = picture.as_read.origin;
    return own && std::ranges::any_of(edited, [&](const Origin& other) { return is_same_file(*own, other); });
  };
  for (const Family& family : plan.families)
    if (const auto& origin = family.picture.as_read.origin;
        origin && !family.picture.trace.untouched() && !is_of_edited_file(family.picture))
      edited.push_back(*origin);
  for (Family& family : plan.families) {
    if (related)
      warn_of_stale_places(family.picture, type, planning);
    follow_positions(family.picture, planning);
    settle_segment_frames(family, plan.in_segments, planning);
    if (!family.picture.trace.untouched() || is_of_edited_file(family.picture)) {
      keep_what_is_understood(family.picture, planning);
      for (Part& map : family.maps)
        keep_what_is_understood(map, planning);
    }
    plan_previews(family, needs_preview, planning);
  }
  if (plan.families.size() == 2)
    keep_screen_plane(plan, planning);
  plan.trailer = plan_trailer(plan.families, CarriedEye::may_stay, planning);
  if (std::ranges::any_of(plan.trailer.frames, [](const Part& part) { return part.frame.role == Role::picture; }))
    type = mp::choose_type(plan.families, options);
  separate_embedded(plan, planning);

  for (Family& family : plan.families)
    suit_hdr_readers(family, plan.families.size() > 1 || type == MpType::baseline, planning);
  Family& first = plan.families[0];
  if (plan.families.size() == 1)
    mp::note_viewpoint(first.picture);
  if (plan.families.size() == 1 && first.maps.empty() && first.previews.empty() && !options.type) {
    mp::refuse_user_tags(plan.families, "one picture is written as a plain JPEG, unless the option type is set");
    return plan;
  }
  plan.type = type;
  plan.representative = mp::representative_as_read(plan.families)
                            .value_or(type == MpType::disparity ? (plan.families.size() - 1) / 2 : 0);
  plan.attributes = mp::plan_attributes(plan.families, type, planning);
  plan.unique_ids = mp::plan_unique_ids(plan.families);
  return plan;
}

} // namespace polyframe
