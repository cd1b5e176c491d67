#include "writers/hidden_copies.h"

#include "containers/jpeg_metadata.h"
#include "containers/maker_note.h"
#include "edits/maps.h"
#include "formats/phone/embedded.h"
#include "formats/phone/phone_names.h"

namespace polyframe {
namespace {

/// Photoshop's resources without its two kinds of thumbnail. What follows any damage stays.
Bytes without_photoshop_thumbnails(const Bytes& resources) {
  Bytes kept;
  ByteView rest(resources);
  while (rest.size() >= 12 && rest.text().starts_with("8BIM")) {
    const std::size_t size_at = 6 + (rest.u8(6) + 2) / 2 * 2;
    if (!rest.holds(size_at, 4) || !rest.holds(size_at + 4, rest.u32(size_at)))
      break;
    const ByteView resource =
        rest.sub(0, std::min<std::size_t>(size_at + 4 + (rest.u32(size_at) + 1ULL) / 2 * 2, rest.size()));
    if (resource.u16(4) != 0x0409 && resource.u16(4) != 0x040C)
      append(kept, resource.bytes());
    rest = rest.from(resource.size());
  }
  append(kept, rest.bytes());
  return kept;
}

/// Pentax, Nikon, Ricoh and others keep a preview in their note. Nothing in a note can move, so it is overwritten.
void blank_maker_previews(Bytes& exif) {
  const auto note = find_maker_note(exif);
  if (!note)
    return;
  const Extent place = note->field.value;
  const std::string_view bytes = ByteView(exif).sub(place.offset, place.size).text();
  for (std::size_t start = 0; (start = bytes.find("\xFF\xD8\xFF", start)) != std::string_view::npos;) {
    const std::size_t scan = bytes.find("\xFF\xDA", start);
    if (scan == std::string_view::npos || bytes.find("\xFF\xDB", start) > scan)
      return;
    const std::size_t end = std::min(bytes.find("\xFF\xD9", scan), bytes.size() - 2) + 2;
    std::fill_n(&exif[place.offset + start], end - start, 0);
  }
}

} // namespace

void drop_hidden_copies(Part& picture, Planning& planning) {
  // Small previews go without a word, as the Exif thumbnail is made anew without one.
  drop_flashpix(picture.metadata);
  blank_maker_previews(picture.metadata.exif);
  picture.metadata.iptc = without_photoshop_thumbnails(picture.metadata.iptc);
  XmpPackets xmp(picture.metadata);
  xmp.drop_unreadable_extension();
  xmp.remove({{"xmp", "http://ns.adobe.com/xap/1.0/"}, "Thumbnails"});

  if (xmp.has({phone::g_camera, "RelitInputImageData"}))
    note_hidden_copy(picture, "the input for relighting", planning);
  for (const char* name : {"RelitInputImageData", "RelitInputImageMime", "PortraitRelightingRenderingOptions",
                           "PortraitRelightingLightPos"})
    xmp.remove({phone::g_camera, name});
  // Where they were read as frames, those frames decide.
  if (!picture.frame.property("EmbeddedImages") && !phone::Embedding::of(picture.frame)) {
    if (xmp.has(phone::xmp_slot(phone::Semantic::original)) || xmp.has(phone::xmp_slot(phone::Semantic::depth)))
      note_hidden_copy(picture, "each image in the XMP", planning);
    xmp.remove({phone::g_image});
    xmp.remove({phone::g_depth});
  }
  xmp.store(picture.metadata);
}

} // namespace polyframe
