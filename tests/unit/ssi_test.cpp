#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "helpers.h"

using namespace unit;

namespace {

Bytes stored(int width = 101) {
  return encode_jpeg(texture(width, 40));
}

Bytes ssi_with(const Fields& changes, Order order = Order::big) {
  return with_segments(stored(), {stim_segment(changes, order)});
}

Picture part(int x, int y, int width, int height) {
  return decode_jpeg(stored()).cropped(x, y, width, height);
}

} // namespace

BOOST_AUTO_TEST_SUITE(ssi)

BOOST_AUTO_TEST_CASE(the_odd_column_goes_to_the_first_area) {
  const File parallel = open(ssi_with({}), "a.ssi");
  EXPECT_SAME(pixels(parallel, 0), part(0, 0, 51, 40));
  EXPECT_SAME(pixels(parallel, 1), part(51, 0, 50, 40));
  const File cross = open(ssi_with({{2, byte_type, {1}}, {10, byte_type, {1}}}), "a.ssi");
  EXPECT_SAME(pixels(cross, 0), part(51, 0, 50, 40));
  EXPECT_SAME(pixels(cross, 1), part(0, 0, 51, 40));
  EXPECT_SAME(cross.representative(), 1);
  EXPECT_SAME(pixels(open(ssi_with({}), "a.ssi", {{"view", "stored"}})), decode_jpeg(stored()));
}

BOOST_AUTO_TEST_CASE(absent_tags_show_their_defaults) {
  EXPECT_PROPERTIES(open(ssi_with({}), "a.ssi"), 1,
                    {{"StimVersion", "0.1.0.0"},
                     {"ImageArrangement", "parallel"},
                     {"CropSizeX", "50"},
                     {"CropSizeY", "40"},
                     {"CropOffsetX", "0"},
                     {"CropOffsetY", "0"},
                     {"ViewType", "no pop-up"},
                     {"RepresentativeImage", "left"},
                     {"InitialDisplayEffect", "off"},
                     {"ShootingCount", "1"},
                     {"ConvergenceBaseImage", "absent"}});
}

BOOST_AUTO_TEST_CASE(all_twenty_tags_in_both_byte_orders) {
  for (const Order order : {Order::big, Order::little}) {
    const Bytes bytes = ssi_with({data_field(1, {0xAB, 1, 2, 3, 4}),
                                  {2, byte_type, {1}},
                                  {5, long_type, {30}},
                                  {6, long_type, {20}},
                                  crop_offset(7, {3, 9}, order),
                                  crop_offset(8, {4}, order),
                                  {9, byte_type, {1}},
                                  {11, byte_type, {255}},
                                  {12, long_type, {345}},
                                  {13, long_type, {650}},
                                  {14, slong_type, {12}},
                                  {15, slong_type, {-7}},
                                  {16, byte_type, {1}},
                                  {17, long_type, {0}},
                                  {18, long_type, {65}},
                                  {19, byte_type, {2}}},
                                 order);
    const File file = open(bytes, "a.ssi", {{"crop", "yes"}});
    EXPECT_PROPERTIES(file, 1,
                      {{"ApplicationData", "AB01020304"},
                       {"ImageArrangement", "cross"},
                       {"ImageRotation", "none"},
                       {"ScalingFactor", "1"},
                       {"CropSizeX", "30"},
                       {"CropOffsetX", "9"},
                       {"CropOffsetY", "4"},
                       {"ViewType", "pop-up"},
                       {"ConvergenceBaseImage", "both"},
                       {"AssumedDisplaySize", "345"},
                       {"AssumedViewDistance", "650"},
                       {"RepresentativeDisparityNear", "12"},
                       {"RepresentativeDisparityFar", "-7"},
                       {"InitialDisplayEffect", "on"},
                       {"ConvergenceDistance", "infinity"},
                       {"CameraArrangementInterval", "65"},
                       {"ShootingCount", "2"}});
    EXPECT_SAME(pixels(file, 0), part(51 + 3, 4, 30, 20)); // Offsets go by viewpoint, not by area.
    EXPECT_SAME(pixels(file, 1), part(9, 4, 30, 20));
    EXPECT_SAME(departures(bytes, "a.ssi"), "");
  }
}

BOOST_AUTO_TEST_CASE(a_crop_area_outside_its_view_never_shows_the_other) {
  const Bytes bytes = ssi_with({{5, long_type, {40}}, crop_offset(7, {30})});
  const File file = open(bytes, "a.ssi", {{"crop", "yes"}});
  EXPECT_SAME(pixels(file, 0), part(30, 0, 21, 40));
  EXPECT_TEXT(file.warning().value_or(""), "crop area does not fit the left view");
  BOOST_TEST(!open(bytes, "a.ssi").warning().has_value());
}

BOOST_AUTO_TEST_CASE(each_half_has_the_exif_at_its_own_size) {
  const Bytes bytes = with_segments(
      stored(), {exif_segment(exif({.thumbnail = stored(20), .width = 101, .height = 40})), stim_segment()});
  EXPECT_TAGS(tags_of(open(bytes, "a.ssi"), 1),
              {{"IFD0:Model", "Test Camera"}, {"ExifIFD:ExifImageWidth", "50"}, {"IFD1:ThumbnailLength", "absent"}});
}

BOOST_AUTO_TEST_CASE(jps_layouts) {
  const auto jps = [](std::uint8_t layout, std::uint8_t flags) {
    return open(with_segments(stored(), {jps_segment(layout, flags)}), "a.jpg");
  };
  EXPECT_SAME(pixels(jps(2, 0), 1), part(0, 0, 51, 40));
  EXPECT_SAME(pixels(jps(2, 4), 0), part(0, 0, 51, 40));
  EXPECT_SAME(pixels(jps(3, 4), 1), part(0, 20, 101, 20));
  EXPECT_SAME(pixels(open(stored(), "a.JPS"), 1), part(0, 0, 51, 40));
  EXPECT_TEXT(jps(1, 0).warning().value_or(""), "interleaved");
  const auto half_width = jps(2, 2).frames()[0].resolution.value_or(polyframe::Resolution{});
  EXPECT_SAME(half_width.y / half_width.x, 2);
}

BOOST_AUTO_TEST_CASE(without_usable_tags_there_is_a_warning) {
  EXPECT_TEXT(open(stored(), "a.ssi").warning().value_or(""), "no Stim tags");
  EXPECT_TEXT(open(ssi_with({{2, byte_type, {7}}}), "a.ssi").warning().value_or(""), "Stim tags are damaged");
}

BOOST_AUTO_TEST_SUITE_END()
