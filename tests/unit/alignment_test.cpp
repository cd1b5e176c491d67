#include <cmath>
#include <random>

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/second_shot.h"
#include "helpers.h"

using namespace unit;

BOOST_AUTO_TEST_SUITE(alignment)

namespace {

const Settings aligned_eyes{{"view", "eyes"}, {"align", "yes"}};

double stated(const File& file, const std::string& name, std::size_t frame = 0) {
  return std::stod(property(file, frame, name));
}

Bytes views_of(const std::vector<Picture>& pictures) {
  std::vector<MpImage> images;
  images.reserve(pictures.size());
  for (const Picture& picture : pictures)
    images.push_back(disparity_image(encode_jpeg(picture, {.quality = 95}), static_cast<int>(images.size()) + 1));
  return build_mpo(images);
}

void expect_recovered(const Slip& slip, int orientation) {
  BOOST_TEST_INFO_SCOPE("orientation " << orientation << ", roll " << slip.roll << ", zoom " << slip.zoom);
  const File file = open(hand_held_mpo(slip, orientation), "a.mpo", aligned_eyes);
  EXPECT_PROPERTIES(file, 1, {{"Aligned", "yes"}});
  EXPECT_BELOW(std::abs(stated(file, "AlignRoll") - slip.roll), 0.15);
  EXPECT_BELOW(std::abs(stated(file, "AlignZoom") - slip.zoom), 0.3);
  EXPECT_BELOW(std::abs(stated(file, "AlignShift") - slip.shift), 1);
  EXPECT_BELOW(std::abs(stated(file, "AlignKeystoneX") - slip.keystone_x), 0.3);
  EXPECT_BELOW(std::abs(stated(file, "AlignKeystoneY") - slip.keystone_y), 0.3);
  EXPECT_BELOW(stated(file, "AlignError"), 0.25);
  const Picture left = shown_as(pixels(file, 0), orientation), right = shown_as(pixels(file, 1), orientation);
  EXPECT_BELOW(vertical_error(left, right), 0.25);
  EXPECT_BELOW(0.7 * 640 * 480, left.width * left.height);
}

} // namespace

BOOST_AUTO_TEST_CASE(random_slips_are_recovered_in_every_orientation) {
  std::mt19937 random(16);
  const auto up_to = [&](double most) { return most * (static_cast<double>(random() % 2001) / 1000 - 1); };
  for (int orientation = 1; orientation <= 8; ++orientation)
    expect_recovered({up_to(15), up_to(5), up_to(5), up_to(1), up_to(1)}, orientation);
}

BOOST_AUTO_TEST_CASE(five_degrees_and_five_percent) {
  expect_recovered({.roll = 5, .zoom = -5}, 1);
  expect_recovered({.roll = -5, .zoom = 5, .exposure = 0.7}, 1);
  const File unaligned = open(hand_held_mpo({.shift = 3, .roll = 1}));
  EXPECT_BELOW(2, vertical_error(pixels(unaligned, 0), pixels(unaligned, 1)));
}

BOOST_AUTO_TEST_CASE(large_pairs_are_measured_reduced_and_corrected_in_full) {
  const Picture left = texture(1700, 1000);
  const Picture right = remapped(left, 1700, 1000, [](Spot at) {
    return Spot{at.x + 0.01 * (at.y - 500) + 9, at.y - 0.01 * (at.x - 850) + 4.5};
  });
  const File file = open(views_of({left, right}), "a.mpo", {{"view", "eyes"}, {"align", "yes"}, {"parallax", "auto"}});
  EXPECT_BELOW(std::abs(stated(file, "AlignRoll") - 0.573), 0.02); // 0.01 radians.
  EXPECT_PROPERTIES(file, 0, {{"Parallax", "9"}, {"VerticalParallax", "0"}});
  EXPECT_BELOW(mean_difference(pixels(file, 0), pixels(file, 1)), 2);
}

BOOST_AUTO_TEST_CASE(an_aligned_pair_is_untouched) {
  const Bytes pair = hand_held_mpo({});
  const File file = open(pair, "a.mpo", aligned_eyes);
  EXPECT_PROPERTIES(file, 0, {{"Aligned", "already"}, {"AlignRoll", "0"}});
  for (const std::size_t eye : {0, 1})
    EXPECT_SAME(pixels(file, eye), pixels(open(pair), eye));
  EXPECT_PROPERTIES(open(pair, "a.mpo", {{"view", "eyes"}, {"parallax", "auto"}}), 0, {{"VerticalParallax", "0"}});
}

BOOST_AUTO_TEST_CASE(a_whole_shift_is_only_a_crop) {
  const Bytes pair = hand_held_mpo({.shift = 7});
  const File file = open(pair, "a.mpo", aligned_eyes);
  EXPECT_SAME(pixels(file, 0), pixels(open(pair), 0).cropped(0, 7, 640, 473));
  EXPECT_SAME(pixels(file, 1), pixels(open(pair), 1).cropped(0, 0, 640, 473));
}

BOOST_AUTO_TEST_CASE(views_that_share_too_little_are_left_with_a_warning) {
  for (const Bytes& pair :
       {views_of({texture(400, 300, 1), texture(400, 300, 2)}), views_of({Picture(99, 99), Picture(99, 99)}),
        views_of({texture(1, 1), texture(1, 1)}), views_of({texture(900, 3), texture(900, 3)})}) {
    const File file = open(pair, "a.mpo", aligned_eyes);
    EXPECT_TEXT(file.warning().value_or(""), "align=yes found too little");
    EXPECT_PROPERTIES(file, 0, {{"Aligned", "no"}});
    EXPECT_SAME(pixels(file, 1), pixels(open(pair), 1));
  }
}

BOOST_AUTO_TEST_CASE(every_view_is_made_of_the_aligned_eyes) {
  const Bytes pair = hand_held_mpo({4, 2, -2});
  const auto view = [&](const char* name) { return open(pair, "a.mpo", {{"view", name}, {"align", "yes"}}); };
  const Picture left = pixels(view("eyes"), 0), right = pixels(view("eyes"), 1);
  EXPECT_SAME(pixels(view("cross-eyed")), beside(right, left));
  EXPECT_SAME(pixels(view("over-under")), above(left, right));
  EXPECT_SAME(pixels(view("interlaced")).cropped(0, 101, left.width, 1), right.cropped(0, 101, left.width, 1));
}

BOOST_AUTO_TEST_CASE(windows_scales_and_threads_give_the_same_pixels) {
  const File file = open(hand_held_mpo({4, 3, 2, 1, -1, 0.8}), "a.mpo",
                         {{"view", "side-by-side"}, {"align", "yes"}, {"match-colors", "yes"}});
  const Picture full = pixels(file);
  for (const int scale : {1, 2, 4, 8}) {
    const Picture whole = decode(file, 0, {}, scale, 1).picture;
    EXPECT_SAME(decode(file, 0, {}, scale, 3).picture, whole);
    EXPECT_BELOW(0.97, correlation(whole, full.shrunk(whole.width, whole.height)));
    const int x = whole.width / 3, width = whole.width / 2, height = whole.height / 4;
    for (const int y : {height, 2 * height, 0})
      EXPECT_SAME(decode(file, 0, polyframe::Rect{x, y, width, height}, scale).picture,
                  whole.cropped(x, y, width, height));
  }
}

BOOST_AUTO_TEST_CASE(a_wiggle_aligns_all_views_to_the_first) {
  const Picture wide = texture(500, 400);
  const auto view = [&](double turn, double right, double down) {
    return remapped(wide, 400, 300, [=](Spot at) {
      return Spot{at.x + 30 + right + turn * (at.y - 150), at.y + 50 + down - turn * (at.x - 200)};
    });
  };
  const File file = open(views_of({view(0, 0, 0), view(0.02, 6, 3), view(-0.03, 14, -5)}), "a.mpo",
                         {{"view", "wiggle"}, {"align", "yes"}});
  for (const std::size_t frame : {1, 2})
    EXPECT_BELOW(mean_difference(pixels(file, frame), pixels(file, 0)), 3);
}

BOOST_AUTO_TEST_CASE(the_right_eye_takes_the_colours_of_the_left) {
  const Picture wide = texture(420, 300);
  Picture tinted = wide.cropped(20, 0, 400, 300);
  for (std::size_t i = 0; i < tinted.samples.size(); ++i)
    tinted.samples[i] = static_cast<std::uint16_t>(
        std::array{230, 255, 200}[i % 3] * std::pow(tinted.samples[i] / 255.0, std::array{1.3, 1.1, 0.9}[i % 3]));
  const Bytes pair = views_of({wide.cropped(0, 0, 400, 300), tinted});
  const Settings matching{{"view", "eyes"}, {"match-colors", "yes"}};
  const File file = open(pair, "a.mpo", matching);
  EXPECT_PROPERTIES(file, 1, {{"ColorsMatched", "yes"}});
  EXPECT_SAME(pixels(file, 0), pixels(open(pair), 0));
  EXPECT_BELOW(15, mean_difference(tinted, wide.cropped(20, 0, 400, 300)));
  EXPECT_BELOW(mean_difference(pixels(file, 1), wide.cropped(20, 0, 400, 300)), 2);

  const Bytes alike = views_of({wide.cropped(0, 0, 400, 300), wide.cropped(20, 0, 400, 300)});
  EXPECT_PROPERTIES(open(alike, "a.mpo", matching), 1, {{"ColorsMatched", "already"}});
  EXPECT_SAME(pixels(open(alike, "a.mpo", matching), 1), pixels(open(alike), 1));
}

BOOST_AUTO_TEST_SUITE_END()
