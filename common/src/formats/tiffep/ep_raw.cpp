#include "formats/tiffep/ep_raw.h"

#include "containers/exif.h"
#include "formats/tiffep/ep_layout.h"
#include "formats/tiffep/ep_tags.h"

namespace polyframe::ep {
namespace {

/// What `ask` returns, or nothing if LibRaw refuses the file. Damage is a refusal too unless `reports_damage`.
template <class Ask>
auto unless_refused(bool reports_damage, const Ask& ask) -> std::optional<decltype(ask())> {
  try {
    return ask();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::unsupported && (reports_damage || error.kind() != ErrorKind::damaged))
      throw;
    return std::nullopt;
  }
}

/// LibRaw's unpackers run straight through uncompressed data, whatever the tags say of its order.
bool is_one_run(const Ifd& ifd, const TiffLayout& layout, const Blocks& blocks) {
  return !layout.tiled && ifd.whole(fill_order).value_or(1) == 1 &&
         blocks.first == ifd.whole(strip_offsets).value_or(0) && blocks.end - blocks.first <= blocks.declared * 9 / 8;
}

/// LibRaw names a camera's colours only for a file that it could unpack. This is the header of one, by the same camera.
Bytes stand_in_header(const Ifd& first, const TiffLayout& layout) {
  const auto number = [](double value) { return number_value(FieldType::u32, {value}); };
  Directory tags{{width, number(layout.size.width)},
                 {length, number(layout.size.height)},
                 {bits, number(layout.bits == 12 || layout.bits == 14 ? layout.bits : 16)},
                 {compression, number(polyframe::compression::none)},
                 {photometric, number(polyframe::photometric::cfa)},
                 {strip_offsets, number(8)},
                 {samples, number(1)}};
  for (const std::uint16_t id : {exif_tag::make, exif_tag::model})
    if (const Field* field = first.find(id); field != nullptr && field->value.size <= 256)
      tags[id] = text_value(clean_text(first.value(*field).value_or(Value{}).view().text()));
  Bytes header = tiff_header(ByteOrder::big);
  append_ifd(header, ByteOrder::big, tags);
  return header;
}

} // namespace

RawFinder::RawFinder(Reading& reading, std::span<const Node> nodes)
    : reading_(reading), nodes_(nodes),
      single_raw_(std::ranges::count(nodes, polyframe::photometric::cfa,
                                     [](const Node& node) { return node.ifd.whole(photometric); }) == 1) {}

/// Cameras pad their rows, put 14 bits in 16, reorder 12 and keep a curve for 8, all under the tags of plain data.
bool RawFinder::packed_by_camera(const Ifd& ifd, const TiffLayout& layout, const Blocks& blocks) const {
  const Ifd& first = nodes_[0].ifd;
  if (first.has(dng_version))
    return true;
  if (layout.compression != polyframe::compression::none || !is_one_run(ifd, layout, blocks))
    return false;
  const std::uint64_t row_bytes = (std::uint64_t{layout.bits} * layout.samples * layout.size.width + 7) / 8;
  const std::uint64_t strips = (layout.size.height - 1) / layout.block.height + 1;
  const std::uint64_t described = row_bytes * layout.size.height;
  const std::uint64_t in_whole_strips = row_bytes * layout.block.height * strips;
  if (blocks.declared > described + strips && blocks.declared != in_whole_strips)
    return true;
  const auto photo = first.child(exif_tag::photo_ifd);
  return layout.bits != 14 && (first.has(kodak_ifd) || (photo && photo->has(exif_tag::maker_note)));
}

/// LibRaw takes the largest image of a file for its raw data.
RawImage RawFinder::open_raw(Extent data, unsigned shot) const {
  RawImage raw = open_camera_raw(reading_.source(), data, shot, reading_.limits());
  for (const Node& node : nodes_)
    if (raw.offset == node.ifd.whole(node.ifd.has(tile_width) ? tile_offsets : strip_offsets) &&
        !holds_raw_data(node.ifd))
      throw Error(ErrorKind::unsupported, "LibRaw does not find its raw data");
  return raw;
}

std::optional<RawImage> RawFinder::makers_raw(const Ifd& ifd, const TiffLayout& layout, const Blocks& blocks,
                                              bool described) {
  constexpr unsigned most = 10; // LibRaw reads no more IFDs than this.
  if (!holds_raw_data(ifd))
    return std::nullopt;
  const unsigned shot = raw_count_++;
  const bool for_libraw = described
                              ? single_raw_ && packed_by_camera(ifd, layout, blocks)
                              : nodes_[0].ifd.has(dng_version) || layout.compression != polyframe::compression::none ||
                                    (layout.unsigned_samples && is_one_run(ifd, layout, blocks));
  if (shot >= most || !for_libraw)
    return std::nullopt;
  // Kodak's byte counts are no safe end, so only the end of the file is one.
  const Extent data{blocks.first, std::max(blocks.end, reading_.source()->size()) - blocks.first};
  auto raw = unless_refused(!described, [&] { return open_raw(data, shot); });
  const bool known = raw && raw->camera && raw->camera->daylight;
  return known || !described ? raw : std::nullopt;
}

RawImage RawFinder::described_raw(const TiffLayout& layout, const RasterPtr& values, const FilterPattern& pattern,
                                  bool main) const {
  Sensor sensor{values, pattern, {0}, (1 << layout.bits) - 1};
  const auto camera_of = [](const SourcePtr& file) {
    return unless_refused(false, [&] { return known_camera(file); });
  };
  std::optional<Camera> camera;
  if (main && single_raw_ && nodes_[0].ifd.has(exif_tag::model)) {
    // Only the file itself has the balance of the shot.
    auto answer = camera_of(reading_.source());
    if (!answer)
      answer = camera_of(memory_source(stand_in_header(nodes_[0].ifd, layout), ""));
    camera = answer.value_or(std::nullopt);
  }
  if (camera) {
    camera->pixel_aspect = 1;
    // The camera's levels are for its own depth, which the file may not have.
    if (camera->white > sensor.white / 2 && camera->white <= sensor.white && camera->black < camera->white / 2) {
      sensor.black = {camera->black};
      sensor.white = camera->white;
    }
  }
  return open_plain_raw(sensor, camera);
}

RawImage RawFinder::hidden_raw() const {
  return open_raw({0, reading_.source()->size()}, 0);
}

} // namespace polyframe::ep
