#include <cmath>
#include <random>

#include "fixtures/bayer.h"
#include "fixtures/ciff_builder.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"

using namespace unit;

namespace {

using Colour = std::array<double, 3>;

double light_of(double srgb) {
  return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4);
}

double srgb_of(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

/// `change` takes linear light, and gives an sRGB value from 0 to 1.
Picture rendered(Picture picture, const std::function<double(const Colour&, int)>& change) {
  for (std::size_t i = 0; i < picture.samples.size(); i += 3) {
    Colour light{};
    for (int channel = 0; channel < 3; ++channel)
      light[channel] = light_of(picture.samples[i + channel] / 255.);
    for (int channel = 0; channel < 3; ++channel)
      picture.samples[i + channel] = static_cast<std::uint16_t>(std::lround(255 * change(light, channel)));
  }
  return picture;
}

/// A camera's rendering: a warm balance, more saturation and an S curve.
Picture as_a_camera_shows(const Picture& picture) {
  return rendered(picture, [](const Colour& light, int channel) {
    const Colour balanced{std::min(1.5 * light[0], 1.), light[1], std::min(1.2 * light[2], 1.)};
    const double mean = (balanced[0] + balanced[1] + balanced[2]) / 3;
    const double value = srgb_of(std::clamp(1.3 * balanced[channel] - 0.3 * mean, 0., 1.));
    return (value + value * value * (3 - 2 * value)) / 2;
  });
}

Picture painted(const std::function<int(int x, int y, int channel)>& value) {
  Picture picture(320, 240);
  for (int y = 0; y < picture.height; ++y)
    for (int x = 0; x < picture.width; ++x)
      for (int channel = 0; channel < 3; ++channel)
        picture.at(x, y, channel) = static_cast<std::uint16_t>(value(x, y, channel));
  return picture;
}

Bytes small_jpeg(const Picture& picture) {
  return encode_jpeg(picture.shrunk(picture.width / 2, picture.height / 2), {.quality = 95, .h_sampling = 1});
}

Bytes crw_with(const Picture& light, const Picture& shown) {
  return build_crw(light, {{0x2007, small_jpeg(shown)}}).bytes;
}

File with_camera_look(const Bytes& file, Settings settings = {}) {
  settings.emplace_back("look", "camera");
  return open(file, "a", settings);
}

/// Leaves out the fringes of interpolation.
double colour_difference(const Picture& a, const Picture& b) {
  return mean_difference(a.as_rgb8().shrunk(40, 30), b.as_rgb8().shrunk(40, 30));
}

} // namespace

BOOST_AUTO_TEST_SUITE(camera_look)

BOOST_AUTO_TEST_CASE(the_picture_takes_the_rendering_of_its_preview) {
  const Picture light = scene(320, 240);
  const Picture shown = as_a_camera_shows(light);
  const Bytes crw = crw_with(light, shown);
  const File file = with_camera_look(crw);
  EXPECT_BELOW(colour_difference(pixels(file), shown), 2);
  EXPECT_BELOW(8, colour_difference(pixels(open(crw, "a", {{"look", "neutral"}})), shown));
  EXPECT_BELOW(colour_difference(decode(file, 0, {}, 4).picture, shown), 3);
  EXPECT_BELOW(colour_difference(pixels(with_camera_look(crw, {{"bits", "8"}})), shown), 2);
  EXPECT_PROPERTIES(file, 0, {{"WhiteBalanceSource", "preview"}});
  EXPECT_SAME(pixels(with_camera_look(crw, {{"frames", "pictures"}})), pixels(file));
}

BOOST_AUTO_TEST_CASE(a_preview_may_be_zoomed_shifted_or_have_bars) {
  const Picture light = scene(320, 240);
  const Picture shown = as_a_camera_shows(light);
  Picture barred(320, 320);
  barred.paste(shown, 0, 40);
  for (const Picture& preview : {shown.cropped(32, 24, 256, 192), shown.cropped(18, 2, 296, 222), barred})
    EXPECT_BELOW(colour_difference(pixels(with_camera_look(crw_with(light, preview))), shown), 2.5);
}

BOOST_AUTO_TEST_CASE(an_unknown_cameras_filters_get_their_colours) {
  const Picture shown = scene(320, 240);
  const Picture seen = rendered(shown, [](const Colour& light, int channel) {
    const double leaked = 0.7 * light[channel] + 0.1 * (light[0] + light[1] + light[2]);
    return srgb_of(Colour{0.45, 0.9, 0.6}[channel] * leaked);
  });
  const TiffImage raw{.picture = bayer_mosaic(seen, {1, 0, 2, 1}, 65535), .changes = cfa_fields({1, 0, 2, 1})};
  const Bytes file = build_tiff({{{.picture = shown.shrunk(80, 60), .reduced = true}, {raw}}});
  EXPECT_BELOW(colour_difference(pixels(with_camera_look(file)), shown), 2);
  EXPECT_BELOW(10, colour_difference(pixels(open(file, "a")), shown));
}

BOOST_AUTO_TEST_CASE(a_ramp_rises_smoothly_although_its_preview_has_steps) {
  const Picture ramp = painted([](int x, int, int) { return 30 + x * 220 / 320; });
  const Picture stepped = painted([&](int x, int y, int) { return ramp.at(x, y) / 12 * 12; });
  const TiffImage raw{.picture = bayer_mosaic(ramp, {1, 0, 2, 1}, 65535), .changes = cfa_fields({1, 0, 2, 1})};
  const Picture picture =
      pixels(with_camera_look(build_tiff({{{.picture = stepped.shrunk(160, 120), .reduced = true}, {raw}}})));
  for (int x = 8; x < 308; x += 4) { // The ramp itself rises by 2 or 3 levels of 255 in each.
    const double rise = (picture.at(x + 4, 120, 1) - picture.at(x, 120, 1)) / 257.;
    BOOST_TEST((rise > 0.5 && rise < 6), "at " << x << " it rises by " << rise);
  }
  EXPECT_BELOW(std::ranges::max(picture.cropped(8, 8, 300, 200).as_rgb8().samples), 253);
}

BOOST_AUTO_TEST_CASE(a_grey_or_black_scene_stays_so) {
  std::minstd_rand random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (const int level : {6, 120})
    BOOST_TEST_CONTEXT("level " << level) {
      const auto noisy = [&](int, int, int) { return level - 2 + static_cast<int>(random() % 5); };
      // A lamp too small to count in the fit shows what the look does to colours that the preview lacks.
      Picture light = painted(noisy);
      light.paste(painted([](int, int, int channel) { return 200 - 60 * channel; }).cropped(0, 0, 4, 4), 0, 0);
      const TiffImage raw{.picture = bayer_mosaic(light, {1, 0, 2, 1}, 65535), .changes = cfa_fields({1, 0, 2, 1})};
      const TiffImage thumbnail{.picture = painted(noisy).shrunk(160, 120), .reduced = true};
      const Picture picture = pixels(with_camera_look(build_tiff({{thumbnail, {raw}}})));
      EXPECT_BELOW(colour_difference(picture, light), 2);
      EXPECT_BELOW(mean_difference(picture.cropped(0, 0, 2, 2), light.cropped(0, 0, 2, 2)), 25);
    }
}

BOOST_AUTO_TEST_CASE(without_a_usable_preview_it_is_neutral_and_warns) {
  const Picture light = scene(320, 240);
  const Bytes bare = build_crw(light).bytes;
  const Picture neutral = pixels(open(bare, "a", {{"look", "neutral"}}));
  EXPECT_TEXT(with_camera_look(bare).warning().value_or(""), "the look is neutral");
  EXPECT_SAME(pixels(with_camera_look(bare)), neutral);

  const Bytes whole = small_jpeg(light);
  const Bytes cut_off = slice(whole, 0, whole.size() / 2);
  for (const Bytes& preview : {small_jpeg(texture(320, 240)), cut_off}) {
    const Decoded decoded = decode(with_camera_look(build_crw(light, {{0x2007, preview}}).bytes), 0);
    EXPECT_TEXT(decoded.warning, "the look is neutral");
    EXPECT_SAME(decoded.picture, neutral);
  }

  const Picture shown = as_a_camera_shows(light);
  const Bytes spare = build_crw(light, {{0x2007, cut_off}, {0x2008, encode_jpeg(shown.shrunk(80, 60))}}).bytes;
  EXPECT_BELOW(colour_difference(pixels(with_camera_look(spare)), shown), 3);
}

BOOST_AUTO_TEST_CASE(exposure_and_balance_act_before_the_curve) {
  const Picture light = scene(320, 240);
  const Bytes crw = crw_with(light, light);
  const auto times = [&](const Colour& gains) {
    return rendered(light, [&](const Colour& colour, int channel) {
      return srgb_of(std::min(gains[channel] * colour[channel], 1.));
    });
  };
  EXPECT_BELOW(colour_difference(pixels(with_camera_look(crw, {{"exposure", "-1"}})), times({0.5, 0.5, 0.5})), 3);
  const File warmer = with_camera_look(crw, {{"white-balance", "1.5,1,1"}});
  EXPECT_BELOW(colour_difference(pixels(warmer), times({1.5, 1, 1})), 3);
  EXPECT_PROPERTIES(warmer, 0, {{"WhiteBalanceSource", "multipliers"}});
}

BOOST_AUTO_TEST_SUITE_END()
