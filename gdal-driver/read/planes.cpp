#include "read/planes.h"

#include <algorithm>
#include <cstring>
#include <vector>

namespace polyframe::driver {
namespace {

Canvas canvas_of(const Planes& target) {
  Canvas canvas{.origin = {target.area.x, target.area.y},
                .sample = sample_of({.bits = GDALGetDataTypeSizeBits(target.type)}),
                .pixel_stride = target.pixel_space,
                .row_stride = target.line_space};
  for (int channel = 0; channel < std::ssize(target.channels); ++channel) {
    std::uint8_t* sample = target.channels.at(channel);
    if (sample == nullptr)
      continue;
    if (canvas.data == nullptr)
      canvas.data = sample;
    // As integers, because cache blocks are separate allocations.
    canvas.channel_offsets.at(channel) =
        reinterpret_cast<std::intptr_t>(sample) - reinterpret_cast<std::intptr_t>(canvas.data);
  }
  return canvas;
}

} // namespace

void copy_planes(const Planes& from, const Planes& to) {
  const Rect area = from.area.intersected(to.area);
  if (area.empty())
    return;
  const GSpacing sample_bytes = GDALGetDataTypeSizeBytes(to.type);
  const bool is_plain = from.type == to.type && from.pixel_space == sample_bytes && to.pixel_space == sample_bytes;
  for (int y = area.y; y < area.bottom(); ++y)
    for (int channel = 0; channel < std::ssize(to.channels); ++channel) {
      if (from.channels.at(channel) == nullptr || to.channels.at(channel) == nullptr)
        continue;
      // With less work between them, the cache misses of a window's short rows overlap.
      if (is_plain)
        std::memcpy(to.at(channel, area.x, y), from.at(channel, area.x, y), area.width * sample_bytes);
      else
        GDALCopyWords(from.at(channel, area.x, y), from.type, static_cast<int>(from.pixel_space),
                      to.at(channel, area.x, y), to.type, static_cast<int>(to.pixel_space), area.width);
    }
}

void PlanesDestination::put(const Band& band) {
  const Rect shown = orientation_.to_shown(band.area.moved(region_.x, region_.y));
  put_part(band, shown.intersected(targets_.buffer.area), targets_.buffer);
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
  const Planes& buffer = targets_.buffer;
  const Rect wanted = area.moved(region_.x, region_.y);
  if (orientation_.turns() || wanted.intersected(buffer.area) != wanted || buffer.type != type_)
    return {};
  return CanvasDestination(canvas_of(buffer)).lend(wanted, format);
}

void PlanesDestination::paint_part(const Band& band, const Rect& part, const Planes& target) const {
  const Rect stored = orientation_.to_stored(part);
  Band clipped = band;
  clipped.area = stored;
  clipped.data =
      band.row(stored.y - region_.y - band.area.y) + (stored.x - region_.x - band.area.x) * band.format.pixel_bytes();

  if (!orientation_.turns() && band.format == PixelFormat{3, 8} && target.pixel_space == 1 &&
      std::ranges::count(target.channels, nullptr) == 0) { // The usual case, in which GDAL is the faster.
    for (int row = 0; row < part.height; ++row) {
      const auto start = [&](int channel) -> void* { return target.at(channel, part.x, part.y + row); };
      std::array starts{start(0), start(1), start(2)};
      GDALDeinterleave(clipped.row(row), GDT_Byte, 3, starts.data(), GDT_Byte, part.width);
    }
    return;
  }
  paint(clipped, orientation_.to_stored(canvas_of(target), part));
}

} // namespace polyframe::driver
