#include <cstring>

#include "codecs/raw/libraw_session.h"
#include "codecs/raw/libraw_threads.h"
#include "platform/wide_vectors.h"

namespace polyframe {
namespace {

struct LibRawMethod {
  int quality;              ///< LibRaw's number for it.
  unsigned bytes_per_pixel; ///< What it allocates beside the image.
};

LibRawMethod libraw_method(Demosaic demosaic) {
  switch (demosaic) {
  case Demosaic::linear:
    return {0, 0};
  case Demosaic::vng:
    return {1, 0};
  case Demosaic::ppg:
    return {2, 0};
  case Demosaic::dcb:
    return {4, 24};
  case Demosaic::dht:
    return {11, 16};
  case Demosaic::aahd:
    return {12, 48};
  case Demosaic::ahd:
    break;
  }
  return {-1, 0}; // LibRaw's own choice, which is AHD wherever that fits the sensor.
}

ushort clipped_to_16_bits(float value) {
  return static_cast<ushort>(std::clamp(static_cast<int>(value), 0, 65535));
}

} // namespace

void LibRawSession::follow(const Recipe& recipe) {
  using enum WhiteBalance::Mode;
  libraw_output_params_t& params = imgdata.params;
  const WhiteBalance& balance = recipe.balance;
  // Where the file has no balance, LibRaw takes the camera's to be the picture's average.
  params.use_camera_wb = balance.mode == WhiteBalance::Mode::camera && !without_camera_ ? 1 : 0;
  params.use_auto_wb = balance.mode == automatic ? 1 : 0;
  std::ranges::transform(balance.multipliers, params.user_mul, [&](double multiplier) {
    return balance.mode == multipliers ? static_cast<float>(multiplier) : 0;
  });
  params.user_qual = libraw_method(recipe.demosaic).quality;
  params.half_size = recipe.half ? 1 : 0;
  sensor_colours_ = recipe.sensor_colours;

  callbacks.interpolate_bayer_cb = nullptr;
  if (recipe.demosaic == Demosaic::ahd && is_rgb() && imgdata.rawdata.ioparams.fuji_width == 0)
    callbacks.interpolate_bayer_cb = [](void* libraw) {
      auto& self = *static_cast<LibRawSession*>(static_cast<LibRaw*>(libraw));
      self.attempt([&self](const Job& job) { interpolate_in_bands(self.imgdata, job); });
    };
}

/// LibRaw calls this with its working image allocated and untouched. Its own loop looks up each pixel's colour, and
/// takes longer than all its other steps to a picture of half the size.
void LibRawSession::copy_bayer(unsigned short black[4], unsigned short* maximum) {
  prepare_to_fill(imgdata.image, sizeof *imgdata.image * imgdata.sizes.iwidth * imgdata.sizes.iheight);
  if (imgdata.idata.filters <= 1000) {
    LibRaw::copy_bayer(black, maximum);
    return;
  }
  const libraw_image_sizes_t& sizes = imgdata.sizes;
  const int shrink = libraw_internal_data.internal_output_params.shrink;
  const int width = std::min<int>(sizes.width, sizes.raw_width - sizes.left_margin);
  const int height = std::min<int>(sizes.height, sizes.raw_height - sizes.top_margin);
  for (int y = 0; y < height; ++y) {
    const ushort* from =
        imgdata.rawdata.raw_image + std::ptrdiff_t{y + sizes.top_margin} * sizes.raw_pitch / 2 + sizes.left_margin;
    ushort(*to)[4] = imgdata.image + std::ptrdiff_t{y >> shrink} * sizes.iwidth;
    for (const int first : {0, 1}) {
      const int colour = FC(y, first);
      const int level = black[colour];
      int brightest = *maximum;
      for (int x = first; x < width; x += 2) {
        const int value = std::max(from[x] - level, 0);
        to[x >> shrink][colour] = static_cast<ushort>(value);
        brightest = std::max(brightest, value);
      }
      *maximum = static_cast<ushort>(brightest);
    }
  }
}

template <class Change>
void LibRawSession::change_pixels(const Change& change) {
  with_wide_vectors(
      [&] { std::for_each_n(imgdata.image, std::size_t{imgdata.sizes.iwidth} * imgdata.sizes.iheight, change); });
}

// LibRaw's next two loops use no vectors. At full size they stay, so that its pixels are LibRaw's in any version.

void LibRawSession::scale_colors_loop(float multipliers[4]) {
  if (imgdata.params.half_size == 0 || std::any_of(imgdata.color.cblack, imgdata.color.cblack + 6, std::identity()))
    return LibRaw::scale_colors_loop(multipliers);
  change_pixels([by = std::array{multipliers[0], multipliers[1], multipliers[2], multipliers[3]}](ushort(&pixel)[4]) {
    for (std::size_t colour = 0; colour < 4; ++colour)
      pixel[colour] = clipped_to_16_bits(static_cast<float>(pixel[colour]) * by[colour]);
  });
}

void LibRawSession::convert_to_rgb_loop(float matrix[3][4]) {
  if (sensor_colours_)
    return;
  const bool has_no_matrix = libraw_internal_data.internal_output_params.raw_color != 0;
  if (imgdata.params.half_size == 0 || imgdata.idata.colors != 3 || has_no_matrix)
    return LibRaw::convert_to_rgb_loop(matrix);
  std::array<std::array<float, 3>, 3> rows{};
  for (std::size_t row = 0; row < 3; ++row)
    std::copy_n(matrix[row], 3, rows[row].begin());
  change_pixels([rows](ushort(&pixel)[4]) {
    const std::array<float, 3> in{1.F * pixel[0], 1.F * pixel[1], 1.F * pixel[2]};
    for (std::size_t row = 0; row < 3; ++row)
      pixel[row] = clipped_to_16_bits(rows[row][0] * in[0] + rows[row][1] * in[1] + rows[row][2] * in[2]);
  });
  const auto histograms = libraw_internal_data.output_data.histogram;
  std::memset(histograms, 0, 4 * sizeof *histograms);
  std::for_each_n(imgdata.image, std::size_t{imgdata.sizes.iwidth} * imgdata.sizes.iheight,
                  [&](const ushort(&pixel)[4]) {
                    for (std::size_t colour = 0; colour < 3; ++colour)
                      ++histograms[colour][pixel[colour] >> 3];
                  });
}

LinearImage LibRawSession::develop(const Recipe& recipe, const Job& job) {
  follow(recipe);
  free_image();
  // After a picture of half the size LibRaw has forgotten its filters, and would take a slower way.
  imgdata.idata = imgdata.rawdata.iparams;
  // LibRaw goes on without its working image if it cannot allocate one.
  const std::uint64_t pixels = Size{imgdata.rawdata.sizes.width, imgdata.rawdata.sizes.height}.area();
  require_memory(recipe.half ? pixels * sizeof *imgdata.image / 4
                             : pixels * (sizeof *imgdata.image + libraw_method(recipe.demosaic).bytes_per_pixel));
  run(&LibRaw::dcraw_process, job);
  const Size size{imgdata.sizes.width, imgdata.sizes.height};
  if (imgdata.image == nullptr || size.area() == 0)
    throw std::bad_alloc();

  LinearImage image{imgdata.image[0], size, 4, 4 * size.width, imgdata.idata.colors == 1 ? 1 : 3};
  image.owner = shared_from_this();
  if (!recipe.sensor_colours) {
    std::vector<Histogram> histograms;
    histograms.reserve(image.channels);
    for (int channel = 0; channel < image.channels; ++channel)
      histograms.emplace_back(libraw_internal_data.output_data.histogram[channel]);
    image.bright_white = bright_white_of(histograms, size.area());
  }
  return image;
}

} // namespace polyframe
