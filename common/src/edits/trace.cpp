#include "edits/trace.h"

#include <cmath>

#include "edits/origin.h"
#include "io/text.h"
#include "matching/overlay/registration.h"
#include "matching/thresholds.h"

namespace polyframe {
namespace {

/// Keeps the best of the geometries that it is offered, and of two that are about as good the earlier.
class Tracer {
public:
  Tracer(const Origin& origin, SharedPixels pixels, const Job& job)
      : pixels_(std::move(pixels)), raster_(buffer_raster(pixels_)), before_(*image_of(origin).raster, job),
        after_(*raster_, job) {}

  /// `declared` is the host's geometry.
  Trace::Finding run(const std::optional<Affine>& declared) {
    before_.keep_colours(verifying_scale(before_.size()));
    if (declared && offer(Homography::of(*declared)))
      return std::move(*best_);
    Registration measured(before_, after_);
    const std::optional<Affine> affine = measured.affine();
    const Affine resize = Affine::resize(before_.size(), after_.size());
    if (affine)
      offer(Homography::of(*affine));
    else if (has_same_shape(before_.size(), after_.size())) // A pattern, or a picture without detail.
      offer(Homography::of(resize));
    if (!best_ || best_->unexplained > 0)
      if (const auto perspective = measured.perspective())
        offer(*perspective);
    if (best_)
      return std::move(*best_);
    return Trace::Unknown{"less than half of the picture could be recognised after the edit",
                          declared ? declared : measured.likeliest()};
  }

  bool offer(const Homography& geometry) {
    std::optional<Verification> found = verify(before_, *pixels_, geometry);
    if (found && (!best_ || found->unexplained < best_->unexplained - thresholds.better ||
                  (found->unexplained == 0 && best_->unexplained > 0)))
      best_ = std::move(found);
    return best_.has_value();
  }

  [[nodiscard]] std::optional<Verification> check(const Homography& geometry) const {
    return verify(before_, *pixels_, geometry);
  }

private:
  SharedPixels pixels_;
  RasterPtr raster_;
  Pyramid before_;
  Pyramid after_;
  std::optional<Verification> best_;
};

Trace::Finding finding_without_pixels(const Part& picture, const Planning& planning) {
  const Size before = picture.size_before(), after = picture.frame.size;
  if (planning.follows_edits() && picture.size_as_read)
    return Trace::Unknown{"the file that the picture was read from is gone, changed or not known", picture.geometry};
  if (picture.geometry || has_same_shape(before, after))
    return Trace::AsGiven{picture.geometry.value_or(Affine::resize(before, after))};
  return Trace::Unknown{"the picture has changed its shape"};
}

/// What the core has drawn itself from the picture's origin needs no proof.
std::optional<Verification> as_drawn(const Part& picture) {
  const std::optional<Drawing>& drawing = picture.read_rows.drawing();
  const std::optional<Origin>& origin = picture.as_read.origin;
  if (!drawing || !origin || &image_of(drawing->origin) != &image_of(*origin) || drawing->size != picture.frame.size)
    return std::nullopt;
  return Verification{Homography::of(drawing->geometry),
                      {Box::of(image_of(*origin).raster->size()), Box::of(drawing->size)},
                      Cells<Cell>({1, 1})};
}

/// Null where there is nothing to verify. The host's pixels can be read on this thread only.
std::unique_ptr<Tracer> prepare_trace(Part& picture, const Job& job, Planning& planning) {
  if (const auto& given = picture.geometry;
      given && !(std::isnormal(given->determinant()) && std::isfinite(given->x0 + given->y0)))
    throw Error(ErrorKind::option, "the geometry of a frame must be finite, and leave it an area");
  if (picture.trace.untouched())
    return nullptr;
  const std::optional<Origin>& origin = picture.as_read.origin;
  if (auto drawn = planning.follows_edits() ? as_drawn(picture) : std::nullopt) {
    picture.trace = {std::move(*drawn), origin};
    return nullptr;
  }
  if (!origin || !planning.follows_edits() || image_of(*origin).raster->format().bits > 16) {
    picture.trace = {finding_without_pixels(picture, planning)};
    return nullptr;
  }
  const SharedPixels pixels = planning.pixels(picture);
  planning.hold(picture, pixels);
  return std::make_unique<Tracer>(*origin, pixels, job);
}

void finish_trace(Part& picture, Tracer& tracer) {
  try {
    picture.trace = {tracer.run(picture.geometry)};
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::cancelled)
      throw;
    picture.trace = {
        Trace::Unknown{concat("the picture's source cannot be read again: ", error.cause()), picture.geometry}};
  }
  if (picture.trace.verified())
    picture.trace.origin = picture.as_read.origin;
}

/// Where part of the eyes is bent or moved, each may have been fitted by another part. They were edited alike if the
/// geometry of one serves the other about as well.
void share_geometry(const Part& from, Part& to, const Tracer& tracer) {
  const Verification *model = from.trace.verified(), *own = to.trace.verified();
  if (model == nullptr || from.frame.size != to.frame.size || to.geometry ||
      (own != nullptr && (own->geometry == model->geometry || (own->unexplained == 0 && own->geometry.is_affine()))))
    return;
  if (auto shared = tracer.check(model->geometry);
      shared && (own == nullptr || shared->unexplained <= own->unexplained + thresholds.as_well))
    to.trace = {std::move(*shared), to.as_read.origin};
}

} // namespace

void trace_picture(Part& picture, Planning& planning) {
  if (const auto tracer = prepare_trace(picture, planning.job(), planning))
    finish_trace(picture, *tracer);
}

void trace_pair(Part& left, Part& right, Planning& planning) {
  const std::array eyes{&left, &right};
  const Job job = planning.job();
  const unsigned at_once = left.trace.untouched() || right.trace.untouched() ? 1 : std::min(job.threads, 2U);
  const Job each = job.with_threads(job.threads / at_once);
  const std::array tracers{prepare_trace(left, each, planning), prepare_trace(right, each, planning)};
  parallel_for(2, at_once, [&](std::size_t eye) {
    if (tracers[eye])
      finish_trace(*eyes[eye], *tracers[eye]);
  });
  for (const std::size_t eye : {1, 0})
    if (tracers[eye])
      planning.from_origin(*eyes[eye], "the eyes are not compared",
                           [&] { share_geometry(*eyes[1 - eye], *eyes[eye], *tracers[eye]); });
}

bool is_resize(const Affine& geometry, Size from, Size to, double tolerance) {
  const Affine resize = Affine::resize(from, to);
  return std::ranges::all_of(Box::of(from).corners(), [&](Position corner) {
    return std::hypot(geometry(corner).x - resize(corner).x, geometry(corner).y - resize(corner).y) <= tolerance;
  });
}

bool has_same_shape(Size a, Size b) {
  const std::int64_t skew = std::abs(std::int64_t{a.width} * b.height - std::int64_t{a.height} * b.width);
  return skew <= std::max({a.width, a.height, b.width, b.height});
}

} // namespace polyframe
