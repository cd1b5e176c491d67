#include "codecs/raw/computed_raster.h"
#include "codecs/raw/libraw_session.h"

// What LibRaw knows of a camera and its sensor, in our terms.

namespace polyframe {
namespace {

/// The smallest tile that repeats.
FilterPattern shortened(FilterPattern pattern) {
  auto& colours = pattern.colours;
  while (pattern.size.height > 2 && pattern.size.height % 2 == 0 &&
         std::equal(colours.begin() + std::ssize(colours) / 2, colours.end(), colours.begin())) {
    pattern.size.height /= 2;
    colours.resize(colours.size() / 2);
  }
  return pattern;
}

std::optional<Rect> inset_of(const libraw_image_sizes_t& sizes) {
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
  const auto& crop = sizes.raw_inset_crops[0];
#else
  const auto& crop = sizes.raw_inset_crop;
#endif
  const Rect inset{crop.cleft - sizes.left_margin, crop.ctop - sizes.top_margin, crop.cwidth, crop.cheight};
  const bool inside = !inset.empty() && inset.intersected({0, 0, sizes.width, sizes.height}) == inset;
  return inside ? std::optional(inset) : std::nullopt;
}

} // namespace

std::optional<Extent> LibRawSession::kodak_jpeg() {
  const auto& unpacker = libraw_internal_data.unpacker_data;
  // LibRaw tells its choice of decoder by name only.
  const char* decoder = unpack_function_name();
  if (decoder == nullptr || !std::string_view(decoder).starts_with("kodak_jpeg_load_raw"))
    return std::nullopt;
  return Extent{static_cast<std::uint64_t>(unpacker.data_offset), static_cast<std::uint64_t>(unpacker.data_size)};
}

RawImage LibRawSession::describe() {
  const libraw_image_sizes_t& sizes = imgdata.sizes;
  const Size lit{sizes.width, sizes.height};
  RawImage raw{.inset = inset_of(sizes),
               .camera = camera(),
               .halves = imgdata.idata.filters > 1000 && is_fuji_rotated() == 0,
               .offset = static_cast<std::uint64_t>(libraw_internal_data.unpacker_data.data_offset)};
  check(adjust_sizes_info_only());
  raw.size = {sizes.iwidth, sizes.iheight};
  if (raw.size != lit)
    raw.inset.reset();
  return raw;
}

Camera LibRawSession::camera() const {
  const libraw_colordata_t& colour = imgdata.color;
  Camera camera{.black = static_cast<int>(colour.black + colour.cblack[0]),
                .white = static_cast<int>(colour.maximum),
                .pixel_aspect = imgdata.sizes.pixel_aspect};
  if (colour.cam_mul[0] > 0.00001F)
    camera.as_shot = std::to_array(colour.cam_mul);
  if (colour.cam_xyz[0][0] == 0)
    return camera;
  camera.daylight = std::to_array(colour.pre_mul);
  if (imgdata.idata.colors == 3) {
    ColourMatrix& matrix = camera.to_srgb.emplace();
    for (std::size_t row = 0; row < 3; ++row)
      std::copy_n(colour.rgb_cam[row], 3, matrix[row].begin());
  }
  return camera;
}

void LibRawSession::adopt(const Camera& camera) {
  libraw_colordata_t& colour = imgdata.color;
  imgdata.sizes.pixel_aspect = camera.pixel_aspect;
  if (camera.as_shot)
    std::ranges::copy(*camera.as_shot, colour.cam_mul);
  if (camera.daylight)
    std::ranges::copy(*camera.daylight, colour.pre_mul);
  if (camera.to_srgb) {
    for (std::size_t row = 0; row < 3; ++row)
      std::ranges::copy((*camera.to_srgb)[row], colour.rgb_cam[row]);
    libraw_internal_data.internal_output_params.raw_color = 0;
  }
}

Sensor LibRawSession::sensor() {
  const libraw_image_sizes_t& sizes = imgdata.sizes;
  const libraw_colordata_t& levels = imgdata.color;
  if (imgdata.rawdata.raw_image == nullptr)
    throw Error(ErrorKind::unsupported, "this raw data has no single value a pixel, so view=sensor cannot show it");
  Sensor sensor;
  sensor.values = computed_raster(Rect::of(sensor_size()), {1, 16}, [self = shared_from_this()](const Job&) {
    const libraw_data_t& data = self->imgdata;
    return Computed{{data.rawdata.raw_image, self->sensor_size(), 1, data.sizes.raw_pitch / 2, 1, 0, self}};
  });
  sensor.white = static_cast<int>(levels.maximum);
  sensor.black = {static_cast<int>(levels.black + levels.cblack[0])};
  if (imgdata.idata.filters == 0)
    return sensor;

  // LibRaw counts its pattern from the first lit pixel, and ours starts at the sensor's corner.
  const auto index_at = [&](int x, int y) {
    return COLOR(y + 48 - sizes.top_margin % 48, x + 48 - sizes.left_margin % 48) & 3;
  };
  const unsigned filters = imgdata.idata.filters;
  FilterPattern pattern{filters == 9 ? Size{6, 6} : filters < 1000 ? Size{16, 16} : Size{2, 8}};
  for (int i = 0; i < pattern.size.area(); ++i) {
    const char letter = imgdata.idata.cdesc[index_at(i % pattern.size.width, i / pattern.size.width)];
    pattern.colours.push_back(static_cast<FilterColour>(
        std::min<std::size_t>(std::string_view("RGBCMY").find(letter == 'E' ? 'C' : letter), 6)));
  }
  sensor.pattern = shortened(pattern);
  sensor.black.clear();
  for (int i = 0; i < sensor.pattern.size.area(); ++i)
    sensor.black.push_back(
        static_cast<int>(levels.black + levels.cblack[index_at(i % pattern.size.width, i / pattern.size.width)]));
  return sensor;
}

} // namespace polyframe
