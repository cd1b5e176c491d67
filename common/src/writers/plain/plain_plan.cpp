#include "containers/exif.h"
#include "containers/icc.h"
#include "containers/xmp_packets.h"
#include "edits/origin.h"
#include "edits/plan.h"
#include "formats/part_list.h"
#include "io/text.h"
#include "raster/profiles.h"
#include "writers/intake.h"
#include "writers/keeping/understood.h"
#include "writers/mended_eyes.h"
#include "writers/phone/phone_marks.h"
#include "writers/plain/plain.h"
#include "writers/positions/positions.h"

namespace polyframe {
namespace {

std::string_view name_of(PlainFormat format) {
  return format == PlainFormat::png ? "PNG" : "TIFF";
}

void require_pages(PlainFormat format, std::span<const Family> pages, const WriteOptions& options) {
  if (options.maps == Maps::make)
    throw Error(ErrorKind::option, concat(name_of(format), " is written without a gain map, so maps=make needs MPO"));
  if (format == PlainFormat::png && pages.size() > 1)
    throw Error(ErrorKind::unsupported, concat("PNG holds one picture, not ", pages.size()));
  for (const Family& page : pages) {
    const Frame& frame = page.picture.frame;
    const auto [channels, bits] = frame.pixels;
    if (!page.picture.read_rows || Rect::of(frame.size).empty() || (channels != 1 && channels != 3) ||
        (bits != 8 && bits != 16 && bits != 32))
      throw Error(ErrorKind::option, "a frame needs rows of grey or RGB pixels, of 8, 16 or 32 bits");
    if (format == PlainFormat::png && bits == 32)
      throw Error(ErrorKind::unsupported, "PNG cannot hold floating-point samples: use transfer=pq, or write TIFF");
  }
}

void leave_out_maps(Family& page, std::string_view format, Planning& planning) {
  for (const Part& map : page.maps)
    planning.notice(Notice::Code::frame_left_out, map, concat(format, " has no place for ", map.as_read.name));
  page = {std::move(page.picture)};
}

/// Where the segments have comments, the first is `Metadata::comment`.
void join_comments(Metadata& metadata) {
  std::vector<std::string> comments;
  for (const ByteView body : find_segments(metadata.segments, {marker::comment, ""}))
    comments.push_back(clean_text(body.text()));
  if (!comments.empty())
    metadata.comment = join(comments, "\n");
}

/// Small segments are JPEG's own marks, and FlashPix has only a preview.
void leave_out_segments(Part& picture, std::string_view format, Planning& planning) {
  Bytes& segments = picture.metadata.segments;
  for (const SegmentMark& mark : {extended_xmp_mark, flashpix_mark, {marker::comment, ""}})
    remove_segments(segments, mark);
  for (const auto& [app, data] : data_by_marker(segments))
    if (meaningful_size(data) > too_small_for_a_picture)
      planning.notice(Notice::Code::data_left_out, picture,
                      concat(format, " has no place for the data in APP", app - marker::app0));
  segments.clear();
}

void fit_profile(Part& picture) {
  Bytes& icc = picture.metadata.icc;
  if (icc_space(icc) != icc_space_for(picture.frame.pixels.channels))
    icc.clear();
  // Programs that are given a master without a profile assume their own working space.
  const std::optional<Origin>& origin = picture.as_read.origin;
  if (icc.empty() && origin && image_of(*origin).sensor && picture.frame.pixels.channels == 3 &&
      !picture.frame.sensor_values && !picture.stripped)
    icc = display_rgb_profile(srgb_primaries, "sRGB");
}

void fit_page_metadata(Part& picture, std::string_view format, Planning& planning) {
  Metadata& metadata = picture.metadata;
  describe_contents(metadata, picture, {.trailer = Trailer{}}, planning);
  metadata.xmp = XmpPackets(metadata).joined();
  join_comments(metadata);
  leave_out_segments(picture, format, planning);
  replace_exif_thumbnail(metadata.exif, {});
  fit_exif(metadata.exif, picture.frame);
  fit_profile(picture);
}

} // namespace

std::vector<Part> plan_pages(PlainFormat format, std::span<const FrameToWrite> frames, Planning& planning) {
  if (frames.empty())
    throw Error(ErrorKind::option, "writing needs a frame");
  const std::string_view name = name_of(format);
  std::vector<Family> pages = group_frames(frames, planning);
  require_pages(format, pages, planning.options());
  mend_eyes(pages, planning);
  for (Family& page : pages)
    leave_out_maps(page, name, planning);
  static_cast<void>(plan_edits(pages, Kinship::none, planning)); // Pages are no eyes.
  if (!plan_trailer(pages, CarriedEye::leaves, planning).bytes.empty())
    planning.notice(Notice::Code::data_left_out,
                    concat(name, " has no place for ",
                           pages[0].picture.frame.property("Video") ? "the video" : "the data behind the pictures"));

  // One view's metadata may repeat another view.
  const bool is_edited = !std::ranges::all_of(pages, [](const Family& page) { return page.picture.trace.untouched(); });
  std::vector<Part> pictures;
  for (Family& page : pages) {
    follow_positions(page.picture, planning);
    if (is_edited)
      keep_what_is_understood(page.picture, planning);
    fit_page_metadata(page.picture, name, planning);
    pictures.push_back(std::move(page.picture));
  }
  return pictures;
}

} // namespace polyframe
