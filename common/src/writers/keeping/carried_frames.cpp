#include "writers/keeping/carried_frames.h"

#include "edits/origin.h"
#include "io/text.h"

namespace polyframe {
namespace {

using carried::Carrier;

void take_carried_maps(Carrier carrier, Family& family, std::vector<Part>& into) {
  std::vector<Part> others;
  for (Part& map : family.maps)
    (is_carried_by(carrier, map) ? into : others).push_back(std::move(map));
  family.maps = std::move(others);
}

} // namespace

bool is_carried_by(Carrier carrier, const Part& part) {
  return carried::carrier_of(part.frame) == carrier;
}

bool host_knows_carried_frames(const Part& picture) {
  return picture.frame.property("EmbeddedImages") && !picture.frame.property("FramesShown");
}

bool carried_frames_stay(Carrier carrier, const Part& picture, std::span<const Family> families) {
  const std::optional<Origin>& origin = picture.trace.origin;
  if (!picture.trace.untouched() || !origin || picture.stripped)
    return false;
  std::vector<std::size_t> given, stored;
  const auto is_as_stored = [&](const Part& part) {
    if (!is_carried_by(carrier, part))
      return true;
    const std::optional<Origin>& own = part.trace.origin;
    given.push_back(own ? own->frame : 0);
    return part.trace.untouched() && own && is_same_file(*own, *origin);
  };
  for (const Family& family : families)
    if (!is_as_stored(family.picture))
      return false;
  if (!std::ranges::is_sorted(given))
    return false;
  for (const Family& family : families)
    if (!std::ranges::all_of(family.maps, is_as_stored))
      return false;
  for (std::size_t i = 0; i < origin->file.frames().size(); ++i)
    if (carried::carrier_of(origin->file.frames()[i]) == carrier)
      stored.push_back(i);
  std::ranges::sort(given);
  return given == stored || (given.empty() && !host_knows_carried_frames(picture));
}

void take_carried_frames(Carrier carrier, std::vector<Family>& families, std::vector<Part>& into) {
  std::vector<Family> others;
  for (Family& family : families) {
    take_carried_maps(carrier, family, into);
    if (is_carried_by(carrier, family.picture))
      into.push_back(std::move(family.picture));
    else
      others.push_back(std::move(family));
  }
  families = std::move(others);
}

void settle_segment_frames(Family& family, std::vector<Part>& carried, Planning& planning) {
  Part& picture = family.picture;
  std::vector<SegmentMark> marks;
  if (const std::optional<Origin>& origin = picture.as_read.origin; origin && picture.frame.role == Role::picture)
    for (std::size_t i = 0; i < origin->file.frames().size(); ++i)
      if (const auto mark = image_of({origin->file, i}).segments;
          mark && origin->file.frames()[i].parent == origin->frame)
        marks.push_back(*mark);
  const auto is_present = [&](const SegmentMark& mark) {
    return !find_segments(picture.metadata.segments, mark).empty();
  };
  const bool has_segments = !marks.empty() && std::ranges::all_of(marks, is_present);
  if (has_segments && carried_frames_stay(Carrier::segments, picture, {&family, 1}))
    return take_carried_maps(Carrier::segments, family, carried);

  const bool has_thermal =
      std::erase_if(family.maps, [](const Part& map) { return map.frame.role == Role::thermal; }) > 0;
  if (has_thermal || (has_segments && picture.trace.untouched() && !picture.stripped))
    planning.notice(
        Notice::Code::frame_left_out, picture,
        "the thermal data is left out: it can only be copied, with all frames and segments that it came with");
  if (host_knows_carried_frames(picture)) // Otherwise nothing has told of their loss yet.
    for (const SegmentMark& mark : marks)
      remove_segments(picture.metadata.segments, mark);
}

} // namespace polyframe
