#include "writers/intake.h"

#include "edits/origin.h"
#include "formats/carried/carried.h"
#include "formats/file_state.h"
#include "formats/mpo/maker_parallax.h"
#include "formats/phone/depth_map.h"
#include "formats/phone/embedded.h"
#include "formats/phone/gain_map.h"
#include "io/text.h"
#include "writers/keeping/repeats.h"
#include "writers/mpo/viewpoints.h"
#include "writers/positions/positions.h"

namespace polyframe {
namespace {

std::string name_for_messages(const Frame& frame) {
  switch (frame.role) {
  case Role::gain_map:
    return "the gain map";
  case Role::depth:
    return "the depth map";
  case Role::thermal:
    return "the thermal data";
  case Role::auxiliary:
    if (const auto carrier = carried::carrier_of(frame))
      return carrier == carried::Carrier::trailer ? "an image behind the picture" : "the visible photo";
    return concat("the ", lower_case(frame.property("ItemSemantic").value_or("auxiliary")), " image");
  default:
    return concat("the ", role_name(frame.role));
  }
}

bool is_entry_of(const Part& part, const Origin& origin) {
  const Frame& stored = origin.file.frames()[origin.frame];
  const auto agrees = [&](std::string_view name) {
    return !part.frame.property(name) || part.frame.property(name) == stored.property(name);
  };
  return part.size_as_read && (stored.size == part.size_as_read || part.as_read.is_derived) && agrees("EntryNumber") &&
         agrees("IndividualImageSize");
}

Part take_in(FrameToWrite given, std::optional<std::size_t> place, Planning& planning) {
  Part part{std::move(given), place};
  std::erase_if(part.origins, [](const Origin& origin) { return origin.frame >= origin.file.frames().size(); });
  Frame& frame = part.frame;
  if (auto gain = frame.role == Role::gain_map ? phone::gain_map_in_properties(frame) : std::nullopt)
    frame.gain_map = gain;
  if (auto depth = phone::depth_range_in_properties(frame))
    frame.depth_range = std::move(depth);

  const auto embedding = phone::Embedding::of(frame);
  const bool is_carried = carried::carrier_of(frame).has_value();
  AsRead& read = part.as_read;
  read.name = name_for_messages(frame);
  read.came_with_picture = frame.property("ParentEntryNumber") || embedding || is_carried;
  read.has_positions = frame.role == Role::picture && has_positions(part.metadata);
  read.is_original =
      frame.role == Role::auxiliary && (frame.property("MPType") == "original-preservation" ||
                                        (embedding && embedding->item.semantic == phone::Semantic::original));
  read.is_unexplained =
      frame.role == Role::thermal || (frame.role == Role::auxiliary && read.came_with_picture &&
                                      !(embedding && embedding->item.semantic == phone::Semantic::confidence));
  read.goes_with_metadata = read.is_original || (is_carried && read.is_unexplained);
  read.is_derived = frame.property("Parallax") || frame.property("CropApplied");
  read.applied_parallax = parse_decimal(frame.property("Parallax").value_or("")).value_or(0);
  for (const Origin& origin : part.origins)
    if (!read.origin && is_entry_of(part, origin))
      read.origin = origin;
  restore_repeats(part, planning);
  return part;
}

/// The maps that are stored with a picture, and not given.
std::vector<Part> absent_maps(const Family& family, Planning& planning) {
  std::vector<Part> absent;
  const std::optional<Origin>& picture = family.picture.as_read.origin;
  const std::span<const Frame> frames = picture ? picture->file.frames() : std::span<const Frame>();
  for (std::size_t i = 0; picture && i < frames.size(); ++i) {
    const auto is_given = [&](const Part& map) { return map.as_read.origin && map.as_read.origin->frame == i; };
    if (is_map(frames[i].role) && frames[i].parent == picture->frame && !carried::carrier_of(frames[i]) &&
        std::ranges::none_of(family.maps, is_given))
      planning.from_origin(family.picture, "a map may be left out",
                           [&] { absent.push_back(take_in(copy_frame(picture->file, i), std::nullopt, planning)); });
  }
  return absent;
}

/// For a picture that was read with `frames=`, which hides its maps.
void widen_origin(Part& picture, Planning& planning) {
  std::optional<Origin>& origin = picture.as_read.origin;
  if (!origin)
    return planning.notice(Notice::Code::maps_left_out, picture,
                           "no maps can be brought from the picture's file, which is gone, changed or not known");
  OpenOptions options = FileAccess::options(origin->file);
  options.frames = FrameSet::all;
  planning.from_origin(picture, "the picture's maps are left out", [&] {
    const File file = FileAccess::open(FileAccess::content(origin->file), origin->file.format(), options);
    const Frame& shown = origin->file.frames()[origin->frame];
    const auto same = std::ranges::find_if(file.frames(), [&](const Frame& frame) {
      return frame.role == shown.role && frame.label == shown.label &&
             frame.property("EntryNumber") == shown.property("EntryNumber");
    });
    if (same != file.frames().end())
      origin = Origin{file, static_cast<std::size_t>(same - file.frames().begin())};
  });
}

void choose_maps(Family& family, Planning& planning) {
  const WriteOptions& options = planning.options();
  const bool were_hidden = family.picture.frame.property("FramesShown").has_value();
  if (options.maps == Maps::all || options.maps == Maps::gain) {
    if (were_hidden)
      widen_origin(family.picture, planning);
    for (Part& stored : absent_maps(family, planning)) {
      const auto replaces_it = [&](const Part& map) {
        return map.frame.role == stored.frame.role && map.given && !map.as_read.origin;
      };
      if (std::ranges::none_of(family.maps, replaces_it))
        family.maps.push_back(std::move(stored));
    }
  } else if (options.maps != Maps::none && options.edited_one_by_one && planning.follows_edits() && !were_hidden) {
    family.missing_maps = absent_maps(family, planning);
  }
  const auto is_unwanted = [&](const Part& map) {
    const bool is_gain = map.frame.role == Role::gain_map;
    return options.maps == Maps::none || options.maps == (is_gain ? Maps::make : Maps::gain);
  };
  std::erase_if(family.maps, is_unwanted);
  std::erase_if(family.missing_maps, is_unwanted);
}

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

double parallax_stored_with(const Part& view, Planning& planning) {
  const int width = view.size_before().width;
  std::optional<double> stored = mp::stored_parallax(view.metadata, width);
  if (const auto& origin = view.as_read.origin; !stored && origin) // It went with the user's metadata.
    planning.from_origin(view, "a stored parallax may be lost",
                         [&] { stored = mp::stored_parallax(origin->file.metadata(origin->frame), width); });
  return stored.value_or(0);
}

bool is_stored_with(const Part& part, const Family& family) {
  const std::optional<Origin>& own = part.as_read.origin;
  const std::optional<Origin>& picture = family.picture.as_read.origin;
  return own && picture && picture->frame == own->file.frames()[own->frame].parent && is_same_file(*picture, *own);
}

/// Frames of several files may be mixed, so several pictures can fit. The one that it was stored with goes first, and
/// then the nearest before it.
Family* family_of(const Part& part, std::vector<Family>& families) {
  const bool is_carried = part.as_read.origin && carried::carrier_of(part.frame); // These have no numbers.
  const auto wanted = part.property(Format::mpo, "ParentEntryNumber");
  const auto nearest = [&](bool only_its_own) {
    Family* found = nullptr;
    for (Family& family : families) {
      const bool fits = is_carried || (wanted ? family.picture.property(Format::mpo, "EntryNumber") == wanted
                                              : !part.frame.parent || part.frame.parent == family.picture.given);
      if (fits && (found == nullptr || family.picture.given < part.given) &&
          (!only_its_own || is_stored_with(part, family)))
        found = &family;
    }
    return found;
  };
  if (Family* own = nearest(true); own != nullptr || is_carried)
    return own;
  Family* found = nearest(false);
  return found != nullptr || wanted ? found : families.data();
}

} // namespace

std::vector<Family> group_frames(std::span<const FrameToWrite> frames, Planning& planning) {
  const auto is_picture = [](const FrameToWrite& frame) { return frame.frame.role == Role::picture; };
  const bool any_picture = std::ranges::any_of(frames, is_picture);
  std::vector<Family> families;
  for (std::size_t i = 0; i < frames.size(); ++i)
    if (is_picture(frames[i]) || !any_picture)
      families.push_back({take_in(frames[i], i, planning)});
  for (std::size_t i = 0; i < frames.size() && any_picture; ++i) {
    if (is_picture(frames[i]) || frames[i].frame.role == Role::thumbnail ||
        carried::carrier_of(frames[i].frame) == carried::Carrier::metadata)
      continue;
    Part part = take_in(frames[i], i, planning);
    Family* family = family_of(part, families);
    if (family == nullptr)
      planning.notice(Notice::Code::frame_left_out, part,
                      concat("a ", role_name(part.frame.role), " frame is left out, since its picture is"));
    else if (part.frame.role == Role::preview)
      family->previews.push_back({std::move(part)});
    else
      family->maps.push_back(std::move(part));
  }
  const auto is_flat = [](const Family& family) { return family.picture.property(Format::miaf, "Flat").has_value(); };
  if (families.size() - std::ranges::count_if(families, is_flat) == 2 && planning.options().type != MpType::undefined &&
      std::erase_if(families, is_flat) > 0)
    planning.notice(Notice::Code::frame_left_out,
                    "the flat picture is left out, since it is no view of the stereo pair");
  for (Family& family : families)
    choose_maps(family, planning);
  return families;
}

void keep_picture_alone(Family& view, std::string_view format_holds, Planning& planning) {
  if (!view.maps.empty())
    planning.notice(Notice::Code::frame_left_out,
                    concat(format_holds, " the two views only, so the other frames are left out"));
  view = {std::move(view.picture)};
}

void note_views(std::span<Family> views, Planning& planning) {
  const auto whole = [](double number) {
    return static_cast<std::uint32_t>(std::clamp<double>(number, 0, UINT32_MAX));
  };
  for (Family& family : views) {
    Part& view = family.picture;
    const auto own = view.number(Format::mpo, "MPIndividualNum"), base = view.number(Format::mpo, "BaseViewpointNum");
    if (own && base)
      view.frame.view = {whole(*own), whole(*base)};
    view.as_read.window = ssi_window(view);
    mp::take_viewpoint(view);
    if (views.size() == 2)
      view.as_read.stored_parallax = parallax_stored_with(view, planning);
  }
}

} // namespace polyframe
