#include <cmath>

#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;

namespace {

TiffImage thumbnail() {
  return {.picture = texture(20, 14), .reduced = true};
}

Bytes with_main(const TiffImage& image, Order order = Order::little) {
  return build_tiff({{thumbnail(), {image}}}, {.order = order});
}

Picture deepened(Picture picture, int bits) {
  picture.bits = bits;
  for (std::uint16_t& sample : picture.samples)
    sample = static_cast<std::uint16_t>(sample * ((1 << bits) - 1) / 255);
  return picture;
}

/// Through libtiff's own RGB reader.
Picture tiff2rgba(const TiffImage& image) {
  const support::TempDir folder;
  support::output_of({"tiff2rgba", "-n", "-c", "none", "-r", "100000", folder.write("in.tif", build_tiff({{image}})),
                      folder.path("out.tif")});
  const Picture& size = image.picture;
  return Picture::unpack(slice(read_file(folder.path("out.tif")), 8, 3UL * size.width * size.height), size.width,
                         size.height);
}

/// What a sensor with these filters (as in CFAPattern) records of an sRGB picture.
TiffImage filtered(const Picture& picture, int columns, const std::vector<std::int64_t>& pattern) {
  constexpr std::array<std::array<double, 3>, 6> passed{
      {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, .5, .5}, {.5, 0, .5}, {.5, .5, 0}}};
  const int rows = static_cast<int>(pattern.size()) / columns;
  Picture sensor(picture.width, picture.height, 1, 12);
  for (int y = 0; y < picture.height; ++y)
    for (int x = 0; x < picture.width; ++x)
      for (int channel = 0; channel < 3; ++channel)
        sensor.at(x, y) += static_cast<std::uint16_t>(4095 * std::pow(picture.at(x, y, channel) / 255.0, 2.2) *
                                                      passed.at(pattern[y % rows * columns + x % columns])[channel]);
  return {.picture = sensor, .changes = merged(cfa_fields(pattern), {{33421, short_type, {rows, columns}}})};
}

} // namespace

BOOST_AUTO_TEST_SUITE(tiffep)

BOOST_AUTO_TEST_CASE(plain_layouts) {
  const Picture colour = texture(70, 45);
  for (const Order order : {Order::little, Order::big})
    for (const Picture& base : {colour, colour.as_grey()})
      for (const int bits : {8, 10, 12, 14, 16})
        for (const int layout : {0, 1, 2, 3})
          BOOST_TEST_CONTEXT(base.channels << " channels, " << bits << " bits, layout " << layout) {
            const TiffImage image{.picture = deepened(base, bits), .tile = layout / 2 * 32, .planar = layout % 2 == 1};
            Picture wanted = image.picture;
            wanted.bits = bits == 8 ? 8 : 16;
            for (std::uint16_t& sample : wanted.samples)
              sample = static_cast<std::uint16_t>(std::lround(sample * ((1 << wanted.bits) - 1.0) / ((1 << bits) - 1)));
            const File file = open(with_main(image, order), "a.tif");
            EXPECT_SAME(pixels(file), wanted);
            EXPECT_SAME(decode(file, 0, polyframe::Rect{30, 15, 35, 20}).picture, wanted.cropped(30, 15, 35, 20));
          }
}

BOOST_AUTO_TEST_CASE(jpeg_and_ycbcr_layouts_as_libtiff_reads_them) {
  const Picture picture = texture(80, 48);
  const std::vector<TiffImage> images{
      {.picture = picture, .jpeg = JpegStyle{}},
      {.picture = picture, .jpeg = JpegStyle{.v_sampling = 2}, .jpeg_tables = true},
      {.picture = picture, .tile = 32, .jpeg = JpegStyle{.v_sampling = 2}},
      {.picture = picture, .jpeg = JpegStyle{.h_sampling = 1, .rgb = true}},
      {.picture = picture.as_grey(), .jpeg = JpegStyle{.h_sampling = 1}, .jpeg_tables = true},
      {.picture = picture, .ycbcr = {{1, 1}}},
      {.picture = picture, .ycbcr = {{2, 1}}},
      {.picture = picture, .ycbcr = {{4, 2}}},
      {.picture = picture, .tile = 16, .ycbcr = {{2, 2}}},
      {.picture = picture, .planar = true, .changes = {{262, short_type, {6}}, {530, short_type, {1, 1}}}},
      {.picture = picture.as_grey(), .changes = {{262, short_type, {0}}}}};
  for (const TiffImage& image : images)
    BOOST_TEST_CONTEXT("layout " << &image - images.data())
  EXPECT_SAME(pixels(open(with_main(image), "a.tif")).as_rgb8(), tiff2rgba(image));
}

BOOST_AUTO_TEST_CASE(one_huge_strip_is_read_in_parts) {
  const Picture picture = scene(140, 100).shrunk(140, 100);
  Picture large(1400, 1000);
  for (int i = 0; i < 100; ++i)
    large.paste(picture, i % 10 * 140, i / 10 * 100);
  for (const auto& jpeg : {std::optional<JpegStyle>(), std::optional(JpegStyle{.v_sampling = 2})}) {
    const File file = open(with_main({.picture = large, .rows_per_strip = 1000, .jpeg = jpeg}), "a.tif");
    const Picture wanted = jpeg ? decode_jpeg(encode_jpeg(large, *jpeg)) : large;
    EXPECT_SAME(pixels(file), wanted);
    EXPECT_SAME(decode(file, 0, polyframe::Rect{700, 555, 90, 70}).picture, wanted.cropped(700, 555, 90, 70));
  }
}

BOOST_AUTO_TEST_CASE(reduced_scales_are_averages) {
  const Picture picture = texture(64, 48);
  EXPECT_BELOW(mean_difference(decode(open(with_main({picture}), "a.tif"), 0, {}, 4).picture, picture.shrunk(16, 12)),
               0.6);
}

BOOST_AUTO_TEST_CASE(structures) {
  const TiffImage main{texture(300, 20)};
  const TiffImage preview{.picture = texture(260, 18), .reduced = true};
  EXPECT_SAME(labels(open(build_tiff({{main}, {thumbnail()}}), "a.tif")), "Picture, Thumbnail");
  EXPECT_SAME(labels(open(build_tiff({{thumbnail(), {preview, main}}}), "a.tif")), "Picture, Preview, Thumbnail");
  const File looped = open(build_tiff({{main}, {thumbnail(), {main}}}, {.loop = true}), "a.tif");
  EXPECT_SAME(labels(looped), "Shot 1, Shot 2, Thumbnail");
  EXPECT_SAME(looped.frames()[2].parent.value_or(9), 1);
  EXPECT_TEXT(looped.warning().value_or(""), "loops");
}

BOOST_AUTO_TEST_CASE(ordinary_tiff_dng_and_geotiff_are_not_taken) {
  const auto taken = [](const Fields& changes) {
    return identify(*polyframe::memory_source(build_tiff({{{.picture = texture(8, 8), .changes = changes}}}), "a.tif"))
        .has_value();
  };
  BOOST_TEST(taken({}));
  BOOST_TEST(!(taken({{37398, 0}}) || taken({{50706, byte_type, {1, 4, 0, 0}}}) ||
               taken({{34735, short_type, {1, 1, 0, 0}}})));
}

BOOST_AUTO_TEST_CASE(any_filter_pattern_is_developed) {
  const Picture view = scene(240, 180);
  const std::vector<std::pair<int, std::vector<std::int64_t>>> patterns{{2, {0, 1, 1, 2}},
                                                                        {2, {2, 1, 1, 0}},
                                                                        {2, {1, 0, 2, 1}},
                                                                        {2, {1, 2, 0, 1}},
                                                                        {3, {0, 1, 2}},
                                                                        {2, {3, 5, 1, 4}},
                                                                        {2, {0, 1, 1, 2, 2, 1, 1, 0}}};
  for (const auto& [columns, pattern] : patterns)
    BOOST_TEST_CONTEXT("pattern from " << pattern[0] << " of " << pattern.size()) {
      const TiffImage image = filtered(view, columns, pattern);
      EXPECT_BELOW(0.99, correlation(pixels(open(with_main(image), "a.tif")).shrunk(60, 45), view.shrunk(60, 45)));
      const File sensor = open(with_main(image), "a.tif", {{"view", "sensor"}});
      BOOST_TEST((pixels(sensor).samples == image.picture.samples));
      EXPECT_PROPERTIES(sensor, 0, {{"WhiteLevel", "4095"}});
    }
}

BOOST_AUTO_TEST_CASE(undecodable_data_is_named_and_the_thumbnail_opens) {
  const File file = open(with_main({.picture = texture(64, 48), .changes = {{259, short_type, {40000}}}}), "a.tif");
  EXPECT_SAME(pixels(file), thumbnail().picture);
  EXPECT_TEXT(file.warning().value_or(""), "cannot be decoded: compression 40000");
}

BOOST_AUTO_TEST_CASE(missing_strips_are_a_warning_and_for_raw_data_an_error) {
  const Fields past_the_end{{273, long_type, {8, 1'000'000}}};
  const File file = open(with_main({.picture = texture(64, 32), .changes = past_the_end}), "a.tif");
  EXPECT_TEXT(decode(file, 0).warning, "cut off");
  EXPECT_SAME(decode(file, 0).picture.cropped(0, 0, 64, 16), texture(64, 32).cropped(0, 0, 64, 16));
  TiffImage raw = filtered(scene(64, 32), 2, {0, 1, 1, 2});
  raw.changes = merged(raw.changes, past_the_end);
  EXPECT_TEXT(error_of(with_main(raw), "a.tif"), "damaged: a.tif: frame \"Picture\": the TIFF data is cut off");
}

BOOST_AUTO_TEST_CASE(tags_go_by_shot_and_become_exif) {
  TiffImage second = thumbnail();
  second.changes = {{274, short_type, {6}},   {33434, rational_type, {1, 50}},
                    {37383, short_type, {3}}, {37382, srational_type, {5, 2, 4, 1}},
                    {37399, short_type, {5}}, ascii_field(33423, "Full"),
                    {37393, short_type, {7}}, data_field(34675, icc_profile())};
  const File file = open(
      build_tiff({{thumbnail(), {{texture(30, 20)}}}, {second, {{texture(30, 20)}}}}, {.order = Order::big}), "a.tif");
  EXPECT_PROPERTIES(
      file, 0,
      {{"ExposureTime", "0.008"}, {"TIFFEPStandardID", "1.0.0.0"}, {"ImageWidth", "30"}, {"ImageNumber", "absent"}});
  EXPECT_PROPERTIES(file, 1,
                    {{"ExposureTime", "0.02"},
                     {"MeteringMode", "spot"},
                     {"SubjectDistance", "2.5 4"},
                     {"BatteryLevel", "Full"},
                     {"ImageNumber", "7"},
                     {"Orientation", "right top"},
                     {"PhotometricInterpretation", "RGB"}});
  EXPECT_TAGS(tags_of(file, 1), {{"IFD0:Model", "Test Camera"},
                                 {"IFD0:Orientation", "6"},
                                 {"ExifIFD:ExposureTime", "0.02"},
                                 {"ExifIFD:SubjectDistance", "2.5"},
                                 {"ExifIFD:SensingMethod", "5"},
                                 {"ExifIFD:DateTimeOriginal", "2011:02:03 04:05:06"}});
  BOOST_TEST(
      (file.metadata(1).icc == icc_profile() && file.metadata(0).icc.empty() && file.frames()[1].orientation == 6));
}

BOOST_AUTO_TEST_SUITE_END()
