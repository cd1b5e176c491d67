#include "systems/views.h"

#include <algorithm>

#include "polyframe/polyframe.h"

namespace systems {
namespace {

std::uint64_t checksum_of_frame(const polyframe::File& file, std::size_t index) {
  const polyframe::Frame& frame = file.frames()[index];
  fixtures::Bytes pixels(frame.size.area() * frame.pixels.pixel_bytes());
  polyframe::CanvasDestination canvas(polyframe::Canvas::packed(pixels.data(), frame.size.width, frame.pixels));
  std::ignore = file.decode(index, {}, 1, canvas);
  std::uint64_t sum = 0xCBF29CE484222325; // FNV-1a
  for (const std::uint8_t byte : pixels)
    sum = (sum ^ byte) * 0x100000001B3;
  return sum;
}

} // namespace

std::string checksums_of_views(const fixtures::Bytes& file, const std::string& name,
                               const std::vector<std::string>& options) {
  polyframe::OpenOptions settings;
  for (const std::string& option : options)
    set_option(settings, option.substr(0, option.find('=')), option.substr(option.find('=') + 1));
  const auto source = polyframe::memory_source(file, name);
  const polyframe::File whole = polyframe::File::open(source, settings);
  std::vector<polyframe::View> views(whole.views().begin(), whole.views().end());
  if (std::ranges::any_of(options, [](const std::string& option) { return option.starts_with("view="); }))
    views = {settings.view};

  std::string lines;
  for (const polyframe::View view : views) {
    settings.view = view;
    const polyframe::File shown = polyframe::File::open(source, settings);
    for (std::size_t i = 0; i < shown.frames().size(); ++i)
      lines += std::string(view_name(view)) + " " + shown.frames()[i].label + " " +
               std::to_string(checksum_of_frame(shown, i)) + "\n";
  }
  return lines;
}

} // namespace systems
