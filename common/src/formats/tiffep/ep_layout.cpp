#include "formats/tiffep/ep_layout.h"

#include "formats/tiffep/ep_tags.h"
#include "io/budget.h"

namespace polyframe::ep {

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
  layout.photometric =
      ifd.whole(photometric)
          .value_or(layout.samples == 3 ? polyframe::photometric::rgb : polyframe::photometric::black_is_zero);
  layout.compression = ifd.whole(compression).value_or(polyframe::compression::none);
  layout.planar = layout.samples > 1 && ifd.whole(planar) == 2U;
  layout.tiled = tiled;
  const std::uint32_t kind = ifd.whole(sample_format).value_or(1);
  layout.unsigned_samples = kind == 1 || kind == 4; // TIFF reads "undefined" as if the tag were absent.
  layout.block = {static_cast<int>(block_columns), static_cast<int>(block_rows)};
  if (layout.photometric == polyframe::photometric::ycbcr) {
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

bool holds_raw_data(const Ifd& ifd) {
  // Of Kodak, Leaf, Sony, Epson, Samsung, Nikon and Pentax.
  constexpr std::array<std::uint32_t, 9> makers_compressions{262, 32867, 65000, 99, 32767, 32769, 32770, 34713, 65535};
  const std::uint32_t kind = ifd.whole(photometric).value_or(0);
  return kind == polyframe::photometric::cfa || kind == polyframe::photometric::linear_raw ||
         std::ranges::count(makers_compressions, ifd.whole(compression).value_or(1)) > 0;
}

} // namespace polyframe::ep
