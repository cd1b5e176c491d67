#include "matching/overlay/cell_verdicts.h"

#include "matching/thresholds.h"
#include "raster/least_squares.h"

namespace polyframe {
namespace {

enum class Finding { border, confirmed, mute, faded, failed };

bool has_detail(const Evidence& cell, double least) {
  return cell.detail.expected >= least * least;
}

Finding finding_in(const Evidence& cell, double usually_kept, double tolerance) {
  constexpr int fewest_samples = 8;
  constexpr double samples_an_observation = 8; // Neighbours in the band of detail are not independent.
  if (cell.samples < fewest_samples)
    return Finding::border;
  const Covariance& detail = cell.detail;
  const double gain_error =
      detail.noise() / std::sqrt(detail.expected * cell.samples / samples_an_observation + Covariance::least);
  const double least_gain = thresholds.least_detail_kept * std::min(usually_kept, 1.0);
  const bool is_lost = detail.gain() + gain_error < least_gain;
  // Beside a strong edge, a cell's detail is that edge's halo, which sharpening turns around.
  const bool is_halo = detail.expected < std::pow(thresholds.halo, 2) * cell.detail_around;
  if (is_lost && !is_halo && has_detail(cell, thresholds.clear_detail))
    return Finding::failed;
  if (has_detail(cell, thresholds.faint_detail) && detail.gain() >= least_gain &&
      detail.correlation() >= thresholds.alike)
    return Finding::confirmed;
  if (cell.colour_error > tolerance + detail.noise())
    return Finding::failed;
  return is_lost && has_detail(cell, thresholds.faint_detail) ? Finding::faded : Finding::mute;
}

/// A blur goes on where faint detail has gone too, and a box wherever its very colour does.
void spread_failures(Cells<Finding>& findings, const Cells<Evidence>& evidence) {
  std::vector<Point> open;
  findings.for_each_place([&](Point cell) {
    if (findings[cell] == Finding::failed)
      open.push_back(cell);
  });
  while (!open.empty()) {
    const Point from = open.back();
    open.pop_back();
    findings.for_each_around(from, 1, [&](Point to) {
      const bool same_paint =
          evidence[from].is_flat && evidence[to].is_flat && evidence[from].colour == evidence[to].colour;
      if (findings[to] == Finding::faded || (findings[to] == Finding::mute && same_paint)) {
        findings[to] = Finding::failed;
        open.push_back(to);
      }
    });
  }
}

/// Along each row or column, cells with nothing to show for themselves fail between two that have.
void close_gaps(Cells<Finding>& findings, Point step) {
  const double widest = thresholds.widest_gap * std::max(findings.size().width, findings.size().height);
  findings.for_each_place([&](Point from) {
    const auto at = [&](int distance) { return Point{from.x + distance * step.x, from.y + distance * step.y}; };
    const auto is = [&](int distance, Finding kind) {
      return findings.has(at(distance)) && findings[at(distance)] == kind;
    };
    if (!is(0, Finding::failed))
      return;
    int end = 1;
    while (end <= widest && (is(end, Finding::mute) || is(end, Finding::faded)))
      ++end;
    for (int distance = 1; distance < end && is(end, Finding::failed); ++distance)
      findings[at(distance)] = Finding::failed;
  });
}

} // namespace

double usual_detail_kept(const Cells<Evidence>& evidence) {
  std::vector<double> gains;
  for (const Evidence& cell : evidence.values())
    if (has_detail(cell, thresholds.clear_detail))
      gains.push_back(cell.detail.gain());
  return gains.empty() ? 1 : quantile(gains);
}

Cells<Cell> judge_cells(const Cells<Evidence>& evidence, double usually_kept, double tolerance) {
  Cells<Finding> findings(evidence.size());
  findings.for_each_place([&](Point cell) { findings[cell] = finding_in(evidence[cell], usually_kept, tolerance); });
  spread_failures(findings, evidence);
  close_gaps(findings, {1, 0});
  close_gaps(findings, {0, 1});
  Cells<Cell> cells(evidence.size());
  cells.for_each_place([&](Point cell) {
    cells[cell] = findings[cell] == Finding::border   ? Cell::border
                  : findings[cell] == Finding::failed ? Cell::failed
                                                      : Cell::verified;
  });
  return cells;
}

} // namespace polyframe
