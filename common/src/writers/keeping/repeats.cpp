#include "writers/keeping/repeats.h"

#include "containers/jpeg_metadata.h"
#include "edits/origin.h"
#include "io/text.h"

namespace polyframe {
namespace {

void restore_from(const JpegStream& jpeg, Part& part, Planning& planning) {
  const auto of_kind = [&](SegmentKind kind) {
    std::vector<Segment> found;
    std::ranges::copy_if(jpeg.header.segments, std::back_inserter(found),
                         [&](const Segment& segment) { return segment.kind == kind; });
    return found;
  };
  Metadata& metadata = part.metadata;
  const auto restore = [&](std::span<const Segment> segments) {
    for (const Segment& segment : segments)
      append(metadata.segments, read_all(*jpeg.source, segment.whole, "the JPEG header"));
  };

  for (const auto& [kind, first] : {std::pair(SegmentKind::exif, &metadata.exif), {SegmentKind::xmp, &metadata.xmp}}) {
    const std::vector<Segment> all = of_kind(kind);
    if (all.size() < 2 || first->empty())
      continue;
    if (*first == read_some(*jpeg.source, all[0].body))
      restore(std::span(all).subspan(1));
    else // What the user has taken out of the first may stand in the others too.
      planning.notice(
          Notice::Code::data_left_out, part,
          concat("a further ", segment_type(kind).name, " segment is left out, since the first was changed"));
  }

  const std::vector<Segment> comments = of_kind(SegmentKind::comment);
  Metadata read;
  add_jpeg_metadata(read, *jpeg.source, comments);
  if (!metadata.comment.empty() && metadata.comment == read.comment)
    restore(comments);
}

} // namespace

void restore_repeats(Part& part, Planning& planning) {
  for (const SegmentKind kind : {SegmentKind::exif, SegmentKind::xmp, SegmentKind::comment})
    remove_segments(part.metadata.segments, {segment_type(kind).marker, segment_type(kind).identifier});
  if (const std::optional<Origin>& origin = part.as_read.origin; origin && image_of(*origin).jpeg)
    planning.from_origin(part, "some metadata may be left out",
                         [&] { restore_from(*image_of(*origin).jpeg, part, planning); });
}

} // namespace polyframe
