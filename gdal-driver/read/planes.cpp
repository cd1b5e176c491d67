#include "read/planes.h"

#include <algorithm>
#include <vector>

namespace polyframe::driver {

void copy_planes(const Planes& from, const Planes& to) {
  const Rect area = from.area.intersected(to.area);
  if (area.empty())
    return;
  for (int y = area.y; y < area.bottom(); ++y)
    for (int channel = 0; channel < std::ssize(to.channels); ++channel)
      if (from.channels.at(channel) != nullptr && to.channels.at(channel) != nullptr)
        GDALCopyWords(from.at(channel, area.x, y), from.type, static_cast<int>(from.pixel_space),
                      to.at(channel, area.x, y), to.type, static_cast<int>(to.pixel_space), area.width);
}

void PlanesDestination::put(const Band& band) {
  const Rect shown = orientation_.to_shown(band.area.moved(region_.x, region_.y));
  for (const Planes& buffer : targets_.buffers)
    put_part(band, shown.intersected(buffer.area), buffer);
  auto block =
      std::ranges::partition_point(targets_.blocks, [&](const Planes& each) { return each.area.bottom() <= shown.y; });
  for (; block != targets_.blocks.end() && block->area.y < shown.bottom(); ++block)
    put_part(band, shown.intersected(block->area), *block);
}

void PlanesDestination::put_part(const Band& band, const Rect& part, const Planes& target) const {
  if (part.empty())
    return;
  if (target.type == type_) {
    paint_part(band, part, target);
    return;
  }
  // The core scales between depths, whereas GDAL keeps the numbers.
  const GSpacing sample_bytes = GDALGetDataTypeSizeBytes(type_);
  const std::size_t plane_bytes = part.size().area() * sample_bytes;
  std::vector<std::uint8_t> memory(plane_bytes * target.channels.size());
  Planes native{part, type_, sample_bytes, sample_bytes * part.width};
  for (std::size_t channel = 0; channel < target.channels.size(); ++channel)
    if (target.channels.at(channel) != nullptr)
      native.channels.at(channel) = memory.data() + channel * plane_bytes;
  paint_part(band, part, native);
  copy_planes(native, target);
}

Destination::Rows PlanesDestination::lend(const Rect& area, PixelFormat format) {
  const Planes& target = targets_.buffers.front();
  const Rect wanted = area.moved(region_.x, region_.y);
  const int sample_bytes = format.bits / 8;
  if (orientation_.turns() || wanted.intersected(target.area) != wanted || target.type != type_ ||
      GDALGetDataTypeSizeBytes(type_) != sample_bytes || target.pixel_space != format.pixel_bytes())
    return {};
  for (int channel = 0; channel < format.channels; ++channel)
    if (target.channels[0] == nullptr || target.channels.at(channel) != target.channels[0] + channel * sample_bytes)
      return {};
  return {target.at(0, wanted.x, wanted.y), target.line_space};
}

void PlanesDestination::paint_part(const Band& band, const Rect& part, const Planes& target) const {
  const Rect stored = orientation_.to_stored(part);
  Band clipped = band;
  clipped.area = stored.moved(-region_.x, -region_.y);
  clipped.data = band.row(clipped.area.y - band.area.y) + (clipped.area.x - band.area.x) * band.format.pixel_bytes();

  if (!orientation_.turns() && band.format == PixelFormat{3, 8} && target.pixel_space == 1 &&
      std::ranges::count(target.channels, nullptr) == 0) { // The usual case, in which GDAL is the faster.
    for (int row = 0; row < part.height; ++row) {
      const auto start = [&](int channel) -> void* { return target.at(channel, part.x, part.y + row); };
      std::array starts{start(0), start(1), start(2)};
      GDALDeinterleave(clipped.row(row), GDT_Byte, 3, starts.data(), GDT_Byte, part.width);
    }
    return;
  }

  // An orientation is only a matter of where the canvas starts and which way its strides go.
  Canvas canvas{.origin = {clipped.area.x, clipped.area.y},
                .sample = sample_of({.bits = GDALGetDataTypeSizeBits(type_)}),
                .pixel_stride = target.pixel_space,
                .row_stride = target.line_space};
  if (orientation_.transposes())
    std::swap(canvas.pixel_stride, canvas.row_stride);
  if (orientation_.reverses_x())
    canvas.pixel_stride = -canvas.pixel_stride;
  if (orientation_.reverses_y())
    canvas.row_stride = -canvas.row_stride;

  const Rect start = orientation_.to_shown({stored.x, stored.y, 1, 1});
  for (int channel = 0; channel < std::ssize(target.channels); ++channel) {
    if (target.channels.at(channel) == nullptr)
      continue;
    std::uint8_t* sample = target.at(channel, start.x, start.y);
    if (canvas.data == nullptr)
      canvas.data = sample;
    // As integers, because cache blocks are separate allocations.
    canvas.channel_offsets.at(channel) =
        reinterpret_cast<std::intptr_t>(sample) - reinterpret_cast<std::intptr_t>(canvas.data);
  }
  paint(clipped, canvas);
}

} // namespace polyframe::driver
