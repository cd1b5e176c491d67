#include "formats/carried/previews.h"

#include <set>

#include "containers/exif.h"
#include "containers/jpeg_metadata.h"
#include "containers/media_search.h"
#include "containers/xmp.h"
#include "formats/carried/carried.h"
#include "io/base64.h"

namespace polyframe::carried {
namespace {

std::vector<Bytes> blocks_to_search(Metadata metadata, std::span<const Image> images) {
  for (const Image& image : images)
    if (image.segments) // Their images are frames already.
      remove_segments(metadata.segments, *image.segments);
  if (const auto thumbnail = summarize_exif(metadata.exif).thumbnail)
    std::fill_n(&metadata.exif[thumbnail->offset], thumbnail->size, 0);
  std::vector<Bytes> blocks{std::move(metadata.exif), std::move(metadata.iptc)};
  for (auto& [marker, data] : data_by_marker(metadata.segments))
    blocks.push_back(std::move(data));
  const XmpNode xmp = parse_xmp(metadata.xmp);
  for (const XmpNode* image : xmp.find_all({{"xmpGImg", "http://ns.adobe.com/xap/1.0/g/img/"}, "image"}))
    blocks.push_back(read_some(*base64_source(image->text), {0, image->text.size()}));
  return blocks;
}

} // namespace

void add_previews(Reading& reading, Document& document) {
  std::set<const JpegStream*> searched; // The views of an SSI have one.
  for (std::size_t picture = 0, count = document.images.size(); picture < count; ++picture) {
    const std::shared_ptr<const JpegStream> jpeg = document.images[picture].jpeg;
    if (document.images[picture].frame.role != Role::picture || !jpeg || !searched.insert(jpeg.get()).second)
      continue;
    for (Bytes& block :
         blocks_to_search(read_jpeg_metadata(*jpeg->source, jpeg->header), std::span(document.images).first(count))) {
      const std::vector<Media> found = find_images(block);
      const SourcePtr data = memory_source(std::move(block), "");
      for (const Media& media : found)
        if (media.whole)
          add_image(reading, document, {Carrier::metadata, Role::preview, "Preview", picture},
                    [&] { return coded_image(reading, sub_source(data, media.place)); });
    }
  }
}

} // namespace polyframe::carried
