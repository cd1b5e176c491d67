#include "write/layer_pixels.h"

#include "compat/layer_access.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

Bytes row_of(const LayerAccess& layer, int y) {
  Bytes samples(static_cast<std::size_t>(layer.size().width) * layer.pixel_bytes());
  layer.read_rows(y, 1, samples.data());
  return samples;
}

bool is_neutral(const LayerAccess& rgb) {
  for (int y = 0; y < rgb.size().height; ++y) {
    const Bytes row = row_of(rgb, y);
    for (std::size_t i = 0; i < row.size(); i += 3)
      if (row[i] != row[i + 1] || row[i] != row[i + 2])
        return false;
  }
  return true;
}

void read_first_channel(const LayerAccess& rgb, int first_row, int row_count, std::uint8_t* into) {
  for (int y = first_row; y < first_row + row_count; ++y) {
    const Bytes row = row_of(rgb, y);
    for (std::size_t i = 0; i < row.size(); i += 3)
      *into++ = row[i];
  }
}

} // namespace

void take_pixels(Layer layer, FrameToWrite& into) {
  const LayerAccess reader(layer);
  const int channels = reader.pixel_bytes();
  if (channels != 1 && channels != 3)
    throw Error(ErrorKind::unsupported, _("GIMP could not convert a layer to 8-bit gray or RGB"));
  const bool grey_again = into.frame.pixels.channels == 1 && channels == 3 && is_neutral(reader);
  into.frame.size = reader.size();
  into.frame.pixels = {grey_again ? 1 : channels, 8};
  if (grey_again)
    into.read_rows = std::bind_front(read_first_channel, reader);
  else
    into.read_rows = std::bind_front(&LayerAccess::read_rows, reader);
}

bool same_pixels(const FrameToWrite& layer, const FrameToWrite& stored) {
  const Size size = layer.frame.size;
  if (size != stored.frame.size || layer.frame.pixels != stored.frame.pixels)
    return false;
  constexpr int band = 64;
  Bytes ours(layer.frame.pixels.pixel_bytes() * size.width * band);
  Bytes theirs = ours;
  for (int y = 0; y < size.height && ours == theirs; y += band) {
    layer.read_rows(y, std::min(band, size.height - y), ours.data());
    try {
      stored.read_rows(y, std::min(band, size.height - y), theirs.data());
    } catch (const Error&) {
      return false;
    }
  }
  return ours == theirs;
}

} // namespace polyframe::gimp
