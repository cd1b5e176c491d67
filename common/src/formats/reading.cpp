#include "formats/reading.h"

#include "codecs/jpeg/jpeg_raster.h"
#include "containers/exif.h"
#include "containers/jpeg_metadata.h"
#include "io/text.h"

namespace polyframe {

void Reading::warn(std::string text, Cause cause) {
  budget_.spend(text.size() + sizeof(std::string));
  warnings_.emplace_back(cause, std::move(text));
}

std::vector<std::string> Reading::warnings_of(Cause cause) const {
  std::vector<std::string> texts;
  for (const auto& [its_cause, text] : warnings_)
    if (its_cause == cause)
      texts.push_back(text);
  return texts;
}

void Reading::depart(std::string_view clause, std::string_view text) {
  if (!options_.check)
    return;
  budget_.spend(text.size() + sizeof(Property));
  departures_.push_back(concat(clause, ": ", text));
}

void Reading::try_frame(std::string_view name, const std::function<void()>& describe) {
  try {
    describe();
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::io || error.kind() == ErrorKind::cancelled)
      throw;
    if (!first_loss_)
      first_loss_ = error;
    // This throws again if it was the budget that ran out.
    warn(concat(name, " is left out: ", error.cause()),
         error.kind() == ErrorKind::damaged ? Cause::damage : Cause::unsupported);
  }
}

void Reading::fail(const std::string& otherwise) const {
  throw first_loss_.value_or(Error(ErrorKind::damaged, otherwise));
}

std::optional<std::string> Reading::warning() const {
  if (warnings_.empty())
    return std::nullopt;
  constexpr std::size_t most = 3;
  std::string first = warnings_[0].second;
  for (std::size_t i = 1; i < std::min(warnings_.size(), most); ++i)
    first += "; " + warnings_[i].second;
  return warnings_.size() <= most ? first : concat(first, "; and ", warnings_.size() - most, " more");
}

Image Reading::jpeg_image(const SourcePtr& source, JpegHeader header, std::uint64_t end) {
  const auto stream = std::make_shared<const JpegStream>(JpegStream{source, std::move(header), end, options_.jpeg});
  // A file is cut in one place, so many small images cannot each claim a large size.
  require_decodable(*stream, limits(), probe_.jpeg && !has_early_cut_ ? MayBeCut::early : MayBeCut::late);
  has_early_cut_ |= stream->is_cut_early();
  Image image{.jpeg = stream,
              .metadata = [stream] { return read_jpeg_metadata(*stream->source, stream->header); },
              .metadata_size = stream->header.scan_start - stream->header.start};
  image.set_raster(jpeg_raster(stream, limits()));

  ExifSummary exif;
  if (const Segment* segment = stream->header.find(SegmentKind::exif)) {
    const SourcePtr data = sub_source(source, segment->body);
    exif = summarize_exif(data);
    if (exif.thumbnail)
      image.exif_thumbnail = sub_source(data, *exif.thumbnail);
  }
  image.describes_shot = exif.describes_shot;
  image.frame.orientation = exif.orientation.value_or(1);
  const auto jfif = jfif_resolution(*source, stream->header);
  image.frame.resolution = exif.resolution ? exif.resolution : jfif;
  return image;
}

Image Reading::jpeg_image(const SourcePtr& source, Extent place) {
  const std::uint64_t end = std::min(place.end(), source->size());
  return jpeg_image(source, read_jpeg_header(*source, place.offset, budget_, end), end);
}

void Reading::check_tags(const Ifd& ifd, std::span<const TagInfo> table, std::string_view order_clause,
                         std::string_view where) {
  if (std::ranges::adjacent_find(ifd.fields(), std::greater_equal(), &Field::tag) != ifd.fields().end())
    depart(order_clause, concat("the tags of ", where, " are not in ascending order"));
  for (const TagInfo& tag : table) {
    const Field* field = ifd.find(tag.id);
    if (field != nullptr && (field->type != tag.type || (tag.count != 0 && field->count != tag.count)))
      depart(tag.clause,
             concat(tag.name, " of ", where, " has type ", static_cast<int>(field->type), " and count ", field->count));
    else if (field != nullptr && field->value.end() > ifd.data()->size())
      depart(tag.clause, concat("the value of ", tag.name, " of ", where, " lies outside its segment"));
  }
}

} // namespace polyframe
