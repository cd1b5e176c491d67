#include "edits/families.h"

#include "io/text.h"

namespace polyframe {
namespace {

/// Frames of several files may be mixed, so the nearest picture before with the right number is the one.
Family* family_of(const Part& part, std::vector<Family>& families) {
  const auto wanted = part.property(Format::mpo, "ParentEntryNumber");
  Family* found = nullptr;
  for (Family& family : families) {
    const bool fits = wanted ? family.picture.property(Format::mpo, "EntryNumber") == wanted
                             : !part.frame.parent || part.frame.parent == family.picture.given;
    if (fits && (found == nullptr || family.picture.given < part.given))
      found = &family;
  }
  return found != nullptr || wanted ? found : families.data();
}

} // namespace

std::vector<Family> group_frames(std::span<const FrameToWrite> frames, Planning& planning) {
  const auto is_picture = [](const FrameToWrite& frame) { return frame.frame.role == Role::picture; };
  const bool any_picture = std::ranges::any_of(frames, is_picture);
  std::vector<Family> families;
  for (std::size_t i = 0; i < frames.size(); ++i)
    if (is_picture(frames[i]) || !any_picture)
      families.push_back({{frames[i], i}});
  for (std::size_t i = 0; i < frames.size() && any_picture; ++i) {
    if (is_picture(frames[i]) || frames[i].frame.role == Role::thumbnail)
      continue;
    Part part{frames[i], i};
    Family* family = family_of(part, families);
    if (family == nullptr)
      planning.warn(concat("a ", role_name(part.frame.role), " frame is left out, since its picture is"));
    else if (part.frame.role == Role::preview)
      family->previews.push_back({std::move(part)});
    else
      family->maps.push_back(std::move(part));
  }
  return families;
}

} // namespace polyframe
