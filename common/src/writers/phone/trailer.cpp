#include "writers/phone/trailer.h"

#include "containers/jpeg_scan.h"
#include "edits/maps.h"
#include "edits/origin.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe {
namespace {

const Origin* source_of(const Part& picture) {
  const std::optional<Origin>& origin = picture.trace.origin ? picture.trace.origin : picture.as_read.origin;
  return origin ? &*origin : nullptr;
}

Extent trailer_place(const Ending& ending) {
  const SourcePtr& file = ending.last.source;
  if (!ending.last.header.fault.empty())
    return {};
  const bool data_follows = ending.listed_data > ending.last.header.scan_start;
  const JpegEnd last = find_jpeg_end(
      *sub_source(file, {0, data_follows ? ending.listed_data.value_or(0) : file->size()}), ending.last.header);
  const std::uint64_t start = std::max(last.offset, ending.embedded_end);
  return last.complete || data_follows ? Extent{start, file->size() - start} : Extent{};
}

/// Cameras pad their files with 00 or FF, and with a few hundred stale bytes.
std::size_t meaningful_size(const Bytes& bytes) {
  return std::ranges::count_if(bytes, [](std::uint8_t byte) { return byte != 0 && byte != 0xFF; });
}

/// The picture's XMP must still say where a video is, or no reader would find it.
bool note_listed_data(Trailer& trailer, const Part& picture, const Ending& ending, Extent place) {
  if (!ending.listed_data)
    return true;
  const XmpPackets xmp(picture.metadata);
  for (phone::Item& item : phone::read_directory(xmp.root()))
    if (item.length > 0 && item.semantic != phone::Semantic::primary && !item.mime.starts_with("image/"))
      trailer.items.push_back(std::move(item));
  trailer.lead = *ending.listed_data - place.offset;
  trailer.has_listed_data = true;
  return *ending.listed_data >= place.offset &&
         (!trailer.items.empty() || xmp.has({phone::g_camera, "MicroVideoOffset"}));
}

Trailer trailer_behind(const Part& picture, const Origin& origin, std::pair<Extent, Bytes> found,
                       std::span<const Family> families, Planning& planning) {
  const Ending& ending = *image_of(origin).ending;
  const Extent place = found.first;
  Trailer trailer{std::move(found.second)};
  const std::size_t size = meaningful_size(trailer.bytes);
  if (size == 0 && !ending.listed_data)
    return {};
  const auto is_of_file = [&](const Family& family) {
    return source_of(family.picture) != nullptr && is_same_file(*source_of(family.picture), origin);
  };
  const bool untouched =
      std::ranges::all_of(families, [](const Family& family) { return family.picture.trace.untouched(); });
  if (untouched && families.size() == ending.pictures && std::ranges::all_of(families, is_of_file) &&
      note_listed_data(trailer, picture, ending, place))
    return trailer;

  const bool has_video = origin.file.frames()[origin.frame].property("Video").has_value();
  constexpr std::size_t most_stale_bytes = 1024;
  if (has_video || size > most_stale_bytes || ByteView(trailer.bytes).text().ends_with("SEFT")) {
    const std::string what = has_video ? "the video" : concat("the data behind the pictures (", place.size, " bytes)");
    if (untouched)
      planning.notice(
          Notice::Code::data_left_out, picture,
          concat(what, " is left out, because the pictures or their XMP are no longer those that it came with"));
    else
      note_hidden_copy(picture, what, planning);
  }
  return {};
}

} // namespace

Trailer plan_trailer(std::span<Family> families, Planning& planning) {
  Trailer trailer;
  const Origin* previous = nullptr;
  for (const Family& family : families) {
    const Origin* origin = source_of(family.picture);
    if (origin == nullptr && family.picture.frame.property("Video") && !family.picture.stripped)
      planning.notice(Notice::Code::data_left_out, family.picture,
                      "the video is left out, because the file that it was in is gone or has changed");
    if (origin == nullptr || family.picture.stripped || !image_of(*origin).ending ||
        (previous != nullptr && is_same_file(*previous, *origin)))
      continue;
    previous = origin;
    const bool has_video = origin->file.frames()[origin->frame].property("Video").has_value();
    std::optional<std::pair<Extent, Bytes>> found;
    planning.from_origin(family.picture,
                         has_video ? "the video is left out" : "any data behind the pictures is left out", [&] {
                           const Ending& ending = *image_of(*origin).ending;
                           const Extent place = trailer_place(ending);
                           found = {place, read_all(*ending.last.source, place, "the data behind the pictures")};
                         });
    trailer = found ? trailer_behind(family.picture, *origin, std::move(*found), families, planning) : Trailer{};
  }
  const bool follows_picture = trailer.has_listed_data && families[0].maps.empty() && families[0].previews.empty();
  for (Family& family : families)
    if (family.picture.coded && !family.picture.coded->is_whole() && !follows_picture)
      family.picture.coded.reset();
  return trailer;
}

} // namespace polyframe
