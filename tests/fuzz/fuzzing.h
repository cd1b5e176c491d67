#pragma once

#include <cstdlib>

#include "polyframe/polyframe.h"

namespace fuzzing {

using namespace polyframe;

/// Small limits keep each run short. Anything but an `Error` is a finding.
inline OpenOptions small_limits() {
  return {.limits = {.frames = 64, .megapixels = 1, .metadata_mib = 4}};
}

inline void require(bool holds) {
  if (!holds)
    std::abort();
}

template <class Work>
void allowing_errors(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    require(clean_text(error.what()).size() == std::string_view(error.what()).find_last_not_of(' ') + 1);
  }
}

inline void inspect(const File& file) {
  require(!file.frames().empty() && file.representative() < file.frames().size());
  for (std::size_t i = 0; i < file.frames().size(); ++i) {
    const Frame& frame = file.frames()[i];
    require(frame.size.area() > 0 && frame.orientation >= 1 && frame.orientation <= 8);
    require(frame.parent.value_or(0) < file.frames().size());
    for (const Property& property : frame.properties)
      require(clean_text(property.value + ".") == property.value + ".");
    std::ignore = metadata_as_jpeg(file.metadata(i));
    std::ignore = file.exif_thumbnail(i);
    std::ignore = file.jpeg_stream(i);
  }
  std::ignore = file.frame_bytes(file.frames().size() - 1);
  std::uint64_t covered = 0;
  for (const FilePart& part : file.parts()) {
    require(part.offset == covered && part.size > 0);
    covered += part.size;
  }
}

/// Runs one format's parser, checker and metadata, and decodes nothing.
inline int parse(std::span<const std::uint8_t> data, Format format, const char* name) {
  allowing_errors([&] {
    const auto source = borrowed_source(data, name);
    std::ignore = identify(*source);
    OpenOptions options = small_limits();
    options.check = true;
    inspect(File::open(source, format, options));
  });
  return 0;
}

inline Bytes decode(const File& file, std::size_t frame, std::optional<Rect> region = {}, int scale = 1) {
  const Frame& described = file.frames()[frame];
  const Size size = region ? region->size() : described.size.reduced(scale);
  Bytes pixels(size.area() * described.pixels.pixel_bytes());
  CanvasDestination canvas(Canvas::packed(pixels.data(), size.width, described.pixels));
  file.decode(frame, region, scale, canvas, {1});
  return pixels;
}

} // namespace fuzzing
