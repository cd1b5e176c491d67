#include "export/layer_pixels.h"

namespace polyframe::gimp {
namespace {

/// Reads in the layer's own format, so that no colours are converted.
class LayerReader {
public:
  explicit LayerReader(Layer layer)
      : buffer_(gimp_drawable_get_buffer(as_drawable(layer)), g_object_unref), size_(bounds_of(layer).size()),
        channels_(babl_format_get_bytes_per_pixel(gegl_buffer_get_format(buffer_.get()))) {
    if (channels_ != 1 && channels_ != 3)
      throw Error(ErrorKind::unsupported, "GIMP could not convert a layer to 8-bit grey or RGB");
  }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int channels() const { return channels_; }

  void read(int first_row, int row_count, std::uint8_t* into) const {
    const GeglRectangle rows{0, first_row, size_.width, row_count};
    gegl_buffer_get(buffer_.get(), &rows, 1, nullptr, into, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  }

  [[nodiscard]] Bytes row(int y) const {
    Bytes samples(static_cast<std::size_t>(size_.width) * channels_);
    read(y, 1, samples.data());
    return samples;
  }

private:
  std::shared_ptr<GeglBuffer> buffer_;
  Size size_;
  int channels_;
};

bool is_neutral(const LayerReader& rgb) {
  for (int y = 0; y < rgb.size().height; ++y) {
    const Bytes row = rgb.row(y);
    for (std::size_t i = 0; i < row.size(); i += 3)
      if (row[i] != row[i + 1] || row[i] != row[i + 2])
        return false;
  }
  return true;
}

void read_first_channel(const LayerReader& rgb, int first_row, int row_count, std::uint8_t* into) {
  for (int y = first_row; y < first_row + row_count; ++y) {
    const Bytes row = rgb.row(y);
    for (std::size_t i = 0; i < row.size(); i += 3)
      *into++ = row[i];
  }
}

} // namespace

void take_pixels(Layer layer, FrameToWrite& into) {
  const LayerReader reader(layer);
  const bool grey_again = into.frame.pixels.channels == 1 && reader.channels() == 3 && is_neutral(reader);
  into.frame.size = reader.size();
  into.frame.pixels = {grey_again ? 1 : reader.channels(), 8};
  if (grey_again)
    into.read_rows = std::bind_front(read_first_channel, reader);
  else
    into.read_rows = std::bind_front(&LayerReader::read, reader);
}

bool same_pixels(Layer a, Layer b) {
  const LayerReader first(a);
  const LayerReader second(b);
  if (first.size() != second.size())
    return false;
  for (int y = 0; y < first.size().height; ++y)
    if (first.row(y) != second.row(y))
      return false;
  return true;
}

} // namespace polyframe::gimp
