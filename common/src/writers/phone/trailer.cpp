#include "writers/phone/trailer.h"

#include "edits/maps.h"
#include "edits/origin.h"
#include "formats/carried/trailer.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"
#include "writers/keeping/carried_frames.h"

namespace polyframe {
namespace {

using carried::Carrier;

const Origin* source_of(const Part& picture) {
  const std::optional<Origin>& origin = picture.trace.origin ? picture.trace.origin : picture.as_read.origin;
  return origin ? &*origin : nullptr;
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

/// An eye that is compressed anew, or is to be part of an MP or SSI file, cannot stay in a trailer.
bool may_stay_carried(const Family& family, CarriedEye eye, const WriteOptions& options) {
  return !is_carried_by(Carrier::trailer, family.picture) ||
         (family.picture.coded && eye == CarriedEye::may_stay && !options.type && !options.max_bytes);
}

std::uint64_t size_of_carried_frames(const Origin& origin) {
  std::uint64_t size = 0;
  for (std::size_t i = 0; i < origin.file.frames().size(); ++i)
    if (const auto data = image_of({origin.file, i}).embedded;
        data && carried::carrier_of(origin.file.frames()[i]) == Carrier::trailer)
      size += data->source->size();
  return size;
}

Trailer trailer_behind(const Part& picture, const Origin& origin, std::pair<Extent, Bytes> found,
                       std::span<const Family> families, CarriedEye eye, Planning& planning) {
  const Ending& ending = *image_of(origin).ending;
  const Extent place = found.first;
  Trailer trailer{std::move(found.second)};
  const std::size_t size = meaningful_size(trailer.bytes);
  if (size == 0 && !ending.listed_data)
    return {};
  const auto stays = [&](const Family& family) {
    return source_of(family.picture) != nullptr && is_same_file(*source_of(family.picture), origin) &&
           may_stay_carried(family, eye, planning.options());
  };
  const auto is_carried = [](const Family& family) { return is_carried_by(Carrier::trailer, family.picture); };
  const bool untouched =
      std::ranges::all_of(families, [](const Family& family) { return family.picture.trace.untouched(); });
  if (untouched && !is_carried(families[0]) &&
      families.size() - std::ranges::count_if(families, is_carried) == ending.pictures &&
      std::ranges::all_of(families, stays) && carried_frames_stay(Carrier::trailer, picture, families) &&
      note_listed_data(trailer, picture, ending, place))
    return trailer;

  const bool has_video = origin.file.frames()[origin.frame].property("Video").has_value();
  // The frames in it have had their own say.
  const std::uint64_t told =
      host_knows_carried_frames(picture) || is_carried(families[0]) ? size_of_carried_frames(origin) : 0;
  constexpr std::size_t most_stale_bytes = 1024; // Cameras pad their files with a few hundred.
  if (has_video || size > told + most_stale_bytes || (told == 0 && ByteView(trailer.bytes).text().ends_with("SEFT"))) {
    const std::string what =
        has_video ? "the video" : concat("the data behind the pictures (", place.size - told, " bytes)");
    if (untouched)
      planning.notice(
          Notice::Code::data_left_out, picture,
          concat(what, " is left out, because the pictures or their XMP are no longer those that it came with"));
    else
      note_hidden_copies(picture, {what}, planning);
  }
  return {};
}

} // namespace

Trailer plan_trailer(std::vector<Family>& families, CarriedEye eye, Planning& planning) {
  Trailer trailer;
  const Origin* previous = nullptr;
  for (const Family& family : families) {
    if (family.picture.stripped || !planning.options().keep_trailer)
      continue;
    const Origin* origin = source_of(family.picture);
    if (origin == nullptr && family.picture.frame.property("Video"))
      planning.notice(Notice::Code::data_left_out, family.picture,
                      "the video is left out, because the file that it was in is gone or has changed");
    else if (family.picture.frame.property("Video") && family.picture.property(Format::miaf, "Codec"))
      planning.notice(Notice::Code::data_left_out, family.picture, "the video of a HEIC or AVIF file is left out");
    if (origin == nullptr || !image_of(*origin).ending || (previous != nullptr && is_same_file(*previous, *origin)))
      continue;
    previous = origin;
    const bool has_video = origin->file.frames()[origin->frame].property("Video").has_value();
    std::optional<std::pair<Extent, Bytes>> found;
    planning.from_origin(family.picture,
                         has_video ? "the video is left out" : "any data behind the pictures is left out", [&] {
                           const Ending& ending = *image_of(*origin).ending;
                           const Extent place = carried::find_trailer(ending);
                           found = {place, read_all(*ending.last.source, place, "the data behind the pictures")};
                         });
    trailer = found ? trailer_behind(family.picture, *origin, std::move(*found), families, eye, planning) : Trailer{};
  }
  if (!trailer.bytes.empty())
    take_carried_frames(Carrier::trailer, families, trailer.frames);
  const bool follows_picture = trailer.has_listed_data && families[0].maps.empty() && families[0].previews.empty();
  for (Family& family : families)
    if (family.picture.coded && !family.picture.coded->is_whole() && !follows_picture)
      family.picture.coded.reset();
  return trailer;
}

} // namespace polyframe
