#include "codecs/tiff/tiff_blocks.h"

#include <cmath>
#include <cstring>

#include "io/budget.h"

namespace polyframe {
namespace {

/// libtiff has put 16-bit samples in the machine's order; other depths are packed from the top bit.
std::uint32_t sample_at(const std::uint8_t* row, std::size_t index, std::uint32_t bits) {
  if (bits == 8)
    return row[index];
  if (bits == 16) {
    std::uint16_t sample = 0;
    std::memcpy(&sample, row + 2 * index, 2);
    return sample;
  }
  const std::uint8_t* bytes = row + index * bits / 8;
  return (bytes[0] << 16 | bytes[1] << 8 | bytes[2]) >> (24 - bits - index * bits % 8) & ((1U << bits) - 1);
}

template <class Sample>
void unpack_row(const TiffLayout& layout, const std::uint8_t* from, int plane, Sample* to, int width) {
  const std::size_t channels = layout.format().channels;
  const std::size_t step = layout.planar ? 1 : layout.samples;
  const std::uint32_t top = (1U << layout.bits) - 1;
  const std::uint32_t new_top = layout.photometric == photometric::cfa ? top : std::numeric_limits<Sample>::max();
  const std::uint32_t inversion = layout.photometric == photometric::white_is_zero ? top : 0;
  for (std::size_t channel = 0; channel < (layout.planar ? 1 : channels); ++channel)
    for (std::size_t x = 0; x < static_cast<std::size_t>(width); ++x) {
      const std::uint32_t sample = sample_at(from, x * step + channel, layout.bits) ^ inversion;
      to[x * channels + channel + plane] =
          static_cast<Sample>(top == new_top ? sample : (sample * new_top + top / 2) / top);
    }
}

int divided_up(int value, int by) {
  return (value + by - 1) / by;
}

} // namespace

TiffBlocks::TiffBlocks(const TiffLayout& layout, const Limits& limits) : layout_(layout), reader_(layout, limits) {
  std::uint32_t width = layout.size.width;
  std::uint32_t height = layout.size.height;
  if (layout.tiled) {
    TIFFGetField(reader_.handle(), TIFFTAG_TILEWIDTH, &width);
    TIFFGetField(reader_.handle(), TIFFTAG_TILELENGTH, &height);
    if (Size{static_cast<int>(width), static_cast<int>(height)} != layout.block)
      throw Error(ErrorKind::damaged, "the TIFF directory contradicts itself");
  } else {
    TIFFGetFieldDefaulted(reader_.handle(), TIFFTAG_ROWSPERSTRIP, &height);
    height = std::clamp<std::uint32_t>(height, 1, layout.size.height);
  }
  block_ = {static_cast<int>(width), static_cast<int>(height)};

  const bool stays_ycbcr =
      layout.photometric == photometric::ycbcr && (layout.compression != compression::jpeg || layout.planar);
  if (stays_ycbcr)
    prepare_ycbcr();
  const bool only_whole = layout.tiled || layout.planar || stays_ycbcr || layout.compression == compression::jbig;
  by_rows_ = !only_whole && block_.area() > 1 << 20;
  if (by_rows_)
    block_.height = std::min(block_.height, 16);
  pixels_.emplace(block_, layout.format());
}

void TiffBlocks::prepare_ycbcr() {
  float* luma = nullptr;
  float* reference = nullptr;
  TIFFGetFieldDefaulted(reader_.handle(), TIFFTAG_YCBCRCOEFFICIENTS, &luma);
  TIFFGetFieldDefaulted(reader_.handle(), TIFFTAG_REFERENCEBLACKWHITE, &reference);
  const auto sane = [](float value) { return std::abs(value) < 1e6F; };
  if (luma == nullptr || reference == nullptr || !std::all_of(luma, luma + 3, sane) || luma[1] == 0 ||
      !std::all_of(reference, reference + 6, sane))
    throw Error(ErrorKind::damaged, "the YCbCr coefficients are unusable");
  // The size that libtiff's manual gives for the structure and its tables.
  const std::size_t size = sizeof(TIFFYCbCrToRGB) + sizeof(long) + 256 * (4 + 5 * sizeof(std::int32_t));
  ycbcr_tables_.resize(size / sizeof(std::max_align_t) + 1);
  TIFFYCbCrToRGBInit(reinterpret_cast<TIFFYCbCrToRGB*>(ycbcr_tables_.data()), luma, reference);
}

bool TiffBlocks::fetch(Point corner, int plane, int rows, std::uint8_t* into, std::size_t size) {
  TIFF* tiff = reader_.handle();
  const auto sample = static_cast<std::uint16_t>(plane);
  const auto wanted = static_cast<tmsize_t>(size);
  std::memset(into, 0, size); // Codecs leave the rest of a short block as it was.
  if (layout_.tiled)
    return TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, corner.x, corner.y, 0, sample), into, wanted) == wanted;
  if (!by_rows_)
    return TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, corner.y, sample), into, wanted) == wanted;

  const std::size_t row_size = size / rows;
  if (TIFFScanlineSize64(tiff) != row_size)
    return false;
  // A compressed strip can only be read from its first row on.
  next_row_ = std::max(next_row_, corner.y / layout_.block.height * layout_.block.height);
  for (; next_row_ < corner.y + rows; ++next_row_)
    if (TIFFReadScanline(tiff, into + std::max(0, next_row_ - corner.y) * row_size, next_row_, 0) != 1)
      return false;
  return true;
}

bool TiffBlocks::read_samples(Point corner, int rows) {
  const PixelFormat format = layout_.format();
  const std::size_t per_pixel = layout_.planar ? 1 : layout_.samples;
  const std::size_t row_size = (block_.width * per_pixel * layout_.bits + 7) / 8;
  if (static_cast<int>(layout_.bits) == format.bits && static_cast<int>(per_pixel) == format.channels &&
      layout_.photometric != photometric::white_is_zero)
    return fetch(corner, 0, rows, pixels_->row(0), row_size * rows);

  stored_.resize(row_size * rows + 2); // `sample_at` looks ahead.
  for (int plane = 0; plane < (layout_.planar ? format.channels : 1); ++plane) {
    if (!fetch(corner, plane, rows, stored_.data(), row_size * rows))
      return false;
    for (int y = 0; y < rows; ++y)
      if (format.bits == 8)
        unpack_row(layout_, &stored_[y * row_size], plane, pixels_->row(y), block_.width);
      else
        unpack_row(layout_, &stored_[y * row_size], plane, pixels_->row<std::uint16_t>(y), block_.width);
  }
  return true;
}

/// Chroma is repeated over its unit of luminance samples, as libtiff's own RGB reader does.
bool TiffBlocks::read_subsampled(Point corner, int rows) {
  const auto [across, down] = layout_.subsampling;
  const std::size_t units_across = divided_up(block_.width, across);
  const std::size_t units = units_across * divided_up(rows, down);
  const std::size_t unit_size = across * down + 2;
  const std::size_t luminance_size = static_cast<std::size_t>(block_.width) * rows;
  stored_.resize(units * unit_size);
  if (layout_.planar ? !(fetch(corner, 0, rows, stored_.data(), luminance_size) &&
                         fetch(corner, 1, rows, &stored_[luminance_size], units) &&
                         fetch(corner, 2, rows, &stored_[luminance_size + units], units))
                     : !fetch(corner, 0, rows, stored_.data(), stored_.size()))
    return false;
  for (int y = 0; y < rows; ++y)
    for (int x = 0; x < block_.width; ++x) {
      const std::size_t unit = y / down * units_across + x / across;
      std::uint8_t* pixel = pixels_->row(y) + 3 * x;
      pixel[0] = stored_[layout_.planar ? static_cast<std::size_t>(y) * block_.width + x
                                        : unit * unit_size + y % down * across + x % across];
      pixel[1] = stored_[layout_.planar ? luminance_size + unit : (unit + 1) * unit_size - 2];
      pixel[2] = stored_[layout_.planar ? luminance_size + units + unit : (unit + 1) * unit_size - 1];
    }
  return true;
}

void TiffBlocks::ycbcr_to_rgb(int rows) {
  for (std::uint8_t* pixel = pixels_->row(0); pixel != pixels_->row(rows); pixel += 3) {
    std::array<std::uint32_t, 3> rgb{};
    TIFFYCbCrtoRGB(reinterpret_cast<TIFFYCbCrToRGB*>(ycbcr_tables_.data()), pixel[0], pixel[1], pixel[2], rgb.data(),
                   &rgb[1], &rgb[2]);
    std::ranges::transform(rgb, pixel, [](std::uint32_t value) { return static_cast<std::uint8_t>(value); });
  }
}

TiffBlocks::Outcome TiffBlocks::read(Point corner) {
  const int rows = layout_.tiled ? block_.height : std::min(block_.height, layout_.size.height - corner.y);
  const bool ycbcr = !ycbcr_tables_.empty();
  const bool readable = ycbcr ? read_subsampled(corner, rows) : read_samples(corner, rows);
  if (!readable)
    std::memset(pixels_->row(0), 0, pixels_->bytes().size());
  else if (ycbcr)
    ycbcr_to_rgb(rows);
  return {readable, reader_.take_complaint()};
}

} // namespace polyframe
