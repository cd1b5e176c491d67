#include "fixtures/editing.h"
#include "fixtures/scene.h"
#include "helpers.h"
#include "matching/overlay/registration.h"
#include "matching/overlay/verify.h"
#include "raster/least_squares.h"
#include "raster/resample.h"

using namespace unit;

namespace {

using polyframe::Affine;
using polyframe::Homography;

polyframe::SharedPixels as_buffer(const Picture& picture) {
  const auto buffer = std::make_shared<polyframe::PixelBuffer>(polyframe::Size{picture.width, picture.height},
                                                               polyframe::PixelFormat{picture.channels, picture.bits});
  std::ranges::copy(picture.packed(), buffer->row(0));
  return buffer;
}

/// An original and an edit of it.
struct Matched {
  Matched(const Picture& original, const Edited& edited)
      : truth(edited),
        pixels(as_buffer(edited.picture)), rasters{buffer_raster(as_buffer(original)), buffer_raster(pixels)} {}

  /// In pixels of the original, at the worst corner of the edit.
  [[nodiscard]] double error_of(const Homography& found) const {
    double worst = 0;
    for (const polyframe::Position corner : polyframe::Box::of(pixels->size()).corners()) {
      const Spot wanted = truth.source({corner.x, corner.y});
      const polyframe::Position got = found.inverse()(corner);
      worst = std::max(worst, std::hypot(got.x - wanted.x, got.y - wanted.y));
    }
    return worst;
  }

  [[nodiscard]] std::optional<polyframe::Verification> verified(const Affine& geometry = {}) const {
    return verify(before, *pixels, Homography::of(geometry));
  }

  Edited truth;
  polyframe::SharedPixels pixels;
  std::array<polyframe::RasterPtr, 2> rasters;
  polyframe::Progress progress{{}, 0};
  polyframe::Warning warning;
  polyframe::Job job{2, progress, warning};
  polyframe::Pyramid before{*rasters[0], job};
  polyframe::Pyramid after{*rasters[1], job};
  polyframe::Registration registration{before, after};
};

const Picture& wallpaper() {
  static const Picture picture = texture(480, 360);
  return picture;
}

} // namespace

BOOST_AUTO_TEST_SUITE(matching)

BOOST_AUTO_TEST_CASE(crops_flips_and_resizes_are_measured_exactly) {
  const Edited start(wallpaper());
  for (const Edited& edit : {Edited(start).crop(101, 37, 300, 211), Edited(start).flop().crop(20, 30, 400, 300),
                             Edited(start).turn().resize(180, 240), Edited(start).flip().gamma(1.7)}) {
    Matched pair(wallpaper(), edit);
    EXPECT_BELOW(pair.error_of(Homography::of(pair.registration.affine().value())), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_turn_and_a_perspective_are_measured_within_half_a_pixel) {
  Matched turned(wallpaper(), Edited(wallpaper()).straighten(4).crop(40, 40, 400, 280));
  EXPECT_BELOW(turned.error_of(Homography::of(turned.registration.affine().value())), 0.5);
  for (const double lean : {0.02, 0.08}) {
    Matched leaning(wallpaper(), Edited(wallpaper()).keystone(lean));
    std::ignore = leaning.registration.affine();
    EXPECT_BELOW(leaning.error_of(leaning.registration.perspective().value()), 0.5);
  }
}

BOOST_AUTO_TEST_CASE(another_picture_has_no_geometry_and_does_not_verify) {
  Matched pair(wallpaper(), Edited(texture(480, 360, 5)));
  BOOST_TEST(!pair.registration.affine());
  BOOST_TEST(!pair.registration.perspective());
  BOOST_TEST(!pair.registration.likeliest());
  BOOST_TEST(!pair.verified());
}

BOOST_AUTO_TEST_CASE(a_bent_mirror_image_is_still_told_for_one) {
  Matched pair(wallpaper(), Edited(wallpaper()).flop().barrel(0.1));
  std::ignore = pair.registration.affine();
  EXPECT_BELOW(pair.registration.likeliest().value().xx, -0.8);
}

BOOST_AUTO_TEST_CASE(tones_and_mild_softening_verify_and_a_wrong_place_does_not) {
  Edited negative(wallpaper());
  for (std::uint16_t& sample : negative.picture.samples)
    sample = 255 - sample;
  for (const Edited& edit : {Edited(wallpaper()).gamma(2.2), Edited(wallpaper().as_grey()).gamma(0.6), negative,
                             Edited(wallpaper()).blur(0, 0, 480, 360, 2)})
    EXPECT_SAME(Matched(wallpaper(), edit).verified().value().unexplained, 0);
  BOOST_TEST(!Matched(wallpaper(), Edited(wallpaper())).verified(Affine::shift(6, 0)));
}

BOOST_AUTO_TEST_CASE(the_cells_that_fail_are_those_of_the_box) {
  const auto found = Matched(wallpaper(), Edited(wallpaper()).black_box(120, 90, 120, 90)).verified().value();
  const Affine to_picture = Affine::resize(found.cells.size(), {480, 360});
  int wrong = 0;
  found.cells.for_each_place([&](polyframe::Point cell) {
    const polyframe::Position at = to_picture({cell.x + 0.5, cell.y + 0.5});
    const polyframe::Box box{{120, 90}, {240, 180}};
    wrong += (found.cells[cell] == polyframe::Cell::failed ? !box.holds(at, -8) : box.holds(at, 4)) ? 1 : 0;
  });
  EXPECT_SAME(wrong, 0);
}

BOOST_AUTO_TEST_CASE(a_border_over_the_original_is_found_to_the_pixel) {
  const auto found = Matched(wallpaper(), Edited(wallpaper()).crop(100, 80, 240, 200).border(30, 255))
                         .verified(Affine::shift(-70, -50))
                         .value();
  EXPECT_SAME(found.unexplained, 0);
  BOOST_TEST((found.shown.in_after == polyframe::Box{{30, 30}, {270, 230}}));
}

BOOST_AUTO_TEST_CASE(what_lies_beyond_the_original_counts_unless_it_is_plain) {
  EXPECT_SAME(Matched(wallpaper(), Edited(wallpaper()).border(40, 0).border(40, 200))
                  .verified(Affine::shift(80, 80))
                  .value()
                  .unexplained,
              0);
  const double rolled =
      Matched(wallpaper(), Edited(wallpaper()).roll(120)).verified(Affine::shift(120, 0)).value().unexplained;
  EXPECT_BELOW(std::abs(rolled - 0.25), 0.05);
}

BOOST_AUTO_TEST_CASE(resampling_keeps_a_ramp_under_any_geometry) {
  Picture ramp(64, 48, 1, 16);
  for (int y = 0; y < ramp.height; ++y)
    for (int x = 0; x < ramp.width; ++x)
      ramp.at(x, y) = static_cast<std::uint16_t>(500 * x + 300 * y);
  const Matched pair(wallpaper(), Edited(wallpaper()));
  for (const Homography& back : {Homography::of({2, 0, 10, 0, 2, 8}), Homography::of({-0.5, 0, 40, 0, 0.7, 5}),
                                 Homography{{{{0.8, -0.3, 20}, {0.3, 0.8, 10}, {0.002, 0, 1}}}}}) {
    const auto result = resample(*as_buffer(ramp), back.inverse(), {16, 12}, pair.job);
    const polyframe::Position at = back({9.5, 7.5});
    EXPECT_BELOW(std::abs(result->row<std::uint16_t>(7)[9] - (500 * (at.x - 0.5) + 300 * (at.y - 0.5))), 2);
  }
}

BOOST_AUTO_TEST_CASE(the_solver_finds_a_line_and_refuses_what_is_open) {
  polyframe::LeastSquares<2> line;
  line.add({1, 2}, 7);
  BOOST_TEST(!line.solve());
  line.add_few({{0, 1}}, 3);
  EXPECT_BELOW(std::hypot(line.solve().value()[0] - 3, line.solve().value()[1] - 2), 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
