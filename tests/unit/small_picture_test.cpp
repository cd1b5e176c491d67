#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"

using namespace unit;

namespace {

Picture unpacked(const polyframe::SmallPicture& small) {
  return Picture::unpack(small.pixels, small.size.width, small.size.height);
}

} // namespace

BOOST_AUTO_TEST_SUITE(small_picture)

BOOST_AUTO_TEST_CASE(it_fits_the_box_and_is_never_enlarged) {
  const Sample pair = stereo_mpo();
  const Picture& right = pair.frames[1].picture;
  EXPECT_BELOW(mean_difference(unpacked(reduced_picture(open(pair), 1, {160, 160})), right.shrunk(160, 120)), 2);
  EXPECT_SAME(unpacked(reduced_picture(open(pair), 1, {999, 999})), right);
  EXPECT_TEXT(error_of([&] { static_cast<void>(reduced_picture(open(pair), 9, {16, 16})); }), "no frame 9");
}

BOOST_AUTO_TEST_CASE(it_is_upright) {
  const Sample turned = stereo_mpo(320, 240, {}, 6);
  const Picture got = unpacked(reduced_picture(open(turned), 0, {240, 320}));
  const Picture& stored = turned.frames[0].picture;
  Picture clockwise(240, 320);
  for (int y = 0; y < 320; ++y)
    for (int x = 0; x < 240; ++x)
      for (int channel = 0; channel < 3; ++channel)
        clockwise.at(x, y, channel) = stored.at(y, 239 - x, channel);
  EXPECT_SAME(got, clockwise);
}

BOOST_AUTO_TEST_CASE(linear_light_is_encoded_as_srgb) {
  const Bytes no_gain = gain_map_photo(scene(160, 120), Picture(80, 60, 1));
  const Picture got = unpacked(reduced_picture(open(no_gain, "a.jpg", {{"view", "hdr"}}), 0, {160, 120}));
  EXPECT_BELOW(mean_difference(got, decode_jpeg(no_gain)), 0.5);
}

BOOST_AUTO_TEST_CASE(a_preview_stands_in_for_raw_data) {
  const File file = open(raw_crw());
  const polyframe::Size box = file.frames()[1].size;
  EXPECT_SAME(unpacked(quick_picture(file, 0, box)), raw_crw().frames[1].picture);
}

BOOST_AUTO_TEST_SUITE_END()
