#include "polyframe/reductions.h"

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"

using namespace unit;
using polyframe::ReductionSet;

namespace {

std::vector<Picture> reductions_with(const Picture& view, const Bytes& thumbnail,
                                     ReductionSet set = ReductionSet::all) {
  const File file = open(with_segments(encode_jpeg(view), {exif_segment(exif({.thumbnail = thumbnail}))}));
  std::vector<Picture> levels;
  for (const polyframe::Reduction& level : polyframe::reductions_of(file, 0, set)) {
    const Decoded decoded = decode(level.file, level.frame, {}, level.scale);
    EXPECT_SAME(decoded.warning, "");
    levels.push_back(decoded.picture);
  }
  return levels;
}

} // namespace

BOOST_AUTO_TEST_SUITE(reductions)

BOOST_AUTO_TEST_CASE(reduced_decodes_come_before_the_thumbnail) {
  const Picture view = scene(640, 480);
  const Bytes thumbnail = encode_jpeg(view.shrunk(80, 60));
  const std::vector<Picture> levels = reductions_with(view, thumbnail);
  BOOST_TEST_REQUIRE(levels.size() == 3U);
  EXPECT_SAME(levels[0], support::djpeg(encode_jpeg(view), {"-scale", "1/2"}));
  EXPECT_SAME(levels[1], support::djpeg(encode_jpeg(view), {"-scale", "1/4"}));
  EXPECT_SAME(levels[2], support::djpeg(thumbnail));
  BOOST_TEST(reductions_with(view, thumbnail, ReductionSet::decoded).size() == 2U);
  BOOST_TEST(reductions_with(view, thumbnail, ReductionSet::none).empty());
  BOOST_TEST(reductions_with(view, encode_jpeg(view.shrunk(80, 40))).size() == 2U);
}

BOOST_AUTO_TEST_CASE(the_picture_stands_in_for_a_stale_or_damaged_thumbnail) {
  const Picture view = scene(640, 480);
  Bytes cut_off = encode_jpeg(view.shrunk(80, 60));
  cut_off.resize(cut_off.size() - 100);
  for (const Bytes& thumbnail : {encode_jpeg(texture(80, 60)), cut_off})
    EXPECT_BELOW(mean_difference(reductions_with(view, thumbnail).at(2), view.shrunk(80, 60)), 3);
}

BOOST_AUTO_TEST_SUITE_END()
