#include "matching/stereo/stereo_points.h"

#include <cmath>
#include <random>

#include "matching/features/features.h"
#include "matching/patch.h"
#include "matching/pyramid.h"
#include "raster/least_squares.h"

namespace polyframe {
namespace {

/// Depth moves a point along the baseline, so only its place across it can be foretold: from x, y and 1.
using AcrossFit = LeastSquares<3>;

struct AcrossModel {
  double Position::*across;
  AcrossFit::Terms factors{};

  [[nodiscard]] static AcrossFit::Terms terms(const StereoPoint& point) {
    return {(point.left.x + point.right.x) / 2, (point.left.y + point.right.y) / 2, 1};
  }
  [[nodiscard]] double offset(const StereoPoint& point) const { return point.right.*across - point.left.*across; }
  [[nodiscard]] double error(const StereoPoint& point) const {
    return std::abs(offset(point) - AcrossFit::sum(terms(point), factors));
  }
  /// The roll and zoom from the left view to the right.
  [[nodiscard]] Affine turn() const {
    const bool sideways = across == &Position::x;
    const double roll = sideways ? -factors[1] : factors[0], zoom = 1 + factors[sideways ? 0 : 1];
    return {zoom, -roll, 0, roll, zoom, 0};
  }
};

/// Keeps the points that agree with the best of many models, each made from three of them.
AcrossModel keep_consistent(std::vector<StereoPoint>& points, bool sideways, double tolerance) {
  AcrossModel best{sideways ? &Position::x : &Position::y};
  const auto score = [&](const AcrossModel& model) {
    double sum = 0;
    for (const StereoPoint& point : points)
      sum += std::max(0.0, 1 - model.error(point) / tolerance);
    return sum;
  };
  double best_score = score(best);
  std::minstd_rand random; // The standard fixes its sequence.
  for (int round = 0; round < 200 && points.size() >= 3; ++round) {
    AcrossFit fit;
    for (int i = 0; i < 3; ++i) {
      const StereoPoint& point = points[random() % points.size()];
      fit.add(AcrossModel::terms(point), best.offset(point));
    }
    const auto factors = fit.solve();
    if (!factors || std::hypot((*factors)[0], (*factors)[1]) > 0.25)
      continue;
    if (const double own = score({best.across, *factors}); own > best_score) {
      best.factors = *factors;
      best_score = own;
    }
  }
  // The model lacks keystone, so the margin is wide.
  std::erase_if(points, [&](const StereoPoint& point) { return best.error(point) > 3 * tolerance; });
  return best;
}

Grid grid_of_about(Size size, double cells) {
  const double step = std::max(1.0, std::sqrt(static_cast<double>(size.area()) / cells));
  return Grid::over(size, {step, step});
}

std::vector<StereoPoint> points_at(std::array<Pyramid, 2>& views, double cells, double fine_cells, bool sideways,
                                   const Job& job) {
  const Grid coarse = grid_of_about(views[0].size(), cells), fine = grid_of_about(views[0].size(), fine_cells);
  std::array<std::vector<Feature>, 2> features;
  std::array planes{Plane({}), Plane({})};
  parallel_for(2, job.threads, [&](std::size_t eye) {
    planes[eye] = views[eye].sample(fine);
    features[eye] = find_features(views[eye].sample(coarse), static_cast<std::size_t>(cells / 150), job);
  });
  std::vector<StereoPoint> points;
  for (const auto& [from, to, doubt] : match_features(features[0], features[1], 1, job))
    if (doubt < 0.8 && std::abs(std::log(from->size / to->size)) < 0.4)
      points.push_back({coarse.to_picture()(from->at), coarse.to_picture()(to->at)});
  const std::size_t matched = points.size();
  const AcrossModel model = keep_consistent(points, sideways, 1.5 * coarse.step.x);

  const Affine to_cells = fine.to_picture().inverse();
  std::vector<StereoPoint> followed;
  for (const StereoPoint& point : points) {
    const Position left = to_cells(point.left), right = to_cells(point.right);
    if (const auto found = follow_patch(planes[0], left, planes[1], model.turn().then(Affine::shift(right.x, right.y))))
      followed.push_back(
          {point.left, fine.to_picture()(found->at), 1 / (1 + std::pow(found->error.*model.across / 0.15, 2))});
  }
  // Chance gives unrelated pictures a few matches, of which a model can explain a few more than three.
  if (followed.size() < 12 || 4 * points.size() < matched)
    followed.clear();
  return followed;
}

} // namespace

std::vector<StereoPoint> find_stereo_points(const Raster& left, const Raster& right, bool sideways, Points wanted,
                                            const Job& job) {
  std::array views{Pyramid(left, job.with_threads(1)), Pyramid(right, job.with_threads(1))};
  constexpr int few_cells = 30'000, usual_cells = 160'000, fine_cells = 700'000;
  if (wanted == Points::any)
    if (auto few = points_at(views, few_cells, few_cells, sideways, job); !few.empty())
      return few;
  std::vector<StereoPoint> points = points_at(views, usual_cells, fine_cells, sideways, job);
  if (points.size() < 100 && left.size().area() > usual_cells)
    if (auto more = points_at(views, 4 * usual_cells, fine_cells, sideways, job); more.size() > points.size())
      return more;
  return points;
}

} // namespace polyframe
