#include "fixtures/ciff_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"

using namespace unit;

namespace {

Bytes small_jpeg() {
  return encode_jpeg(texture(32, 24));
}

std::string after(const std::function<void(MpImage& left, MpImage& right)>& change, const MpoStyle& style = {}) {
  std::vector<MpImage> images{disparity_image(small_jpeg(), 1), disparity_image(small_jpeg(), 2)};
  change(images[0], images[1]);
  return departures(build_mpo(images, style));
}

} // namespace

BOOST_AUTO_TEST_SUITE(checking)

BOOST_AUTO_TEST_CASE(conforming_files_have_no_departures) {
  for (const Sample& sample : {multi_view_mpo(4), stereo_mpo_with_previews(), panorama_mpo(), stereo_ssi(), ciff_jpeg(),
                               raw_crw(), burst_tiffep(), cfa_tiffep()})
    EXPECT_SAME(departures(sample.bytes, sample.name), "");
  EXPECT_PROPERTIES(open(stereo_mpo()), 0, {{"Departures", "absent"}});
}

BOOST_AUTO_TEST_CASE(dc_007) {
  const auto unchanged = [](MpImage&, MpImage&) {};
  EXPECT_SAME(after(unchanged, {.index = {data_field(0xB000, text("0010"))}}),
              "DC-007 5.2.3.1: MPFVersion of the index is \"0010\", not \"0100\"\n");
  EXPECT_TEXT(after(unchanged, {.index = {{0xB001, short_type, {2}}}}), "DC-007 5.2.3.2: ");
  EXPECT_TEXT(after(unchanged, {.index = {{0xB000, 0}}}), "DC-007 5.2.5: ");
  EXPECT_TEXT(after([](MpImage& left, MpImage&) { append(left.jpeg, Bytes(9)); }), "DC-007 5.2.3.3.2: image 1");
  EXPECT_TEXT(after([](MpImage&, MpImage& right) { right.attribute |= mp::representative; }), "DC-007 5.2.3.3.1: ");
  EXPECT_TEXT(after([](MpImage&, MpImage& right) { right.attribute = mp::panorama; }), "DC-007 6.2.1.1: ");
  EXPECT_TEXT(after([](MpImage& left, MpImage&) { left.dependent = 9; }), "DC-007 5.2.3.3.4: ");
  EXPECT_TEXT(after([](MpImage& left, MpImage& right) { right.attributes = left.attributes; }), "DC-007 6.2.2.5: ");
  EXPECT_TEXT(after([](MpImage&, MpImage& right) { right.attributes = {}; }), "DC-007 6.2.2.2: ");
  EXPECT_TEXT(after([](MpImage&, MpImage& right) { right.attributes[2].numbers[0] = 181; }), "DC-007 5.2.4.6: ");
  EXPECT_TEXT(after([](MpImage&, MpImage& right) { right = {small_jpeg(), mp::vga}; }), "DC-007 6.1.2.2: ");
  EXPECT_TEXT(after([](MpImage& left, MpImage&) { left.segments = {exif_segment(exif({.width = 9, .height = 99}))}; }),
              "DC-007 7: ");
}

BOOST_AUTO_TEST_CASE(dc_006) {
  const auto with = [](const Fields& changes) {
    return departures(with_segments(small_jpeg(), {stim_segment(changes)}));
  };
  EXPECT_SAME(with({{3, 0}}), "DC-006 7.1.2: ImageRotation is missing\n");
  EXPECT_SAME(with({{9, byte_type, {5}}}), "DC-006 7.2.10: ViewType is reserved (5)\n");
  EXPECT_TEXT(with({{4, rational_type, {1, 2}}}), "DC-006 7.2.5: ");
  EXPECT_TEXT(with({data_field(7, Bytes(9))}), "DC-006 7.2.8: ");
  EXPECT_TEXT(with({{5, long_type, {17}}}), "does not fit");
}

BOOST_AUTO_TEST_CASE(ciff) {
  const auto with = [](const Records& changes) {
    return departures(build_ciff_jpeg(texture(128, 104), image_props(128, 104, Order::big, changes), Order::big));
  };
  EXPECT_SAME(with({{0x180e, {}}}), "CIFF 5.4.6: CapturedTime is missing\n");
  EXPECT_TEXT(with({{0x1810, longs({640, 480, float_bits(1), 0, 8, 24, 1}, Order::big)}}),
              "CIFF 5.4.2: ImageSpec says 640x480");
  EXPECT_TEXT(with({{0x0805, text("no end")}}), "CIFF 5.4.9: ");
  EXPECT_TEXT(departures(join({raw_crw().bytes, Bytes(10)})), "CIFF 4.1.2: 10 bytes follow");
}

BOOST_AUTO_TEST_CASE(tiff_ep) {
  const TiffImage main{texture(32, 24)};
  EXPECT_TEXT(departures(build_tiff({{{.picture = texture(16, 16), .reduced = true, .tile = 16}, {main}}})),
              "ISO 12234-2 4.3: ");
  EXPECT_TEXT(departures(build_tiff({{main}}, {.loop = true})), "ISO 12234-2 4.1.2: ");
  EXPECT_TEXT(departures(build_tiff({{{.picture = main.picture, .changes = {{318, rational_type, {1, 3, 1, 3}}}}}})),
              "ISO 12234-2 4.5: ");
}

BOOST_AUTO_TEST_SUITE_END()
