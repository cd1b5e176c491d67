#include "formats/tiffep/ep_pixels.h"

#include "containers/exif.h"
#include "formats/tiffep/ep_layout.h"
#include "formats/tiffep/ep_tags.h"
#include "io/text.h"

namespace polyframe::ep {
namespace {

namespace space = polyframe::photometric;
namespace coding = polyframe::compression;

PixelFinder::Found found_raw(RawFrame raw, std::vector<Extent> data) {
  Image image = raw.image();
  image.data = std::move(data);
  return {std::move(image), std::move(raw)};
}

} // namespace

PixelFinder::PixelFinder(Reading& reading, std::span<const Node> nodes)
    : reading_(reading), raw_finder_(reading, nodes), data_left_((1 << 16) + 4 * reading.source()->size()) {}

/// IFDs and blocks that point at the same bytes must not multiply the work that a small file can ask for.
void PixelFinder::spend_data(std::uint64_t bytes) {
  if (bytes > data_left_)
    throw Error(ErrorKind::damaged, "the file is cut off or corrupt: it cannot hold that many pixels");
  data_left_ -= bytes;
}

Blocks PixelFinder::measure_blocks(const Node& node, const TiffLayout& layout) {
  const std::uint64_t across = (layout.size.width - 1) / layout.block.width + 1;
  const std::uint64_t down = (layout.size.height - 1) / layout.block.height + 1;
  const std::uint64_t planes = layout.planar ? layout.samples : 1;
  const std::uint64_t count = across * down * planes;
  const std::uint64_t pixels = layout.tiled ? across * down * layout.block.area() : layout.size.area();
  const std::uint64_t unit = std::max<std::int64_t>(layout.subsampling.area(), 1);
  Blocks blocks;
  blocks.decoded = (unit > 1 ? pixels + 2 * pixels / unit : pixels * layout.samples) * layout.bits / 8;

  const auto offsets = node.ifd.value(layout.tiled ? tile_offsets : strip_offsets);
  const std::uint16_t sizes_tag = layout.tiled ? tile_sizes : strip_sizes;
  const auto sizes = node.ifd.value(sizes_tag);
  for (const auto* table : {&offsets, &sizes})
    reading_.budget().spend(*table ? (*table)->bytes.size() : 0);
  // Some writers leave out the size of an image that is in one piece. libtiff then estimates it, as we do.
  const bool unsized = count == planes && (!node.ifd.has(sizes_tag) || (count == 1 && sizes && sizes->whole() == 0));
  if (!offsets || !(sizes || unsized))
    throw Error(ErrorKind::damaged, "the table of its strips or tiles is cut off or missing");
  const std::uint64_t file_size = layout.file->size();
  const std::size_t sizes_count = sizes ? sizes->count() : count;
  for (std::size_t i = 0; i < std::min(offsets->count(), sizes_count); ++i) {
    Extent block{offsets->whole(i), sizes ? sizes->whole(i) : 0};
    if (unsized)
      block.size =
          (layout.compression == coding::none ? blocks.decoded : file_size - std::min(block.offset, file_size)) /
          planes;
    if (reading_.lists_parts())
      blocks.each.push_back(block);
    blocks.first = std::min(blocks.first, block.offset);
    blocks.end = std::max(blocks.end, block.end());
    blocks.declared += block.size;
    blocks.present += std::min(block.end(), file_size) - std::min(block.offset, file_size);
  }

  if (unsized)
    reading_.depart("ISO 12234-2 4.2", concat(node.name, " does not give the byte count of its image data"));
  if (offsets->count() != count || sizes_count != count)
    reading_.depart("ISO 12234-2 4.2", concat(node.name, " lists ", offsets->count(), " strips or tiles, not ", count));
  if (blocks.end > file_size)
    reading_.depart("ISO 12234-2 4.2", concat("the image data of ", node.name, " runs past the end of the file"));
  if (layout.compression == coding::none && blocks.declared < blocks.decoded)
    reading_.depart("ISO 12234-2 4.2",
                    concat(node.name, " has ", blocks.declared, " bytes of image data for ", layout.size, " pixels"));
  if (blocks.present == 0)
    throw Error(ErrorKind::damaged, "its data is cut off");
  spend_data(count);
  return blocks;
}

PixelFinder::Found PixelFinder::describe(const Node& node, bool main) {
  const Ifd& ifd = node.ifd;
  if (const auto start = ifd.whole(exif_tag::thumbnail_offset); start && !ifd.has(strip_offsets)) {
    const Extent place{*start, ifd.whole(exif_tag::thumbnail_size).value_or(0)};
    spend_data(std::min(place.size, ifd.data()->size()));
    return {reading_.jpeg_image(ifd.data(), place)};
  }

  const TiffLayout layout = read_layout(ifd, reading_.limits());
  const Blocks blocks = measure_blocks(node, layout);
  const bool cfa = layout.photometric == space::cfa;
  const auto pattern = cfa ? read_pattern(ifd) : std::nullopt;
  std::string obstacle = why_undecodable(layout);
  if (layout.compression == coding::jpeg && !starts_jpeg(*ifd.data(), blocks.first)) {
    obstacle = "its data is not JPEG, as its tags say";
    reading_.depart("ISO 12234-2 4.6.1", concat("the image data of ", node.name, " is not a JPEG stream"));
  } else if (obstacle.empty() && cfa && layout.compression == coding::none && blocks.declared < blocks.decoded) {
    obstacle = "it has less raw data than its size needs";
  } else if (obstacle.empty() && cfa && !pattern) {
    obstacle = "it declares no usable colour pattern";
  }

  if (const auto raw = main ? raw_finder_.makers_raw(ifd, layout, blocks, obstacle.empty()) : std::nullopt) {
    const Size real = raw->size;
    if (real.width > layout.size.width || real.height > layout.size.height)
      reading_.depart("ISO 12234-2 4.2", concat(node.name, " says ", layout.size, ", and its raw data gives ", real));
    return found_raw({*raw, layout.size}, blocks.each);
  }
  if (!obstacle.empty())
    throw Error(ErrorKind::unsupported, concat("its data cannot be decoded: ", obstacle));
  // A flat picture deflates 1,000 to 1. Without compression, the margin lets a cut-off file open.
  spend_data(std::max(blocks.present, blocks.decoded / (layout.compression == coding::none ? 16 : 512)));
  const RasterPtr samples_as_stored = tiff_raster(layout, reading_.limits());
  if (pattern)
    return found_raw({raw_finder_.described_raw(layout, samples_as_stored, *pattern, main)}, blocks.each);
  if (const int shown = layout.format().channels; main && static_cast<int>(layout.samples) > shown)
    reading_.warn(concat(node.name, " has ", layout.samples, " samples a pixel, and only the first ",
                         shown == 1 ? "is" : "3 are", " shown; a TIFF reader shows the others, such as alpha"),
                  Reading::Cause::unsupported);
  Image image{.data = blocks.each};
  image.set_raster(samples_as_stored);
  // libtiff reads one huge strip without compression in parts.
  const bool huge_plain_strip = !layout.tiled && layout.compression == coding::none && layout.block.height > 256;
  image.frame.block = huge_plain_strip ? Size{layout.size.width, 64} : layout.block;
  return {std::move(image)};
}

PixelFinder::Found PixelFinder::describe_hidden_raw() {
  return found_raw({raw_finder_.hidden_raw()}, {});
}

} // namespace polyframe::ep
