#include "formats/raw_frames.h"

#include "containers/exif.h"
#include "develop/raw_development.h"
#include "raster/profiles.h"

namespace polyframe {
namespace {

/// The part that the camera's own pictures show.
Rect stated_area(const RawFrame& found) {
  const auto& [raw, stated] = found;
  // Real borders take under 3%. A much smaller size is stale, or that of the camera's JPEG.
  const auto plausible = [](int part, int whole) { return part <= whole && part >= whole - whole / 5; };
  const bool usable = stated && *stated != raw.size && plausible(stated->width, raw.size.width) &&
                      plausible(stated->height, raw.size.height);
  if (!usable || (raw.inset && raw.inset->size() == *stated))
    return raw.inset.value_or(Rect::of(raw.size));
  return Rect::of(*stated, {(raw.size.width - stated->width) / 2, (raw.size.height - stated->height) / 2});
}

Previews previews_of(const Document& document, std::size_t index, const Rect& area) {
  constexpr int smallest_side = 12;
  Previews previews{.area = area, .picture_orientation = document.images[index].frame.orientation};
  for (const Image& image : document.images) {
    const Frame& frame = image.frame;
    if (frame.parent == index && (frame.role == Role::preview || frame.role == Role::thumbnail) && !image.sensor &&
        frame.pixels.channels == 3 && std::min(frame.size.width, frame.size.height) >= smallest_side)
      previews.largest_first.push_back({image.raster, frame.orientation});
  }
  std::ranges::stable_sort(previews.largest_first, std::greater(),
                           [](const Previews::Preview& preview) { return preview.pixels->size().area(); });
  return previews;
}

std::string balance_source(const Development& development, const std::optional<Camera>& camera) {
  switch (development.options.white_balance.mode) {
  case WhiteBalance::Mode::camera:
    if (!development.previews.largest_first.empty())
      return "preview";
    return !camera ? "none" : camera->as_shot ? "as shot" : "average of the picture";
  case WhiteBalance::Mode::automatic:
    return "average of the picture";
  case WhiteBalance::Mode::daylight:
    return camera && camera->daylight ? "daylight" : "none";
  case WhiteBalance::Mode::multipliers:
    break;
  }
  return "multipliers";
}

} // namespace

Image RawFrame::image() const {
  Image image{.sensor = raw.sensor};
  image.set_raster(developed_raster(raw, {.window = Rect::of(raw.size)}));
  return image;
}

void apply_raw_options(Document& document, std::size_t index, const RawFrame& found, Format format, Reading& reading) {
  const OpenOptions& options = reading.options();
  if (options.view == View::sensor)
    return;
  Image& image = document.images[index];
  const Rect whole = Rect::of(found.raw.size);
  Development development{options.raw, options.crop == Crop::yes ? stated_area(found) : whole};
  const RawOptions& raw = development.options;
  if (raw.look == Look::camera) {
    development.previews = previews_of(document, index, stated_area(found));
    if (development.previews.largest_first.empty() && image.frame.role == Role::picture)
      reading.warn("look=camera needs a preview or thumbnail in colour, so the look is neutral",
                   Reading::Cause::request);
  }
  if (raw.white_balance.mode == WhiteBalance::Mode::daylight && !(found.raw.camera && found.raw.camera->daylight))
    reading.warn("white-balance=daylight needs a camera whose colours LibRaw knows, so no balance is applied",
                 Reading::Cause::request);

  image.set_raster(developed_raster(found.raw, development));
  image.add(format, "WhiteBalanceSource", balance_source(development, found.raw.camera));
  if (development.window != whole)
    image.add(format, "CropApplied", "yes");
  image.metadata = [own = image.metadata, shape = image.shape(), linear = raw.look == Look::linear] {
    Metadata metadata = own ? own() : Metadata{};
    fit_exif(metadata.exif, shape);
    if (linear) {
      metadata.icc = linear_rgb_profile(srgb_primaries, "Linear sRGB");
      mark_exif_uncalibrated(metadata.exif);
    }
    return metadata;
  };
}

} // namespace polyframe
