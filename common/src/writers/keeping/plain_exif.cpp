#include "writers/keeping/plain_exif.h"

#include "containers/exif.h"
#include "containers/maker_note.h"
#include "containers/media_search.h"
#include "formats/part_list.h"

namespace polyframe {
namespace {

void blank(Bytes& data, Extent place) {
  const std::uint64_t from = std::min<std::uint64_t>(place.offset, data.size());
  std::fill_n(data.begin() + static_cast<std::ptrdiff_t>(from), std::min(place.size, data.size() - from), 0);
}

/// Uncompressed thumbnails lie in strips.
void blank_strips(Bytes& exif, const Ifd& ifd) {
  constexpr std::uint16_t strip_offsets = 0x0111, strip_sizes = 0x0117;
  constexpr std::size_t most_strips = 1024; // One a row.
  const auto offsets = ifd.value(strip_offsets), sizes = ifd.value(strip_sizes);
  for (std::size_t i = 0; offsets && sizes && i < std::min({offsets->count(), sizes->count(), most_strips}); ++i)
    blank(exif, {offsets->whole(i), sizes->whole(i)});
}

} // namespace

bool blank_images(Bytes& data) {
  const std::vector<Media> images = find_images(data);
  for (const Media& image : images)
    blank(data, image.place);
  return !images.empty();
}

bool keep_plain_exif(Bytes& exif) {
  const Bytes before = exif;
  blank_images(exif);
  const SourcePtr source = borrowed_source(before, "");
  const auto primary = unless_damaged([&] { return Ifd::first(source); });
  if (!primary) {
    const bool is_small = meaningful_size(exif) <= too_small_for_a_picture;
    if (!is_small)
      exif.clear();
    return is_small;
  }
  const auto photo = primary->child(exif_tag::photo_ifd), second = primary->at(primary->next());
  std::vector<Ifd> tables;
  for (const auto& ifd : {primary, photo, second, primary->child(exif_tag::gps_ifd),
                          photo ? photo->child(exif_tag::interoperability_ifd) : std::nullopt})
    if (ifd)
      blank_strips(exif, tables.emplace_back(*ifd));

  PartList tagged;
  tagged.claim(FilePart::Kind::metadata, {0, 8});
  for (const Ifd& ifd : tables)
    tagged.claim(ifd, "");
  const auto note = find_maker_note(before);
  for (const FilePart& part : tagged.parts(*source, {0, before.size()}))
    if (const bool continues_note = note && part.offset == note->field.value.end(); // Some understate their size.
        part.kind == FilePart::Kind::unknown && !continues_note &&
        meaningful_size(std::span(exif).subspan(part.offset, part.size)) > too_small_for_a_picture)
      blank(exif, {part.offset, part.size});

  // An image that is cut off has no end, and is taken to reach over the tables behind it.
  const auto restore = [&](Extent place) {
    if (place.end() <= before.size() && !hides_image(std::span(before).subspan(place.offset, place.size)))
      std::ranges::copy(std::span(before).subspan(place.offset, place.size), exif.data() + place.offset);
  };
  constexpr std::size_t longest_plain_value = 256;
  for (const Ifd& ifd : tables) {
    restore({ifd.offset(), ifd.next_pointer_offset() + 4 - ifd.offset()});
    for (const Field& field : ifd.fields())
      if (field.value.size <= longest_plain_value)
        restore(field.value);
  }
  if (second && !summarize_exif(before).thumbnail)
    replace_exif_thumbnail(exif, {}); // Only a JPEG is made anew.
  return true;
}

} // namespace polyframe
