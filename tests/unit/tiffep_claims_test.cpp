#include "fixtures/bayer.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;

namespace {

/// A camera that LibRaw knows.
Fields nikon(const Fields& more = {}) {
  return merged({ascii_field(271, "NIKON CORPORATION"), ascii_field(272, "NIKON D70")}, more);
}

Picture flat_samples(int channels, int bits) {
  Picture picture(96, 64, channels, bits);
  for (std::size_t i = 0; i < picture.samples.size(); ++i)
    picture.samples[i] = static_cast<std::uint16_t>(i % 200);
  return picture;
}

bool is_ours(const std::vector<TiffShot>& shots) {
  return identify(*polyframe::memory_source(build_tiff(shots), "a.tif")).has_value();
}

File asked(const Bytes& file, const Settings& settings = {}) {
  return File::open(polyframe::memory_source(file, "a.tif"), Format::tiffep, options(settings));
}

Picture mosaic_of(int bits) {
  Picture sensor = bayer_mosaic(scene(96, 64), {1, 0, 2, 1}, (1 << bits) - 1);
  sensor.bits = bits;
  return sensor;
}

Bytes reversed_bits(Bytes bytes) {
  for (std::uint8_t& byte : bytes) {
    unsigned reversed = 0;
    for (int bit = 0; bit < 8; ++bit)
      reversed = reversed << 1 | (byte >> bit & 1U);
    byte = static_cast<std::uint8_t>(reversed);
  }
  return bytes;
}

/// The one strip that tiffcp makes of a picture.
Bytes strip_by_tiffcp(const Picture& picture, const std::string& compression) {
  const TiffImage image{.picture = picture, .rows_per_strip = picture.height};
  const support::TempDir folder;
  support::output_of({"tiffcp", "-c", compression, "-f", "msb2lsb", "-r", std::to_string(picture.height),
                      folder.write("in.tif", build_tiff({{image}}, {.tiff_ep = false})), folder.path("out.tif")});
  const Bytes file = read_file(folder.path("out.tif"));
  const auto tags = support::exiftool(file);
  return slice(file, std::stoul(tags.at("IFD0:StripOffsets")), std::stoul(tags.at("IFD0:StripByteCounts")));
}

} // namespace

BOOST_AUTO_TEST_SUITE(tiffep_claims)

BOOST_AUTO_TEST_CASE(a_file_of_which_a_tiff_reader_shows_more_is_not_taken) {
  const std::vector<TiffImage> others{
      {.picture = flat_samples(4, 16), .changes = nikon({{262, short_type, {5}}})},
      {.picture = flat_samples(4, 8), .changes = {{262, short_type, {2}}, {338, short_type, {2}}}},
      {.picture = flat_samples(2, 8)},
      {.picture = flat_samples(1, 16), .changes = nikon({{339, short_type, {2}}})},
      {.picture = flat_samples(3, 12)},
      {.picture = flat_samples(1, 8), .changes = {{262, short_type, {0}}}},
      {.picture = flat_samples(1, 8), .changes = {{262, short_type, {3}}}},
      {.picture = flat_samples(3, 8), .changes = {{259, short_type, {6}}}},
      {.picture = flat_samples(3, 8), .changes = {ascii_field(42113, "0")}},
      {.picture = flat_samples(3, 8), .changes = {ascii_field(42112, "<GDALMetadata/>")}}};
  const TiffImage ordinary{flat_samples(3, 8)};
  const TiffImage small{.picture = texture(20, 14), .reduced = true};
  for (const TiffImage& image : others)
    BOOST_TEST_CONTEXT("image " << &image - others.data()) {
      BOOST_TEST(!is_ours({{image}}));
      BOOST_TEST(!is_ours({{ordinary}, {image}}));
      BOOST_TEST(is_ours({{small, {image}}})); // A TIFF reader would show the thumbnail alone.
    }
  BOOST_TEST(!is_ours({{ordinary}, {{.picture = flat_samples(1, 8), .changes = {{254, long_type, {4}}}}}}));

  BOOST_TEST(is_ours({{{.picture = flat_samples(3, 16), .changes = nikon()}}, {small}}));
  BOOST_TEST(is_ours({{{.picture = texture(64, 48), .jpeg = JpegStyle{}}}}));
  BOOST_TEST(is_ours({{{.picture = mosaic_of(12), .changes = nikon(cfa_fields({1, 0, 2, 1}))}}}));
}

BOOST_AUTO_TEST_CASE(libraw_gets_no_data_that_is_not_raw) {
  const auto refusal = [](const TiffImage& image) { return error_of([&] { (void)asked(build_tiff({{image}})); }); };
  EXPECT_TEXT(refusal({.picture = flat_samples(4, 16), .changes = nikon({{262, short_type, {5}}})}),
              "photometric interpretation 5 is not supported");
  EXPECT_TEXT(refusal({.picture = flat_samples(1, 16), .changes = nikon({{339, short_type, {2}}})}),
              "16-bit sample is not supported");

  // LibRaw would take the larger, grey image for the data of the smaller.
  const TiffImage raw{.picture = mosaic_of(12).cropped(0, 0, 64, 48),
                      .changes = merged(cfa_fields({1, 0, 2, 1}), {{259, short_type, {34713}}})};
  const File mixed = asked(build_tiff({{{.picture = flat_samples(1, 16), .changes = nikon()}, {raw}}}));
  EXPECT_SAME(labels(mixed), "Shot 1");
  EXPECT_TEXT(mixed.warning().value_or(""), "compression 34713");

  const File alpha = asked(build_tiff({{{.picture = flat_samples(4, 8), .changes = {{262, short_type, {2}}}}}}));
  EXPECT_TEXT(alpha.warning().value_or(""), "only the first 3 are shown");
}

BOOST_AUTO_TEST_CASE(libtiff_unpacks_what_the_tags_describe_and_libraw_gives_the_colours) {
  const Fields cfa = nikon(cfa_fields({1, 0, 2, 1}));
  const Bytes plain = build_tiff({{{.picture = mosaic_of(12), .rows_per_strip = 64, .changes = cfa}}});
  const Bytes packed = slice(plain, 8, 96 * 64 * 3 / 2);
  const std::vector<TiffImage> images{{.picture = mosaic_of(12), .changes = cfa},
                                      {.picture = mosaic_of(14), .changes = cfa},
                                      {.picture = mosaic_of(10), .changes = cfa},
                                      {.picture = mosaic_of(16), .tile = 32, .changes = cfa},
                                      {.picture = mosaic_of(12),
                                       .rows_per_strip = 64,
                                       .changes = merged(cfa, {{266, short_type, {2}}}),
                                       .stored = reversed_bits(packed)},
                                      {.picture = mosaic_of(16),
                                       .rows_per_strip = 64,
                                       .changes = merged(cfa, {{259, short_type, {8}}}),
                                       .stored = strip_by_tiffcp(mosaic_of(16), "zip")}};

  const support::TempDir folder;
  support::output_of({"dcraw_emu", "-w", "-6", "-g", "2.4", "12.92", folder.write("a.tif", plain)});
  const Bytes developed = read_file(folder.path("a.tif.ppm"));
  const Picture reference = support::parse_pnm({developed.begin(), developed.end()})[0].cropped(0, 0, 88, 64);
  for (const TiffImage& image : images)
    BOOST_TEST_CONTEXT("image " << &image - images.data()) {
      const Bytes file = build_tiff({{image}});
      BOOST_TEST((pixels(asked(file, {{"view", "sensor"}})).samples == image.picture.samples));
      const Picture picture = pixels(asked(file));
      EXPECT_SAME(picture.width, 96);
      EXPECT_BELOW(mean_difference(picture.cropped(0, 0, 88, 64), reference), 1.5);
    }
  const Bytes unknown = build_tiff({{{.picture = mosaic_of(12), .changes = cfa_fields({1, 0, 2, 1})}}});
  EXPECT_BELOW(5, mean_difference(pixels(asked(unknown)).cropped(0, 0, 88, 64), reference));
}

BOOST_AUTO_TEST_CASE(a_cameras_own_packing_under_plain_tags_goes_to_libraw) {
  Picture in_words = mosaic_of(14);
  in_words.bits = 16;
  const Fields claims_14_bits = nikon(merged(cfa_fields({1, 0, 2, 1}), {{258, short_type, {14}}}));
  const Bytes file = build_tiff({{{.picture = in_words, .rows_per_strip = 64, .changes = claims_14_bits}}});
  EXPECT_SAME(pixels(asked(file, {{"view", "sensor"}})), in_words);
}

BOOST_AUTO_TEST_CASE(a_codecs_warning_is_ours) {
  const Picture grey = texture(64, 16).as_grey();
  Bytes runs = strip_by_tiffcp(grey, "packbits");
  const auto file = [&] {
    return asked(build_tiff({{{.picture = grey, .changes = {{259, short_type, {32773}}}, .stored = runs}}}));
  };
  EXPECT_SAME(pixels(file()), grey);
  runs.insert(runs.begin(), {0x82, 0}); // 127 more bytes than the strip holds.
  EXPECT_TEXT(decode(file(), 0).warning, "cut off or corrupt");
}

BOOST_AUTO_TEST_CASE(what_libtiff_forgives_is_read) {
  const Picture picture = texture(40, 30);
  for (const Field& change : Fields{{279, 0}, {279, long_type, {0}}, {339, short_type, {4, 4, 4}}})
    EXPECT_SAME(pixels(asked(build_tiff({{{.picture = picture, .rows_per_strip = 30, .changes = {change}}}}))),
                picture);
  const TiffImage deflated{.picture = picture,
                           .rows_per_strip = 30,
                           .changes = {{259, short_type, {8}}, {279, 0}},
                           .stored = strip_by_tiffcp(picture, "zip")};
  EXPECT_SAME(pixels(asked(build_tiff({{deflated}}))), picture);

  // JBIG decodes only whole, however large the strip.
  Picture dots(1304, 1000, 1, 1);
  for (std::size_t i = 0; i < dots.samples.size(); ++i)
    dots.samples[i] = i % 1304 / 7 % 2 == i / 1304 / 5 % 3 ? 1 : 0;
  const TiffImage jbig{.picture = dots,
                       .rows_per_strip = 1000,
                       .changes = {{259, short_type, {34661}}},
                       .stored = strip_by_tiffcp(dots, "jbig")};
#ifdef _WIN32 // Its libtiff is built without JBIG-KIT, which is under the GPL.
  EXPECT_TEXT(error_of([&] { std::ignore = pixels(asked(build_tiff({{jbig}}))); }), "34661 is not supported");
#else
  const Picture read = pixels(asked(build_tiff({{jbig}})));
  BOOST_TEST(std::ranges::equal(read.samples, dots.samples, [](int ours, int bit) { return ours == 255 * bit; }));
#endif
}

BOOST_AUTO_TEST_CASE(every_string_of_a_field_reaches_exif) {
  using namespace std::string_view_literals;
  const Fields credits{ascii_field(315, "Ann\0Bob"sv), ascii_field(33432, "Photographer\0Editor"sv)};
  const File file = asked(build_tiff({{{.picture = texture(8, 8), .changes = credits}}}));
  const Bytes exif = file.metadata(0).exif;
  BOOST_CHECK_NO_THROW((void)find(exif, text("Photographer\0Editor\0"sv)));
  EXPECT_TAGS(tags_of(file, 0), {{"IFD0:Artist", "Ann; Bob"}});
}

BOOST_AUTO_TEST_SUITE_END()
