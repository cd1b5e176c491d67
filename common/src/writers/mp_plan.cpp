#include "writers/mp_plan.h"

#include "formats/mpo/mp_tags.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

/// Frames of several files may be mixed, so the nearest picture before with the right number is the one.
Family* family_of(const FrameToWrite& frame, std::vector<Family>& families, std::span<const FrameToWrite> frames) {
  const auto wanted = property_of(frame, Format::mpo, "ParentEntryNumber");
  Family* found = nullptr;
  for (Family& family : families) {
    const auto index = static_cast<std::size_t>(family.picture - frames.data());
    const bool fits = wanted ? property_of(*family.picture, Format::mpo, "EntryNumber") == wanted
                             : frame.frame.parent.value_or(index) == index;
    if (fits && (found == nullptr || family.picture < &frame))
      found = &family;
  }
  return found != nullptr || wanted ? found : families.data();
}

std::uint32_t choose_type(const std::vector<Family>& families, const WriteOptions& options) {
  constexpr std::array by_option{disparity, multi_angle, panorama, undefined, baseline};
  if (options.type)
    return by_option.at(static_cast<std::size_t>(*options.type));
  const FrameToWrite& first = *families[0].picture;
  const auto read = type_as_read(first);
  if (read && std::ranges::count(by_option, *read) > 0 && (read != baseline || families.size() == 1))
    return *read;
  const bool pair = families.size() == 2 && (first.frame.size == families[1].picture->frame.size ||
                                             property_of(first, Format::ssi, "ImageArrangement"));
  return pair ? disparity : undefined;
}

/// A baseline file has one picture. Smaller copies of it that follow are its large thumbnails.
void fold_into_baseline(std::vector<Family>& families) {
  const Size size = families[0].picture->frame.size;
  for (const Family& other : std::span(families).subspan(1)) {
    const Size small = other.picture->frame.size;
    const double aspect_ratio = 1.0 * small.width * size.height / small.height / size.width;
    if (families.size() > 3 || small.width >= size.width || aspect_ratio < 0.97 || aspect_ratio > 1.03)
      throw Error(ErrorKind::unsupported, "a baseline file holds one picture and at most two smaller copies of it; "
                                          "use type=undefined for separate pictures");
    families[0].previews.push_back(other.picture);
  }
  families.resize(1);
}

} // namespace

std::optional<std::uint32_t> type_as_read(const FrameToWrite& frame) {
  const auto* word = std::ranges::find(types, property_of(frame, Format::mpo, "MPType").value_or(""), &Word::text);
  return word == types.end() ? std::nullopt : std::optional(static_cast<std::uint32_t>(word->code));
}

std::optional<std::size_t> representative_as_read(std::span<const Family> families) {
  for (std::size_t i = 0; i < families.size(); ++i)
    if (property_of(*families[i].picture, Format::mpo, "RepresentativeImageFlag") == "yes")
      return i;
  const auto eye = property_of(*families[0].picture, Format::ssi, "RepresentativeImage");
  return eye == "right" && families.size() == 2 ? std::optional<std::size_t>(1) : std::nullopt;
}

std::vector<Family> group_frames(std::span<const FrameToWrite> frames, Writing& writing) {
  const auto is_picture = [](const FrameToWrite& frame) { return frame.frame.role == Role::picture; };
  const bool any_picture = std::ranges::any_of(frames, is_picture);
  std::vector<Family> families;
  for (const FrameToWrite& frame : frames)
    if (is_picture(frame) || !any_picture)
      families.push_back({&frame});
  for (const FrameToWrite& frame : frames) {
    if (!any_picture || is_picture(frame) || frame.frame.role == Role::thumbnail)
      continue;
    if (Family* family = family_of(frame, families, frames))
      (frame.frame.role == Role::preview ? family->previews : family->maps).push_back(&frame);
    else
      writing.warn(concat("a ", role_name(frame.frame.role), " frame is left out, since its picture is"));
  }
  return families;
}

Plan plan_file(std::vector<Family> families, const WriteOptions& options) {
  const std::uint32_t type = choose_type(families, options);
  if (type == baseline)
    fold_into_baseline(families);
  const std::size_t representative =
      representative_as_read(families).value_or(type == disparity ? (families.size() - 1) / 2 : 0);
  const bool as_read = type_as_read(*families[0].picture) == type;
  return {std::move(families), type, as_read, representative};
}

} // namespace polyframe::mp
