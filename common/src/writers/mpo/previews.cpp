#include "writers/mpo/previews.h"

#include "containers/exif.h"
#include "edits/origin.h"
#include "formats/mpo/mp_tags.h"
#include "writers/mpo/mp_kind.h"

namespace polyframe {
namespace {

/// The class that it was read with or that holds it, but a smaller one rather than a blown-up picture.
const mp::ThumbnailClass& class_for(const Part& preview, Size picture, bool keeps_pixels, bool as_stored) {
  const Size size = preview.frame.size;
  const mp::ThumbnailClass* kind = mp::thumbnail_class(mp::type_as_read(preview).value_or(0));
  if (kind == nullptr)
    kind = &mp::thumbnail_classes[size.width <= 640 && size.height <= 480 ? 0 : 1];
  if (keeps_pixels && (as_stored || kind->admits(size, picture)))
    return *kind;
  while (kind != mp::thumbnail_classes.data() && kind->fitted(picture).width > picture.width)
    --kind;
  return *kind;
}

/// A large thumbnail of this very picture, at the size that it was read with.
bool is_as_stored(const Part& preview, const Part& picture) {
  const std::optional<Origin>&own = preview.as_read.origin, &of_picture = picture.as_read.origin;
  return own && of_picture && is_same_file(*own, *of_picture) && preview.frame.size == preview.size_as_read &&
         mp::thumbnail_class(mp::type_as_read(preview).value_or(0)) != nullptr;
}

/// DC-007 6.1.2.3: only its own Exif says that a thumbnail is padded.
std::optional<Size> unpadded_size(const Part& preview) {
  const JpegStream* jpeg = preview.trace.origin ? image_of(*preview.trace.origin).jpeg.get() : nullptr;
  const Segment* exif = jpeg != nullptr ? jpeg->header.find(SegmentKind::exif) : nullptr;
  if (exif == nullptr)
    return std::nullopt;
  const auto stated = summarize_exif(sub_source(jpeg->source, exif->body)).size;
  return stated && stated != preview.frame.size && mp::is_padding_of(preview.frame.size, *stated) ? stated
                                                                                                  : std::nullopt;
}

} // namespace

void plan_previews(Family& family, bool needs_one, Planning& planning) {
  if (needs_one && family.previews.empty())
    family.previews.push_back(
        {{{.frame = {.role = Role::preview, .label = "Preview", .size = mp::thumbnail_classes[1].box}}}});
  const Size picture = family.picture.frame.size;
  std::vector<Preview> kept;
  for (Preview& preview : family.previews) {
    Part& part = preview.part;
    const bool may_stay = family.picture.trace.untouched() && part.given;
    const bool as_stored = may_stay && is_as_stored(part, family.picture); // DJI's are larger than their class.
    const mp::ThumbnailClass& kind = class_for(part, picture, may_stay, as_stored);
    if (kept.size() == 2 || (kept.size() == 1 && kept[0].type == kind.type)) {
      planning.notice(Notice::Code::frame_left_out, part,
                      "a preview is left out: a picture has two at most, of different classes");
      continue;
    }
    preview.type = kind.type;
    preview.is_made_anew = !may_stay || !(as_stored || kind.admits(part.frame.size, picture));
    if (preview.is_made_anew) {
      part.frame.size = kind.fitted(picture);
    } else {
      find_untouched(part, planning);
      planning.from_origin(part, "a preview may show its padding", [&] { preview.unpadded = unpadded_size(part); });
    }
    kept.push_back(std::move(preview));
  }
  family.previews = std::move(kept);
}

} // namespace polyframe
