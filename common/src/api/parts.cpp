#include "containers/jpeg_scan.h"
#include "containers/media_search.h"
#include "containers/xmp_packets.h"
#include "formats/file_state.h"
#include "formats/registry.h"
#include "io/text.h"

namespace polyframe {
namespace {

using Kind = FilePart::Kind;

/// A file described once more, with all of its frames and with what opening does not keep.
struct Survey {
  Survey(const SourcePtr& source, Format format, const OpenOptions& opened)
      : options{.limits = opened.limits, .layout = opened.layout}, budget(options.limits),
        reading(probe(source, budget), options, budget, Reading::Purpose::listing_parts),
        document(describe_as(format, reading)) {
    document.arrange();
  }

  OpenOptions options;
  Budget budget;
  Reading reading;
  Document document;
};

void claim_segment(PartList& list, const JpegStream& jpeg, const Segment& segment, std::uint64_t base,
                   std::size_t frame) {
  const Extent place{base + segment.whole.offset, segment.whole.size};
  if (segment.kind == SegmentKind::coding)
    return list.claim(Kind::frame, place, "", frame);
  if (segment.kind != SegmentKind::other_app)
    return list.claim(Kind::metadata, place, segment_type(segment.kind).name, frame);
  const Bytes head = read_some(*jpeg.source, {segment.whole.offset, 4 + extended_xmp_mark.identifier.size()});
  if (has_mark({head}, extended_xmp_mark))
    list.claim(Kind::metadata, place, "Extended XMP", frame);
  else
    list.claim(Kind::unknown, place, concat("APP", segment.marker - marker::app0), frame);
}

/// `base` is where the stream's source begins in the file.
void claim_jpeg(PartList& list, const JpegStream& jpeg, std::uint64_t base, std::size_t frame, Budget& budget) {
  list.claim(Kind::frame, {base + jpeg.header.start, 2}, "", frame);
  for (const Segment& segment : jpeg.header.segments)
    claim_segment(list, jpeg, segment, base, frame);
  const Extent scans = jpeg.scans();
  std::uint64_t at = scans.offset;
  for (const Segment& segment : jpeg.late_segments(budget)) {
    list.claim(Kind::frame, {base + at, segment.whole.offset - at}, "", frame);
    claim_segment(list, jpeg, segment, base, frame);
    at = segment.whole.end();
  }
  list.claim(Kind::frame, {base + at, std::max(scans.end(), at) - at}, "", frame);
}

void claim_frames(PartList& list, Survey& survey) {
  const std::vector<Image>& images = survey.document.images;
  // These come first, so that they take a picture's segments from it.
  for (std::size_t frame = 0; frame < images.size(); ++frame)
    for (const Extent& data : images[frame].data)
      list.claim(Kind::frame, data, "", frame);
  for (std::size_t frame = 0; frame < images.size(); ++frame) {
    const Image& image = images[frame];
    const std::optional<std::uint64_t> base = image.embedded ? image.embedded->offset : 0;
    if (base && image.jpeg && (image.embedded || image.jpeg->source == survey.reading.source()))
      claim_jpeg(list, image.own_stream(), *base, frame, survey.budget);
    else if (base && image.embedded)
      list.claim(Kind::frame, {*base, image.embedded->source->size()}, "", frame);
  }
}

} // namespace

const SourcePtr& File::State::source() const {
  if (!content)
    throw Error(ErrorKind::option, "these frames are not those of a stored file");
  return content->source();
}

std::vector<FilePart> File::parts() const {
  return naming_errors(state_->name, [&] {
    Survey survey(state_->source(), state_->format, state_->options);
    const SourcePtr& file = survey.reading.source();
    PartList& list = survey.reading.parts();
    claim_frames(list, survey);
    for (const FilePart& gap : list.parts(*file, {0, file->size()}))
      if (gap.kind == Kind::unknown && gap.name.empty())
        for (const Media& media : find_media(file, {gap.offset, gap.size}))
          if (!media.is_image())
            list.claim(Kind::video, media.place, media.mime);
    return list.parts(*file, {0, file->size()});
  });
}

Bytes File::bytes_of(const FilePart& part) const {
  return naming_errors(state_->name, [&] { return read_all(*state_->source(), {part.offset, part.size}, "the part"); });
}

std::optional<Bytes> File::frame_bytes(std::size_t frame) const {
  const Image& image = state_->image(frame);
  return naming_errors(state_->name, [&]() -> std::optional<Bytes> {
    if (image.embedded && !image.jpeg)
      return read_some(*image.embedded->source, {0, image.embedded->source->size()});
    if (image.jpeg && image.jpeg->header.size == image.raster->size()) {
      const JpegStream jpeg = image.own_stream();
      return read_some(*jpeg.source, {jpeg.header.start, jpeg.scans().end() - jpeg.header.start});
    }
    if (!state_->content || state_->options.view != View::frames)
      return std::nullopt;
    const Survey survey(state_->source(), state_->format, state_->options);
    if (image.number >= survey.document.images.size() || survey.document.images[image.number].data.empty())
      return std::nullopt;
    const SourcePtr data = joined_source(state_->source(), survey.document.images[image.number].data);
    return read_some(*data, {0, data->size()});
  });
}

} // namespace polyframe
