#include "small_picture.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <tuple>

#include "orientation.h"
#include "polyframe/write.h"
#include "roles.h"

namespace polyframe::gimp {
namespace {

Pixbuf checked(GdkPixbuf* pixbuf) {
  if (pixbuf == nullptr)
    throw std::bad_alloc();
  return Pixbuf(pixbuf);
}

/// Never enlarges.
Size fitted(Size size, Size box) {
  const double factor = std::min({1.0, 1.0 * box.width / size.width, 1.0 * box.height / size.height});
  const auto scaled = [&](int length) { return std::max(1, static_cast<int>(std::lround(length * factor))); };
  return {scaled(size.width), scaled(size.height)};
}

/// Floats are linear light. They are shown as GIMP shows them: encoded for the screen, and clipped at white.
class ScreenDestination final : public Destination {
public:
  explicit ScreenDestination(GdkPixbuf* picture)
      : canvas_(Canvas::packed(gdk_pixbuf_get_pixels(picture), gdk_pixbuf_get_width(picture), {})) {
    canvas_.row_stride = gdk_pixbuf_get_rowstride(picture);
  }

  void put(const Band& band) override {
    if (band.format.bits != 32)
      return paint(band, canvas_);
    std::vector<float> row(static_cast<std::size_t>(band.area.width) * band.format.channels);
    for (int y = 0; y < band.area.height; ++y) {
      std::memcpy(row.data(), band.row(y), row.size() * sizeof(float));
      for (float& light : row)
        light = std::pow(std::max(light, 0.0F), 1 / 2.2F);
      paint({reinterpret_cast<const std::uint8_t*>(row.data()),
             0,
             {band.area.x, band.area.y + y, band.area.width, 1},
             band.format},
            canvas_);
    }
  }

private:
  Canvas canvas_;
};

Pixbuf render(const Origin& from, int orientation, Size box, const Control& control) {
  const Size full = from.file.frames()[from.frame].size;
  const Size wanted = fitted(full, upright_size(box, orientation));
  int scale = 8;
  while (scale > 1 && full.reduced(scale).width < wanted.width)
    scale /= 2;

  const Size size = full.reduced(scale);
  const Pixbuf decoded = checked(gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, size.width, size.height));
  ScreenDestination destination(decoded.get());
  from.file.decode(from.frame, std::nullopt, scale, destination, control);

  const Pixbuf small =
      checked(gdk_pixbuf_scale_simple(decoded.get(), wanted.width, wanted.height, GDK_INTERP_BILINEAR));
  gdk_pixbuf_set_option(small.get(), "orientation", std::to_string(orientation).c_str());
  return checked(gdk_pixbuf_apply_embedded_orientation(small.get()));
}

/// The frame and its likenesses, in the order in which to try them.
std::vector<Origin> likenesses(const File& file, std::size_t frame, Size box) {
  std::vector<Origin> all{{file, frame}};
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    if (const Frame& other = file.frames()[i]; other.parent == frame && is_reduced_copy(other.role))
      all.push_back({file, i});
  if (const std::optional<File> thumbnail = file.exif_thumbnail(frame))
    all.push_back({*thumbnail, 0});

  const int wanted_width = fitted(file.frames()[frame].size, box).width;
  // Anything is better than developing raw data. Then the smallest that is large enough, else the largest.
  std::ranges::stable_sort(all, {}, [&](const Origin& origin) {
    const Frame& candidate = origin.file.frames()[origin.frame];
    return std::tuple(candidate.pixels.bits > 8, candidate.size.width < wanted_width,
                      std::abs(candidate.size.width - wanted_width));
  });
  return all;
}

} // namespace

Pixbuf reduced_picture(const File& file, std::size_t frame, Size box, const Control& control) {
  return render({file, frame}, file.frames()[frame].orientation, box, control);
}

Pixbuf quick_picture(const File& file, std::size_t frame, Size box, const Control& control) {
  const std::vector<Origin> candidates = likenesses(file, frame, box);
  for (std::size_t i = 0;; ++i) {
    try {
      return render(candidates[i], file.frames()[frame].orientation, box, control);
    } catch (const Error& error) {
      if (i + 1 == candidates.size() || error.kind() == ErrorKind::cancelled)
        throw;
    }
  }
}

} // namespace polyframe::gimp
