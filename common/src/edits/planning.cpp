#include "edits/planning.h"

#include <numeric>

#include "io/text.h"
#include "raster/transform.h"

namespace polyframe {
namespace {

bool is_neutral(std::span<const std::uint8_t> rgb) {
  for (std::size_t i = 0; i < rgb.size(); i += 3)
    if (rgb[i] != rgb[i + 1] || rgb[i] != rgb[i + 2])
      return false;
  return true;
}

std::int64_t total_pixels(std::span<const FrameToWrite> frames) {
  return std::accumulate(frames.begin(), frames.end(), std::int64_t{0},
                         [](std::int64_t sum, const FrameToWrite& each) { return sum + each.frame.size.area(); });
}

} // namespace

Planning::Planning(std::span<const FrameToWrite> frames, const WriteOptions& options, const Control& control)
    : options_(options), threads_(thread_count(control)), progress_(control, total_pixels(frames)) {
  for (const FrameToWrite& each : frames)
    room_ = std::max(room_, 2 * each.frame.size.area());
}

void Planning::warn(std::string text) {
  if (std::ranges::count(warnings_, text) == 0)
    warnings_.push_back(std::move(text));
}

SharedPixels Planning::pixels(const Part& part) {
  if (part.held)
    return part.held;
  if (part.redraw)
    return part.redraw(job());
  const Frame& frame = part.frame;
  const auto pixels = std::make_shared<PixelBuffer>(frame.size, PixelFormat{frame.pixels.channels, 8});
  for_each_slice(Rect::of(frame.size), 1 << 20, [&](const Rect& slice) {
    if (frame.pixels.bits == 8) {
      part.read_rows(slice.y, slice.height, pixels->row(slice.y));
    } else {
      const PixelBuffer deep(slice.size(), frame.pixels);
      part.read_rows(slice.y, slice.height, deep.row(0));
      pixels->put(deep.band(Rect::of(slice.size()), {0, slice.y}));
    }
    progress_.advance(slice.size().area());
  });
  if (is_map(frame.role) && frame.pixels.channels == 3 && is_neutral(pixels->bytes()))
    return converted(*pixels, {1, 8});
  return pixels;
}

void Planning::hold(Part& part, SharedPixels pixels) {
  if (part.held || pixels->size().area() > room_)
    return;
  room_ -= pixels->size().area();
  part.held = std::move(pixels);
}

std::string name_of(const Part& part) {
  switch (part.frame.role) {
  case Role::gain_map:
    return "the gain map";
  case Role::depth:
    return "the depth map";
  case Role::auxiliary:
    return concat("the ", lower_case(part.frame.property("ItemSemantic").value_or("auxiliary")), " image");
  default:
    return concat("the ", role_name(part.frame.role));
  }
}

} // namespace polyframe
