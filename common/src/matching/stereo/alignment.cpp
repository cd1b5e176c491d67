#include "matching/stereo/alignment.h"

#include "raster/least_squares.h"

namespace polyframe {
namespace {

constexpr std::array misalignment_parts{&Misalignment::shift,      &Misalignment::roll,       &Misalignment::zoom,
                                        &Misalignment::keystone_x, &Misalignment::keystone_y, &Misalignment::tilt};
using AlignmentFit = LeastSquares<misalignment_parts.size()>;

class Aligner {
public:
  Aligner(std::span<const StereoPoint> points, Size size, Correct correct)
      : points_(points), size_(size), left_share_(correct == Correct::both ? 0.5 : 0) {}

  /// From the given left and right views to the aligned ones.
  [[nodiscard]] std::array<Homography, 2> corrections(const Misalignment& error) const {
    const Position middle{size_.width / 2.0, size_.height / 2.0};
    const auto undo = [&](double share, double shift) {
      const double angle = -share * error.roll - error.tilt, scale = std::exp(-share * error.zoom);
      const double cosine = scale * std::cos(angle), sine = scale * std::sin(angle);
      Homography keystone;
      keystone.rows[2] = {share * error.keystone_x / middle.x, share * error.keystone_y / middle.y, 1};
      return Homography::of(Affine::shift(-middle.x, shift - middle.y).then({cosine, -sine, 0, sine, cosine, 0}))
          .then(keystone)
          .then(Affine::shift(middle.x, middle.y));
    };
    // Whole pixels for the left view let a plain shift do without resampling.
    const double of_left = std::trunc(left_share_ * error.shift);
    return {undo(-left_share_, -of_left), undo(1 - left_share_, error.shift - of_left)};
  }

  /// How much lower each point lies in the right view.
  [[nodiscard]] std::vector<double> offsets(const Misalignment& error) const {
    const auto [left, right] = corrections(error);
    std::vector<double> result;
    result.reserve(points_.size());
    for (const StereoPoint& point : points_)
      result.push_back(right(point.right).y - left(point.left).y);
    return result;
  }

  [[nodiscard]] VerticalError error_left(const Misalignment& error) const {
    std::vector<double> sizes = offsets(error);
    std::ranges::transform(sizes, sizes.begin(), [](double offset) { return std::abs(offset); });
    return {quantile(sizes), quantile(sizes, 0.95)};
  }

  /// Gauss-Newton steps, in which wrong points and things that moved lose their weight.
  /// `usual_tilt` is 0 to allow none.
  [[nodiscard]] std::optional<Misalignment> fit(Misalignment error, double usual_tilt) const {
    for (int round = 0; round < 16; ++round) {
      const auto [left, right] = corrections(error);
      const double noise = 1.5 * error_left(error).median + 0.02;
      AlignmentFit equations;
      for (const StereoPoint& point : points_) {
        const Position a = left(point.left), b = right(point.right);
        const double x = (a.x + b.x - size_.width) / 2, y = (a.y + b.y - size_.height) / 2;
        const double miss = (b.y - a.y) / (2.4 * noise);
        equations.add({-1, x, y, 2 * x * y / size_.width, 2 * y * y / size_.height, b.x - a.x}, b.y - a.y,
                      point.weight / (noise * noise * (1 + miss * miss)));
      }
      // What the points leave open stays small. Neighbours share their errors, hence the factor.
      const AlignmentFit::Terms usual{1e6, 0.1, 0.1, 0.01, 0.01, usual_tilt + 1e-9};
      for (std::size_t i = 0; i < usual.size(); ++i)
        equations.expect(i, -(error.*misalignment_parts[i]), 4 / (usual[i] * usual[i]));
      const auto step = equations.solve();
      if (!step)
        return std::nullopt;
      for (std::size_t i = 0; i < usual.size(); ++i)
        error.*misalignment_parts[i] += (*step)[i];
      error.tilt = std::clamp(error.tilt, -2 * usual_tilt, 2 * usual_tilt);
    }
    return error;
  }

  /// Whether `simple` does so nearly as well as `full` that resampling would cost more than it gains.
  [[nodiscard]] bool is_as_good(const Misalignment& simple, const Misalignment& full) const {
    std::vector<double> gaps = offsets(simple);
    std::ranges::transform(gaps, offsets(full), gaps.begin(), [](double a, double b) { return std::abs(a - b); });
    return quantile(gaps) < 0.2 && quantile(gaps, 0.95) < 0.45;
  }

  /// Points that huddle in one spot or on one line say nothing about the rest of the picture.
  [[nodiscard]] bool is_spread() const {
    const auto spread = [&](double Position::*axis) {
      std::vector<double> places;
      places.reserve(points_.size());
      for (const StereoPoint& point : points_)
        places.push_back(point.left.*axis);
      return quantile(places, 0.95) - quantile(places, 0.05);
    };
    return spread(&Position::x) > 0.1 * size_.width && spread(&Position::y) > 0.1 * size_.height;
  }

private:
  std::span<const StereoPoint> points_;
  Size size_;
  double left_share_;
};

bool is_believable(const Misalignment& error, const VerticalError& left, Size size) {
  return std::max(std::abs(error.roll), std::abs(error.zoom)) < 0.25 &&
         std::max(std::abs(error.keystone_x), std::abs(error.keystone_y)) < 0.15 &&
         left.median < 1 + 0.002 * std::max(size.width, size.height);
}

} // namespace

std::optional<Alignment> fit_alignment(std::span<const StereoPoint> points, Size size, Correct correct) {
  const Aligner aligner(points, size, correct);
  std::optional<Misalignment> found = aligner.is_spread() ? aligner.fit({}, 0) : std::nullopt;
  if (!found || !is_believable(*found, aligner.error_left(*found), size))
    return std::nullopt;
  // Where one shot alone is rolled, halving the roll leaves the baseline aslant, and depth shows as vertical error.
  // Levelling it turns the horizon too, so it has to be worth that.
  if (const auto levelled = correct == Correct::both ? aligner.fit(*found, 0.01 + std::abs(found->roll) / 2) : found;
      levelled && aligner.error_left(*levelled).median < 0.9 * aligner.error_left(*found).median - 0.01)
    found = levelled;
  for (const Misalignment simple : {Misalignment{}, Misalignment{.shift = std::round(found->shift)}})
    if (aligner.is_as_good(simple, *found)) {
      found = simple;
      break;
    }
  const auto [left, right] = aligner.corrections(*found);
  return Alignment{
      *found, {left.inverse(), right.inverse()}, points.size(), aligner.error_left({}), aligner.error_left(*found)};
}

} // namespace polyframe
