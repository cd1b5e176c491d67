#include "edits/eye_tones.h"

#include <cmath>

#include "edits/origin.h"
#include "matching/thresholds.h"

namespace polyframe {
namespace {

using MeanColour = std::array<double, 3>;

MeanColour mean_colour(const Raster& raster, const Job& job) {
  PixelBuffer small(raster.size().reduced(8), {3, 8});
  raster.decode(Rect::of(small.size()), 8, small, job);
  MeanColour mean{};
  for (std::size_t i = 0; const std::uint8_t sample : small.bytes())
    mean[i++ % 3] += sample / static_cast<double>(small.size().area());
  return mean;
}

double mean_gap(const Raster& left, const Raster& right, const Job& job) {
  const MeanColour a = mean_colour(left, job);
  const MeanColour b = mean_colour(right, job);
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

} // namespace

void warn_of_unequal_tones(const Part& left, const Part& right, Planning& planning) {
  if (!left.trace.origin || !right.trace.origin || (left.trace.untouched() && right.trace.untouched()))
    return;
  const Job job = planning.job();
  const double now = mean_gap(*buffer_raster(planning.pixels(left)), *buffer_raster(planning.pixels(right)), job);
  double before = now;
  planning.from_origin(left, "the eyes are not compared", [&] {
    before = mean_gap(*image_of(*left.trace.origin).raster, *image_of(*right.trace.origin).raster, job);
  });
  if (now > before + thresholds.unequal_tones)
    planning.notice(Notice::Code::unequal_eyes,
                    "the eyes differ in brightness or colour more than they did: an edit may have reached only one");
}

} // namespace polyframe
