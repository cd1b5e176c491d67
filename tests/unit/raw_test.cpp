#include <cmath>

#include "fixtures/bayer.h"
#include "fixtures/ciff_builder.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;

namespace {

/// A CRW of a camera whose colours LibRaw has, with a balance of 1.7, 1 and 1.4 as shot.
Bytes known_crw(const Picture& picture) {
  std::vector<std::int64_t> colour_info(128);
  std::ranges::copy(std::array{1000, 1700, 1400, 1000}, colour_info.begin() + 50);
  return build_crw(picture, {}, 0,
                   {.model = "Canon PowerShot G2", .canon_records = {{0x102c, shorts(colour_info, Order::little)}}})
      .bytes;
}

Picture dimmed(Picture picture, double factor) {
  for (std::uint16_t& sample : picture.samples)
    sample = static_cast<std::uint16_t>(sample * factor);
  return picture;
}

Picture dcraw_emu(const Bytes& file, support::Command arguments) {
  const support::TempDir folder;
  arguments.insert(arguments.begin(), "dcraw_emu");
  arguments.push_back(folder.write("a.raw", file));
  support::output_of(arguments);
  const Bytes result = read_file(folder.path("a.raw.ppm"));
  return support::parse_pnm({result.begin(), result.end()})[0];
}

int largest_difference(const Picture& a, const Picture& b) {
  BOOST_REQUIRE(a.samples.size() == b.samples.size());
  int largest = 0;
  for (std::size_t i = 0; i < a.samples.size(); ++i)
    largest = std::max(largest, std::abs(a.samples[i] - b.samples[i]));
  return largest;
}

/// Twelve flat colours, as a DC120's sensor has them.
Picture dc120_chart() {
  Picture sensor(848, 976, 1);
  for (int y = 0; y < sensor.height; ++y)
    for (int x = 0; x < sensor.width; ++x) {
      const int patch = y / 256 * 3 + x / 288;
      const int colour = x % 2 == y % 2 ? 1 : x % 2 == 1 ? 0 : 2;
      sensor.at(x, y) = static_cast<std::uint16_t>(60 + (patch * (2 * colour + 3) + colour) % 7 * 20);
    }
  return sensor;
}

} // namespace

BOOST_AUTO_TEST_SUITE(raw)

BOOST_AUTO_TEST_CASE(each_control_does_what_it_does_in_libraws_own_program) {
  const Bytes crw = known_crw(dimmed(scene(320, 240), 0.7));
  const std::vector<std::pair<Settings, support::Command>> linear{
      {{}, {"-w"}},
      {{{"white-balance", "auto"}}, {"-a"}},
      {{{"white-balance", "daylight"}}, {}},
      {{{"white-balance", "1.2,1,2.5"}}, {"-r", "1.2", "1", "2.5", "1"}},
      {{{"exposure", "1"}}, {"-w", "-b", "2"}},
      {{{"exposure", "-2"}}, {"-w", "-b", "0.25"}},
      {{{"demosaic", "linear"}}, {"-w", "-q", "0"}},
      {{{"demosaic", "vng"}}, {"-w", "-q", "1"}},
      {{{"demosaic", "ppg"}}, {"-w", "-q", "2"}},
      {{{"demosaic", "dcb"}}, {"-w", "-q", "4"}},
      {{{"demosaic", "dht"}}, {"-w", "-q", "11"}},
      {{{"demosaic", "aahd"}}, {"-w", "-q", "12"}}};
  const Picture plain = pixels(open(crw, "a.crw", {{"look", "linear"}}));
  for (auto [settings, arguments] : linear)
    BOOST_TEST_CONTEXT((settings.empty() ? "as shot" : settings[0].second)) {
      settings.emplace_back("look", "linear");
      arguments.insert(arguments.begin(), "-4");
      const Picture ours = pixels(open(crw, "a.crw", settings));
      EXPECT_BELOW(largest_difference(ours, dcraw_emu(crw, arguments)), 3);
      BOOST_TEST((settings.size() == 1 || largest_difference(ours, plain) > 500));
    }

  const auto against = [&](const Settings& settings, support::Command arguments) {
    arguments.insert(arguments.end(), {"-w", "-6", "-g", "2.4", "12.92"});
    return mean_difference(pixels(open(crw, "a.crw", settings)), dcraw_emu(crw, arguments));
  };
  EXPECT_BELOW(against({}, {}), 0.1);
  EXPECT_BELOW(against({{"exposure", "-1"}}, {"-b", "0.5"}), 0.1);
  EXPECT_BELOW(against({{"look", "neutral"}}, {"-W"}), 0.1);
  EXPECT_BELOW(against({{"look", "neutral"}, {"bits", "8"}}, {"-W"}), 0.1);
  EXPECT_SAME(open(crw, "a.crw", {{"bits", "8"}}).frames()[0].pixels.bits, 8);
}

BOOST_AUTO_TEST_CASE(threads_and_windows_change_no_pixel) {
  Picture large(800, 600);
  const Picture tile = texture(200, 150);
  for (int i = 0; i < 16; ++i)
    large.paste(tile, i % 4 * 200, i / 4 * 150);
  const Bytes crw = known_crw(dimmed(large, 0.8));
  const File file = open(crw, "a.crw", {{"look", "linear"}});
  const Picture alone = decode(file, 0, {}, 1, 1).picture;
  EXPECT_BELOW(largest_difference(alone, dcraw_emu(crw, {"-4", "-w"})), 2);
  EXPECT_SAME(decode(file, 0, {}, 1, 5).picture, alone);
  EXPECT_SAME(decode(file, 0, polyframe::Rect{301, 77, 50, 333}).picture, alone.cropped(301, 77, 50, 333));
}

BOOST_AUTO_TEST_CASE(reduced_pictures_agree_with_the_whole) {
  const Bytes crw = known_crw(scene(320, 240));
  for (const char* look : {"bright", "neutral"})
    for (const int scale : {2, 4, 8}) {
      const File file = open(crw, "a.crw", {{"look", look}});
      const Picture reduced = decode(file, 0, {}, scale).picture;
      EXPECT_BELOW(mean_difference(reduced, pixels(file).shrunk(320 / scale, 240 / scale)), 3);
      EXPECT_SAME(decode(file, 0, polyframe::Rect{7, 5, 21, 25}, scale).picture, reduced.cropped(7, 5, 21, 25));
    }
}

BOOST_AUTO_TEST_CASE(a_sensor_with_four_colours_and_a_black_border) {
  // By this size LibRaw knows the filters, and which pixels are covered.
  Picture view(2144, 1560);
  std::ranges::fill(view.samples, 40);
  const Picture tile = scene(520, 384).as_grey().as_rgb8();
  for (int i = 0; i < 16; ++i)
    view.paste(tile, 6 + i % 4 * 520, 10 + i / 4 * 384);
  const auto crw = [&](const Records& others) {
    return build_crw(view, others, 0, {.model = "Canon PowerShot G1"}).bytes;
  };
  const Bytes bare = crw({});
  const File sensor = open(bare, "a.crw", {{"view", "sensor"}});
  EXPECT_TEXT(property(sensor, 0, "CFAPattern"), "magenta");
  const Picture linear = pixels(open(bare, "a.crw", {{"look", "linear"}, {"demosaic", "linear"}}));
  EXPECT_BELOW(largest_difference(linear, dcraw_emu(bare, {"-4", "-w", "-q", "0"})), 3);

  const Picture half = dcraw_emu(bare, {"-w", "-h", "-g", "2.4", "12.92"});
  const auto quarter = [](const File& file) { return decode(file, 0, {}, 4).picture.as_rgb8().shrunk(40, 30); };
  EXPECT_BELOW(mean_difference(quarter(open(bare, "a.crw")), half.shrunk(40, 30)), 3);
  const Picture shown = dimmed(half, 0.7);
  const File file = open(crw({{0x2007, encode_jpeg(shown.shrunk(320, 240))}}), "a.crw", {{"look", "camera"}});
  EXPECT_BELOW(mean_difference(quarter(file), shown.shrunk(40, 30)), 3);
}

BOOST_AUTO_TEST_CASE(any_pattern_takes_a_balance) {
  Picture sensor(48, 32, 1, 16);
  for (std::size_t i = 0; i < sensor.samples.size(); ++i)
    sensor.samples[i] = std::array<std::uint16_t, 3>{5000, 20000, 8000}.at(i % 3);
  const Bytes file =
      build_tiff({{{.picture = sensor, .changes = merged(cfa_fields({0, 1, 2}), {{33421, short_type, {1, 3}}})}}});
  const auto colour = [&](const char* balance) {
    return pixels(open(file, "a.tif", {{"look", "linear"}, {"white-balance", balance}})).cropped(20, 20, 1, 1);
  };
  const auto of = [](std::uint16_t red, std::uint16_t green, std::uint16_t blue) {
    Picture pixel(1, 1, 3, 16);
    pixel.samples = {red, green, blue};
    return pixel;
  };
  EXPECT_BELOW(largest_difference(colour("camera"), of(5000, 20000, 8000)), 2);
  EXPECT_BELOW(largest_difference(colour("4,2,3"), of(10000, 20000, 12000)), 4);
  EXPECT_BELOW(largest_difference(colour("auto"), of(20000, 20000, 20000)), 8);
  EXPECT_TEXT(open(file, "a.tif", {{"white-balance", "daylight"}}).warning().value_or(""), "no balance is applied");
}

BOOST_AUTO_TEST_CASE(the_metadata_says_where_the_balance_came_from) {
  const Bytes crw = known_crw(scene(192, 128));
  const auto source = [](const Bytes& file, const char* balance) {
    return property(open(file, "a", {{"white-balance", balance}}), 0, "WhiteBalanceSource");
  };
  EXPECT_SAME(source(crw, "camera"), "as shot");
  EXPECT_SAME(source(crw, "auto"), "average of the picture");
  EXPECT_SAME(source(crw, "daylight"), "daylight");
  EXPECT_SAME(source(crw, "2,1,2"), "multipliers");
  EXPECT_SAME(source(raw_crw(192, 128).bytes, "camera"), "average of the picture");
  EXPECT_SAME(source(cfa_tiffep(64, 48).bytes, "camera"), "none");
}

BOOST_AUTO_TEST_CASE(linear_pixels_say_so_and_previews_do_not) {
  const Sample sample = raw_crw(192, 128);
  const File file = open(sample, {{"look", "linear"}});
  const auto tags = tags_of(file, 0);
  EXPECT_TAGS(tags, {{"ICC_Profile:ProfileDescription", "Linear sRGB"},
                     {"ICC-header:ProfileDateTime", "2000:01:01 00:00:00"},
                     {"ExifIFD:ColorSpace", "65535"}});
  BOOST_TEST(tags.at("ICC_Profile:RedMatrixColumn").starts_with("0.436")); // sRGB's red, adapted to D50.
  const Bytes profile = file.metadata(0).icc;
  // A parametric curve of type 0 with the exponent 1.
  EXPECT_SAME(slice(profile, find(profile, text("para")) + 8, 8) == Bytes({0, 0, 0, 0, 0, 1, 0, 0}), true);
  BOOST_TEST((file.metadata(1).icc.empty() && open(sample).metadata(0).icc.empty()));
  EXPECT_TAGS(tags_of(file, 1), {{"ExifIFD:ColorSpace", "1"}});
}

BOOST_AUTO_TEST_CASE(crop_gives_the_stated_size) {
  const auto stating = [](int width, int height) {
    return Record{0x1810, longs({width, height, float_bits(1), 0, 8, 24, 1}, Order::little)};
  };
  // LibRaw knows a sensor by its size. Of this one it shows 2176x1448 pixels, from 48,6 on.
  Picture view(2224, 1456);
  view.paste(texture(200, 100), 0, 0);
  const Bytes bordered =
      build_crw(view, {}, 0, {.changes = {stating(2160, 1440)}, .picture_area = {{56, 12, 2160, 1440}}}).bytes;
  const auto corner = [](const File& file, int x, int y) {
    return decode(file, 0, polyframe::Rect{x, y, 64, 64}).picture;
  };
  const File whole = open(bordered, "a.crw", {{"demosaic", "linear"}});
  const File cropped = open(bordered, "a.crw", {{"demosaic", "linear"}, {"crop", "yes"}});
  BOOST_TEST((whole.frames()[0].size == polyframe::Size{2176, 1448}));
  BOOST_TEST((cropped.frames()[0].size == polyframe::Size{2160, 1440}));
  EXPECT_SAME(corner(cropped, 0, 0), corner(whole, 8, 6));
  EXPECT_PROPERTIES(cropped, 0, {{"CropApplied", "yes"}});
  EXPECT_TAGS(tags_of(cropped, 0), {{"ExifIFD:ExifImageWidth", "2160"}});

  // Where the file does not say which part, it is the middle.
  const Bytes kdc = build_dc120(dc120_chart(), texture(80, 60), false);
  EXPECT_SAME(pixels(open(kdc, "a.kdc", {{"crop", "yes"}})), pixels(open(kdc, "a.kdc")).cropped(10, 8, 1280, 960));
}

BOOST_AUTO_TEST_CASE(a_compressed_dc120_file_agrees_with_its_twin) {
  Picture sensor = dc120_chart();
  const Bytes compressed = build_dc120(sensor, texture(80, 60), true);
  const Bytes twin = build_dc120(sensor, texture(80, 60), false);
  EXPECT_BELOW(mean_difference(pixels(open(compressed, "a.kdc")), pixels(open(twin, "a.kdc"))), 1);

  const File values = open(compressed, "a.kdc", {{"view", "sensor"}});
  sensor.bits = 16;
  EXPECT_SAME(pixels(open(twin, "a.kdc", {{"view", "sensor"}})), sensor);
  EXPECT_BELOW(largest_difference(pixels(values), sensor), 5);
  EXPECT_PROPERTIES(values, 0, {{"CFAPattern", "green red blue green"}, {"WhiteLevel", "255"}});
}

BOOST_AUTO_TEST_CASE(damage_to_a_compressed_dc120_file_is_a_warning) {
  Bytes file = build_dc120(dc120_chart(), texture(80, 60), true);
  overwrite(file, fixtures::find(file, {0xD8, 0xFF, 0xDB, 0xFF}) + 2000, Bytes(1024));
  EXPECT_TEXT(decode(open(file, "a.kdc"), 0).warning, "the raw data is corrupt");
  EXPECT_TEXT(decode(open(file, "a.kdc", {{"view", "sensor"}}), 0).warning, "the raw data is corrupt");
}

BOOST_AUTO_TEST_SUITE_END()
