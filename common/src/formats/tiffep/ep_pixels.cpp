#include "formats/tiffep/ep_pixels.h"

#include "containers/exif.h"
#include "formats/tiffep/ep_tags.h"
#include "io/text.h"

namespace polyframe::ep {
namespace {

namespace space = polyframe::photometric;
namespace coding = polyframe::compression;

TiffLayout read_layout(const Ifd& ifd, const Limits& limits) {
  const std::uint32_t columns = ifd.whole(width).value_or(0);
  const std::uint32_t rows = ifd.whole(length).value_or(0);
  const bool tiled = ifd.has(tile_width);
  const std::uint32_t block_columns = tiled ? ifd.whole(tile_width).value_or(0) : columns;
  const std::uint32_t block_rows =
      tiled ? ifd.whole(tile_length).value_or(0) : std::min(rows, ifd.whole(rows_per_strip).value_or(rows));
  if (std::min({columns, rows, block_columns, block_rows}) == 0)
    throw Error(ErrorKind::damaged, "its size, or that of its strips or tiles, is 0");
  enforce_pixels(limits, columns, rows);
  enforce_pixels(limits, block_columns, block_rows);

  TiffLayout layout{ifd.data(), ifd.offset(), {static_cast<int>(columns), static_cast<int>(rows)}};
  layout.samples = std::min<std::uint32_t>(ifd.whole(samples).value_or(1), UINT16_MAX);
  layout.bits = std::min<std::uint32_t>(ifd.whole(bits).value_or(1), 255);
  layout.photometric = ifd.whole(photometric).value_or(layout.samples == 3 ? space::rgb : space::black_is_zero);
  layout.compression = ifd.whole(compression).value_or(coding::none);
  layout.planar = layout.samples > 1 && ifd.whole(planar) == 2U;
  layout.tiled = tiled;
  layout.unsigned_samples = ifd.whole(sample_format).value_or(1) == 1;
  layout.block = {static_cast<int>(block_columns), static_cast<int>(block_rows)};
  if (layout.photometric == space::ycbcr) {
    const Field* field = ifd.find(subsampling);
    const auto factors = field != nullptr && field->count == 2 ? ifd.value(*field) : std::nullopt;
    const auto factor = [&](std::size_t i) { return factors ? static_cast<int>(std::min(factors->whole(i), 9U)) : 2; };
    layout.subsampling = {factor(0), factor(1)};
  }
  return layout;
}

std::optional<FilterPattern> read_pattern(const Ifd& ifd) {
  constexpr std::uint32_t longest = 16; // The largest real pattern is 16x16.
  const Field* field = ifd.find(cfa_pattern);
  const Field* size_field = ifd.find(cfa_size);
  if (field == nullptr || field->count > longest * longest || (size_field != nullptr && size_field->count != 2))
    return std::nullopt;
  const auto codes = ifd.value(*field);
  const auto size = ifd.value(cfa_size);
  const std::uint32_t rows = size ? size->whole(0) : 2;
  const std::uint32_t columns = size ? size->whole(1) : 2;
  if (!codes || rows > longest || columns > longest || codes->count() != rows * columns)
    return std::nullopt;
  FilterPattern pattern{{static_cast<int>(columns), static_cast<int>(rows)}};
  for (std::size_t i = 0; i < codes->count(); ++i) {
    if (codes->whole(i) > static_cast<std::uint32_t>(FilterColour::white))
      return std::nullopt;
    pattern.colours.push_back(static_cast<FilterColour>(codes->whole(i)));
  }
  return pattern;
}

} // namespace

/// Where the strips or tiles lie.
struct PixelFinder::Blocks {
  std::uint64_t first = UINT64_MAX;
  std::uint64_t end = 0;
  std::uint64_t declared = 0; ///< The sum of their byte counts.
  std::uint64_t present = 0;  ///< Of that, what is in the file.
  std::uint64_t decoded = 0;  ///< Their size without compression.
};

PixelFinder::PixelFinder(Reading& reading, std::span<const Node> nodes)
    : reading_(reading),
      single_raw_(std::ranges::count(nodes, space::cfa, [](const Node& node) { return node.ifd.whole(photometric); }) ==
                  1),
      data_left_((1 << 16) + 4 * reading.source()->size()) {}

/// IFDs and blocks that point at the same bytes must not multiply the work that a small file can ask for.
void PixelFinder::spend_data(std::uint64_t bytes) {
  if (bytes > data_left_)
    throw Error(ErrorKind::damaged, "the file is cut off or corrupt: it cannot hold that many pixels");
  data_left_ -= bytes;
}

PixelFinder::Blocks PixelFinder::measure_blocks(const Node& node, const TiffLayout& layout) {
  const auto offsets = node.ifd.value(layout.tiled ? tile_offsets : strip_offsets);
  const auto sizes = node.ifd.value(layout.tiled ? tile_sizes : strip_sizes);
  for (const auto* table : {&offsets, &sizes})
    reading_.budget().spend(*table ? (*table)->bytes.size() : 0);
  if (!offsets || !sizes)
    throw Error(ErrorKind::damaged, "the table of its strips or tiles is cut off or missing");
  const std::uint64_t file_size = layout.file->size();
  Blocks blocks;
  for (std::size_t i = 0; i < std::min(offsets->count(), sizes->count()); ++i) {
    const Extent block{offsets->whole(i), sizes->whole(i)};
    blocks.first = std::min(blocks.first, block.offset);
    blocks.end = std::max(blocks.end, block.end());
    blocks.declared += block.size;
    blocks.present += std::min(block.end(), file_size) - std::min(block.offset, file_size);
  }

  const std::uint64_t across = (layout.size.width - 1) / layout.block.width + 1;
  const std::uint64_t down = (layout.size.height - 1) / layout.block.height + 1;
  const std::uint64_t pixels = layout.tiled ? across * down * layout.block.area() : layout.size.area();
  const std::uint64_t unit = std::max<std::int64_t>(layout.subsampling.area(), 1);
  blocks.decoded = (unit > 1 ? pixels + 2 * pixels / unit : pixels * layout.samples) * layout.bits / 8;
  const std::uint64_t count = across * down * (layout.planar ? layout.samples : 1);
  if (offsets->count() != count || sizes->count() != count)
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

std::optional<RawImage> PixelFinder::camera_raw(const Blocks& blocks, bool needed) {
  constexpr unsigned most = 10; // LibRaw reads no more IFDs than this.
  const unsigned shot = raw_count_++;
  if (shot >= most || !(needed || single_raw_))
    return std::nullopt;
  // Kodak's byte counts are no safe end, so only the end of the file is one.
  const SourcePtr& file = reading_.source();
  try {
    RawImage raw = open_camera_raw(file, {blocks.first, std::max(blocks.end, file->size()) - blocks.first}, shot,
                                   reading_.limits());
    return needed || raw.known_camera ? std::optional(raw) : std::nullopt;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::unsupported && (needed || error.kind() != ErrorKind::damaged))
      throw;
    return std::nullopt;
  }
}

Image PixelFinder::describe(const Node& node, bool main) {
  const Ifd& ifd = node.ifd;
  if (const auto start = ifd.whole(exif_tag::thumbnail_offset); start && !ifd.has(strip_offsets)) {
    const Extent place{*start, ifd.whole(exif_tag::thumbnail_size).value_or(0)};
    spend_data(std::min(place.size, ifd.data()->size()));
    return reading_.jpeg_image(ifd.data(), place);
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

  if (const auto raw = main && (cfa || !obstacle.empty()) ? camera_raw(blocks, !obstacle.empty()) : std::nullopt) {
    const Size real = raw->developed->size();
    if (real.width > layout.size.width || real.height > layout.size.height)
      reading_.depart("ISO 12234-2 4.2", concat(node.name, " says ", layout.size, ", and its raw data gives ", real));
    return Image::of(*raw);
  }
  if (!obstacle.empty())
    throw Error(ErrorKind::unsupported, concat("its data cannot be decoded: ", obstacle));
  // A flat picture deflates 1,000 to 1. Without compression, the margin lets a cut-off file open.
  spend_data(std::max(blocks.present, blocks.decoded / (layout.compression == coding::none ? 16 : 512)));
  const RasterPtr samples_as_stored = tiff_raster(layout, reading_.limits());
  if (pattern)
    return Image::of(open_plain_raw({samples_as_stored, *pattern, {0}, (1 << layout.bits) - 1}));
  Image image;
  image.set_raster(samples_as_stored);
  // libtiff reads one huge strip without compression in parts.
  const bool huge_plain_strip = !layout.tiled && layout.compression == coding::none && layout.block.height > 256;
  image.frame.block = huge_plain_strip ? Size{layout.size.width, 64} : layout.block;
  return image;
}

Image PixelFinder::describe_hidden_raw() {
  return Image::of(open_camera_raw(reading_.source(), {0, reading_.source()->size()}, 0, reading_.limits()));
}

} // namespace polyframe::ep
