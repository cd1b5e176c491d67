#include "metadata.h"

namespace polyframe::gimp {

bool load_tags(GimpMetadata* into, const Metadata& metadata) {
  const Bytes jpeg = metadata_as_jpeg({.exif = metadata.exif, .xmp = metadata.xmp, .iptc = metadata.iptc});
  gexiv2_log_set_level(GEXIV2_LOG_LEVEL_ERROR); // Or it prints a line for each XMP namespace that GIMP did not know.
  GError* error = nullptr;
  const bool loaded = gexiv2_metadata_open_buf(GEXIV2_METADATA(into), jpeg.data(), std::ssize(jpeg), &error);
  g_clear_error(&error);
  return loaded;
}

Owned<GimpColorProfile> profile_for(GimpImageBaseType type, const Bytes& icc) {
  if (icc.empty())
    return nullptr;
  Owned<GimpColorProfile> profile(gimp_color_profile_new_from_icc_profile(icc.data(), icc.size(), nullptr));
  const auto fits = type == GIMP_GRAY ? gimp_color_profile_is_gray : gimp_color_profile_is_rgb;
  return profile && fits(profile.get()) ? std::move(profile) : nullptr;
}

Resolution resolution_of(Image image) {
  Resolution resolution{.unit = Resolution::Unit::inch};
  gimp_image_get_resolution(image, &resolution.x, &resolution.y);
  return resolution;
}

void set_resolution(Image image, const Resolution& resolution) {
  double factor = resolution.unit == Resolution::Unit::centimetre ? 2.54 : 1;
  if (resolution.unit == Resolution::Unit::none && resolution.x > 0)
    factor = resolution_of(image).x / resolution.x;
  const double x = resolution.x * factor;
  const double y = resolution.y * factor;
  const auto allowed = [](double value) { return value >= GIMP_MIN_RESOLUTION && value <= GIMP_MAX_RESOLUTION; };
  if (allowed(x) && allowed(y))
    gimp_image_set_resolution(image, x, y);
}

} // namespace polyframe::gimp
