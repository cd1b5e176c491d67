#include "edits/planning.h"

#include <numeric>

#include "io/text.h"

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

void Planning::notice(Notice::Code code, const Part& about, std::string text) {
  if (options_.edits == Edits::strict)
    throw Error(ErrorKind::unsupported, "edits=strict writes nothing, since otherwise " + text);
  if (std::ranges::count(notices_, text, &Notice::text) == 0)
    notices_.push_back({code, about.given, std::move(text)});
}

void Planning::from_origin(const Part& about, std::string_view loss, const std::function<void()>& read) {
  try {
    read();
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::cancelled)
      throw;
    notice(Notice::Code::source_unreadable, about,
           concat(loss, ", because the source cannot be read again: ", error.cause()));
  }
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

} // namespace polyframe
