#include "fixtures/ciff_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;
using namespace std::string_view_literals;

namespace {

constexpr Order little = Order::little;

Bytes jpeg_with(const Records& changes, Order order = little, int rotation = 0) {
  return build_ciff_jpeg(texture(128, 104), image_props(128, 104, order, changes, rotation), order);
}

} // namespace

BOOST_AUTO_TEST_SUITE(ciff)

BOOST_AUTO_TEST_CASE(every_property_in_both_byte_orders) {
  for (const Order order : {little, Order::big}) {
    const File file = open(jpeg_with({}, order), "a.jpg");
    EXPECT_PROPERTIES(file, 0,
                      {{"FileFormat", "JPEG"},
                       {"CompressionType", "lossy"},
                       {"TargetCompressionRatio", "2"},
                       {"ImageWidth", "128"},
                       {"ImageHeight", "104"},
                       {"PixelAspectRatio", "1"},
                       {"RotationAngle", "0"},
                       {"ComponentBitDepth", "8"},
                       {"ColorBitDepth", "24"},
                       {"ColorBW", "color"},
                       {"TargetImageType", "real-world subject"},
                       {"RecordID", "42"},
                       {"SerialNumber", "1000042"},
                       {"CapturedTime", "2001-02-03T04:05:06"},
                       {"TimeZoneCode", "unknown"},
                       {"ImageFileName", "AUT_0042.JPG"},
                       {"ThumbnailFileName", "THM_0042.JPG"},
                       {"Description", "Balls on a floor"},
                       {"ReleaseMethod", "continuous"},
                       {"ReleaseTiming", "focus priority"},
                       {"SelfTimerTime", "10000"},
                       {"EFGuideNumber", "12"},
                       {"EFThreshold", "8.5"},
                       {"ExposureCompensation", "-0.5"},
                       {"Tv", "7"},
                       {"Av", "4"},
                       {"TargetDistanceSetting", "2500"},
                       {"EV", "11.25"},
                       {"OwnerName", "Archive"},
                       {"ManufacturerName", "Canon"},
                       {"ModelName", "Test Camera"},
                       {"BodyID", "123456"},
                       {"BodySensitivity", "100"},
                       {"FirmwareVersion", "Firmware 1.00"}});
    EXPECT_TAGS(tags_of(file, 0), {{"IFD0:Make", "Canon"},
                                   {"IFD0:Model", "Test Camera"},
                                   {"ExifIFD:DateTimeOriginal", "2001:02:03 04:05:06"},
                                   {"ExifIFD:ExposureTime", "0.0078125"},
                                   {"ExifIFD:FNumber", "4"},
                                   {"ExifIFD:ISO", "100"},
                                   {"ExifIFD:Flash", "1"},
                                   {"ExifIFD:ExposureCompensation", "-0.5"},
                                   {"ExifIFD:SubjectDistance", "2.5"}});
  }
}

BOOST_AUTO_TEST_CASE(only_a_valid_zone_moves_the_time) {
  const auto time_of = [](const Record& record) {
    return property(open(jpeg_with({record}), "a.jpg"), 0, "CapturedTime");
  };
  EXPECT_SAME(time_of({0x180e, longs({981173106, -9 * 3600, 0x80000000}, little)}), "2001-02-03T13:05:06+09:00");
  EXPECT_SAME(time_of({0x180e, longs({981173106, 16200, 0x80000000}, little)}), "2001-02-02T23:35:06-04:30");
  EXPECT_SAME(time_of({0x180e, longs({981173106, -9 * 3600, 0}, little)}), "2001-02-03T04:05:06");
  EXPECT_SAME(time_of({0x580e, longs({981173106, 0}, little)}), "2001-02-03T04:05:06");
}

BOOST_AUTO_TEST_CASE(rotation_is_counter_clockwise_for_jpeg_and_clockwise_for_crw) {
  EXPECT_SAME(open(jpeg_with({}, little, 90), "a.jpg").frames()[0].orientation, 8);
  EXPECT_SAME(open(jpeg_with({}, little, 180), "a.jpg").frames()[0].orientation, 3);
  const File crw = open(build_crw(scene(192, 128), {{0x2008, encode_jpeg(scene(24, 16))}}, 90).bytes, "a.crw");
  EXPECT_SAME(pixels(crw).width, 192);
  EXPECT_SAME(crw.frames()[0].orientation, 6);
  EXPECT_TAGS(tags_of(crw, 1), {{"IFD0:Orientation", "6"}, {"ExifIFD:ExifImageWidth", "24"}});
}

BOOST_AUTO_TEST_CASE(oblong_pixels_become_a_resolution) {
  const File file = open(jpeg_with({{0x1810, longs({128, 104, float_bits(0.75F), 0, 8, 24, 1}, little)}}), "a.jpg");
  const auto resolution = file.frames()[0].resolution.value_or(polyframe::Resolution{});
  EXPECT_SAME(resolution.y / resolution.x, 0.75);
}

BOOST_AUTO_TEST_CASE(raw_data_as_dcraw_reads_it) {
  const Sample sample = raw_crw();
  const support::TempDir folder;
  const std::string path = folder.write(sample);
  const File sensor = open(sample, {{"view", "sensor"}});
  EXPECT_SAME(pixels(sensor), sample.whole);
  EXPECT_PROPERTIES(sensor, 0, {{"CFAPattern", "red green green blue"}, {"BlackLevel", "0"}, {"WhiteLevel", "1023"}});
  support::output_of({"dcraw_emu", "-w", "-6", "-g", "2.4", "12.92", path});
  const Bytes reference = read_file(path + ".ppm");
  EXPECT_BELOW(mean_difference(pixels(open(sample)), support::parse_pnm({reference.begin(), reference.end()})[0]), 0.2);
}

BOOST_AUTO_TEST_CASE(short_raw_data_is_never_a_success) {
  const Bytes whole = raw_crw().bytes;
  EXPECT_TEXT(error_of(slice(whole, 0, whole.size() / 2), "a.crw"), "damaged: a.crw: the CIFF record table");
  const Crw other = build_crw(scene(320, 240));
  const std::size_t entry = other.bytes.size() - 4 - 20;
  const std::size_t raw_size = other.bytes[entry + 2] | other.bytes[entry + 3] << 8 | other.bytes[entry + 4] << 16;
  const std::size_t props_size = entry - 2 - 26 - raw_size;
  const Bytes shortened = heap_file(
      "CCDR", {{0x2005, slice(other.bytes, 26, raw_size / 2)}, {0x300a, slice(other.bytes, 26 + raw_size, props_size)}},
      little);
  EXPECT_TEXT(error_of(shortened, "a.crw"), "the raw data is cut off");
}

BOOST_AUTO_TEST_CASE(edited_files_keep_what_they_have) {
  const Sample sample = raw_crw();
  const File padded = open(join({sample.bytes, Bytes(5000)}), "a.crw");
  EXPECT_SAME(pixels(padded, 0), pixels(open(sample)));
  const File stripped = open(heap_file("CCDR", {{0x2008, encode_jpeg(scene(24, 16))}}, Order::big), "a.crw");
  EXPECT_SAME(labels(stripped), "Thumbnail");
  EXPECT_TEXT(stripped.warning().value_or(""), "no raw data");
  EXPECT_TEXT(error_of(Bytes(4000, 7), "a.crw"), "CHDK");

  Bytes broken = jpeg_with({});
  overwrite(broken, find(broken, text("HEAPJPGM")) - 6, text("XX"));
  EXPECT_SAME(pixels(open(broken, "a.jpg")), decode_jpeg(broken));
  EXPECT_TEXT(open(broken, "a.jpg").warning().value_or(""), "properties are unreadable");
}

BOOST_AUTO_TEST_CASE(jfxx_thumbnail_in_rgb) {
  const Picture small = texture(8, 5);
  const Bytes bytes =
      with_segments(jpeg_with({}), {segment(0xE0, join({text("JFXX\0\x13\x08\x05"sv), small.packed()}))});
  EXPECT_SAME(pixels(open(bytes, "a.jpg"), 1), small);
}

BOOST_AUTO_TEST_CASE(companions_go_by_the_opened_name) {
  const support::TempDir folder;
  const Bytes thm = encode_jpeg(scene(80, 64));
  const auto last_frame = [](const std::string& path, const char* companions) {
    const File file = File::open(polyframe::file_source(path), options({{"companions", companions}}));
    return pixels(file, file.frames().size() - 1);
  };
  folder.write("THM_0042.JPG", encode_jpeg(scene(8, 8))); // The name stored in the file.
  folder.write("THM_0007.JPG", thm);
  folder.write("x.thm", thm);
  EXPECT_SAME(last_frame(folder.write("AUT_0007.JPG", jpeg_with({})), "yes"), decode_jpeg(thm));
  EXPECT_SAME(last_frame(folder.write("x.CRW", raw_crw().bytes), "yes"), decode_jpeg(thm));
  EXPECT_SAME(last_frame(folder.path("AUT_0007.JPG"), "no").width, 128);
  EXPECT_SAME(last_frame(folder.write("AUT_0008.JPG", jpeg_with({})), "yes").width, 128);
}

BOOST_AUTO_TEST_SUITE_END()
