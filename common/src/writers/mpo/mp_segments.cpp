#include "writers/mpo/mp_segments.h"

#include "containers/jpeg_metadata.h"

namespace polyframe::mp {
namespace {

Value version_value() {
  return data_value(to_bytes("0100"));
}

} // namespace

Bytes index_segment(std::span<const IndexedImage> images, std::optional<double> total, const Directory& attributes,
                    ByteOrder order) {
  Bytes entries;
  Bytes ids;
  for (const IndexedImage& image : images) {
    for (const std::uint32_t value : {image.entry.attribute, image.entry.size, image.entry.offset})
      append_number(entries, value, 4, order);
    for (const std::uint16_t dependent : image.entry.dependents)
      append_number(entries, dependent, 2, order);
    if (&image != images.data()) // 5.2.3.4 leaves the first image's place empty.
      append(ids, image.unique_id);
    ids.resize(entries.size() / entry_size * uid_size);
  }
  Directory index{{version, version_value()},
                  {number_of_images, number_value(FieldType::u32, {static_cast<double>(images.size())})},
                  {entry, data_value(entries)}};
  constexpr std::size_t room_for_tags = 512;
  if (std::ranges::max(ids) != 0 && fits_segment(SegmentKind::mpf, entries.size() + ids.size() + room_for_tags))
    index[uid_list] = data_value(ids);
  if (total)
    index[total_frames] = number_value(FieldType::u32, {*total});

  Bytes body = tiff_header(order);
  append_ifd(body, order, index, attributes.empty() ? 0 : body.size() + ifd_size(index));
  if (!attributes.empty())
    append_ifd(body, order, attributes);
  return make_segment(SegmentKind::mpf, body);
}

Bytes attribute_segment(Directory tags, ByteOrder order) {
  if (tags.empty())
    return {};
  tags[version] = version_value();
  Bytes body = tiff_header(order);
  append_ifd(body, order, tags);
  return make_segment(SegmentKind::mpf, body);
}

} // namespace polyframe::mp
