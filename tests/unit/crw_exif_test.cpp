#include <cmath>

#include "fixtures/ciff_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;
using namespace std::string_view_literals;

namespace {

using Places = std::map<std::size_t, std::int64_t>;

Record canon_array(std::uint16_t type, std::size_t count, const Places& places) {
  std::vector<std::int64_t> values(count);
  values[0] = 2 * static_cast<std::int64_t>(count);
  for (const auto& [index, value] : places)
    values[index] = value;
  return {type, shorts(values, Order::little)};
}

/// As cameras from 2000 on write it: no ShootingRecord, and Canon's own arrays.
Bytes canon_crw(const Places& shot, const Places& settings = {}) {
  return build_crw(texture(192, 128), {}, 0,
                   {.canon_records = {canon_array(0x102a, 34, shot),
                                      canon_array(0x102d, 40, settings),
                                      {0x1029, shorts({2, 31, 914, 610}, Order::little)}},
                    .changes = {{0x3002, {}}}})
      .bytes;
}

} // namespace

BOOST_AUTO_TEST_SUITE(crw_exif)

BOOST_AUTO_TEST_CASE(the_exposure_is_the_one_on_the_dial) {
  struct Setting { // Canon counts 32nds of a stop, and writes thirds as 12 and 20.
    int av, tv;
    const char *f_number, *seconds;
  };
  for (const Setting& aimed : {Setting{95, 96, "2.8", "0.125"},
                               {160, 224, "5.6", "0.008"},
                               {116, 268, "3.5", "0.003125"},
                               {224, -76, "11", "5"}}) {
    const Bytes crw = canon_crw({{4, aimed.av}, {5, aimed.tv}, {21, aimed.av + 3}, {22, aimed.tv - 5}});
    EXPECT_TAGS(tags_of(open(crw, "a.crw"), 0),
                {{"ExifIFD:FNumber", aimed.f_number}, {"ExifIFD:ExposureTime", aimed.seconds}});
  }
}

BOOST_AUTO_TEST_CASE(lens_modes_distance_and_focal_plane_become_exif) {
  const Bytes crw = canon_crw({{4, 160}, {7, 3}, {19, 250}}, {{17, 5}, {20, 4}, {23, 35}, {24, 16}, {25, 1}});
  // ExifTool's reading of Canon's records: centre-weighted, manual, tungsten.
  const auto canon = support::exiftool(crw);
  EXPECT_TAGS(canon, {{"Canon:MeteringMode", "5"},
                      {"Canon:CanonExposureMode", "4"},
                      {"Canon:WhiteBalance", "3"},
                      {"Canon:FocusDistanceUpper", "2.5"},
                      {"Canon:MinFocalLength", "16"}});
  const auto ours = tags_of(open(crw, "a.crw"), 0);
  EXPECT_TAGS(ours, {{"ExifIFD:MeteringMode", "2"},
                     {"ExifIFD:ExposureProgram", "1"},
                     {"ExifIFD:ExposureMode", "1"},
                     {"ExifIFD:WhiteBalance", "1"},
                     {"ExifIFD:LightSource", "3"},
                     {"ExifIFD:SubjectDistance", "2.5"},
                     {"ExifIFD:FocalLength", "31"},
                     {"ExifIFD:LensModel", "16-35mm"},
                     {"ExifIFD:LensInfo", "16 35 undef undef"}});
  // These are an EOS D30's records, and its sensor is 22.7 mm wide.
  EXPECT_BELOW(std::abs(25.4 * 192 / std::stod(ours.at("ExifIFD:FocalPlaneXResolution")) - 22.7), 0.1);
}

BOOST_AUTO_TEST_CASE(xmp_that_exiftool_added_is_read) {
  const Sample sample = raw_crw(192, 128);
  const support::TempDir folder;
  const std::string path = folder.write(sample);
  support::output_of({"exiftool", "-overwrite_original", "-xmp:title=Balls", path});
  const File file = open(read_file(path), "a.crw");
  EXPECT_TAGS(tags_of(file, 0), {{"XMP-dc:Title", "Balls"}});
  EXPECT_SAME(pixels(file), pixels(open(sample)));
  BOOST_TEST(open(sample).metadata(0).xmp.empty());
}

BOOST_AUTO_TEST_CASE(a_thm_of_another_camera_or_date_is_passed_over) {
  const support::TempDir folder;
  const std::string crw = folder.write("a.crw", raw_crw(192, 128).bytes);
  const std::string taken = tags_of(File::open(polyframe::file_source(crw)), 0).at("ExifIFD:DateTimeOriginal");
  for (const auto& [model, date, said] :
       std::vector<std::array<std::string, 3>>{{"Test Camera", taken, ""},
                                               {"Other", taken, "another camera"},
                                               {"Test Camera", "1999:01:01 00:00:00", "another shot"}}) {
    support::output_of({"exiftool", "-overwrite_original", "-exif:Model=" + model, "-exif:DateTimeOriginal=" + date,
                        folder.write("a.thm", encode_jpeg(scene(160, 120)))});
    const File file = File::open(polyframe::file_source(crw), options({{"companions", "yes"}}));
    BOOST_TEST((file.warning().has_value() != said.empty() && file.frames().size() == (said.empty() ? 4 : 3)));
    EXPECT_TEXT(file.warning().value_or(""), said);
    EXPECT_TAGS(tags_of(file, 0), {{"IFD0:Model", "Test Camera"}, {"ExifIFD:DateTimeOriginal", taken}});
  }
}

BOOST_AUTO_TEST_CASE(with_companions_the_picture_has_the_exif_of_the_thm) {
  const support::TempDir folder;
  const std::string crw = folder.write("a.crw", raw_crw(192, 128).bytes);
  support::output_of({"exiftool", "-overwrite_original", "-exif:Model=Test Camera", "-exif:Artist=From the THM",
                      "-exif:FNumber=7.1", "-exif:ExifImageWidth=160", "-exif:InteropIndex#=THM",
                      folder.write("a.thm", encode_jpeg(scene(160, 120)))});
  const auto tags = [&](const char* companions) {
    return tags_of(File::open(polyframe::file_source(crw), options({{"companions", companions}})), 0);
  };
  EXPECT_TAGS(tags("yes"), {{"IFD0:Artist", "From the THM"},
                            {"ExifIFD:FNumber", "7.1"},
                            {"ExifIFD:ExifImageWidth", "192"},
                            {"InteropIFD:InteropIndex", "R98"}});
  EXPECT_TAGS(tags("no"), {{"IFD0:Model", "Test Camera"}});
  folder.write("a.thm", encode_jpeg(scene(160, 120)));
  EXPECT_TAGS(tags("yes"), {{"IFD0:Model", "Test Camera"}});
}

BOOST_AUTO_TEST_CASE(a_record_in_a_vendors_heap_does_not_count) {
  constexpr Order order = Order::little;
  const Record vendors{0x2830, heap({{0x080a, text("lens\0cap\0"sv)}, {0x0805, text("private\0"sv)}}, order)};
  Records props = image_props(128, 104, order, {{0x0805, {}}});
  props.insert(props.begin(), vendors);
  EXPECT_PROPERTIES(open(build_ciff_jpeg(texture(128, 104), props, order), "a.jpg"), 0,
                    {{"ManufacturerName", "Canon"}, {"ModelName", "Test Camera"}, {"Description", "absent"}});
}

BOOST_AUTO_TEST_SUITE_END()
