#include "views/stereo.h"

#include <cmath>

#include "io/text.h"
#include "matching/disparity.h"
#include "views/anaglyph.h"
#include "views/mosaic.h"

namespace polyframe {
namespace {

/// Pixels come as stored, so a view is composed to look right once the host has applied the orientation.
struct Axes {
  Point right; ///< The viewer's right, in stored pixels.
  Point down;

  static Axes of(int orientation) {
    constexpr std::array<Axes, 8> all{{{{1, 0}, {0, 1}},
                                       {{-1, 0}, {0, 1}},
                                       {{-1, 0}, {0, -1}},
                                       {{1, 0}, {0, -1}},
                                       {{0, 1}, {1, 0}},
                                       {{0, -1}, {1, 0}},
                                       {{0, -1}, {-1, 0}},
                                       {{0, 1}, {-1, 0}}}};
    return all.at(orientation - 1);
  }
};

int along(Point axis, Point shift) {
  return axis.x * shift.x + axis.y * shift.y;
}

Pair choose_pair(const Document& document, const OpenOptions& options) {
  const std::size_t count = document.picture_count();
  if (!options.pair) {
    // Composites follow the views, and are no neighbours of theirs.
    const auto is_composite = [](const Image& image) { return image.frame.label.starts_with("Composite"); };
    const std::size_t views = std::max<std::size_t>(2, count - std::ranges::count_if(document.images, is_composite));
    const std::size_t left = std::min(document.representative, views - 2);
    return {left, left + 1};
  }
  if (std::max(options.pair->left, options.pair->right) >= count)
    throw Error(ErrorKind::option, concat("pair=", options.pair->left, ",", options.pair->right,
                                          " does not fit this file; its pictures are 0 to ", count - 1));
  return *options.pair;
}

/// The two views, and the same-sized window that is shown of each.
class Windows {
public:
  Windows(const Image& left, const Image& right, bool cropped) : views_{&left, &right} {
    for (std::size_t eye = 0; eye < 2; ++eye)
      windows_[eye] = (cropped ? views_[eye]->crop : std::nullopt).value_or(Rect::of(views_[eye]->frame.size));
  }

  /// Brings what lies `shift` further on in the left view to one place in both windows.
  void converge(Point shift, std::optional<Eye> fixed) {
    const Point of_left = fixed == Eye::left ? Point{} : fixed == Eye::right ? shift : Point{shift.x / 2, shift.y / 2};
    windows_[0] = windows_[0].moved(of_left.x, of_left.y);
    windows_[1] = windows_[1].moved(of_left.x - shift.x, of_left.y - shift.y);
  }

  /// What both eyes see, counted from each window's corner.
  [[nodiscard]] Rect shared() const {
    Rect both = Rect::of(windows_[0].size()).intersected(Rect::of(windows_[1].size()));
    for (std::size_t eye = 0; eye < 2; ++eye)
      both = both.intersected(Rect::of(views_[eye]->frame.size, {-windows_[eye].x, -windows_[eye].y}));
    return both;
  }

  [[nodiscard]] RasterPtr raster(Eye eye) const {
    const auto i = static_cast<std::size_t>(eye);
    return crop_raster(views_[i]->raster, shared().moved(windows_[i].x, windows_[i].y));
  }

private:
  std::array<const Image*, 2> views_;
  std::array<Rect, 2> windows_;
};

Point choose_shift(const Document& document, Pair pair, const Windows& windows, const Axes& axes, Reading& reading) {
  const Parallax& parallax = reading.options().parallax;
  if (parallax.mode == Parallax::Mode::automatic) {
    const auto measured = measure_disparity(*windows.raster(Eye::left), *windows.raster(Eye::right), axes.right.x == 0);
    if (!measured)
      reading.warn("parallax=auto found too little that both views show, so they are not shifted");
    return measured.value_or(Point{});
  }
  if (parallax.mode == Parallax::Mode::pixels) {
    const int pixels = std::clamp(parallax.pixels, -(1 << 20), 1 << 20);
    return {pixels * axes.right.x, pixels * axes.right.y};
  }
  const double stored = document.stored_parallax ? document.stored_parallax() : 0;
  if (std::abs(stored) > windows.shared().width / 2.0) {
    reading.warn("the stored parallax is more than half the width, and is ignored");
    return {};
  }
  return {static_cast<int>(std::lround(stored)) * (static_cast<int>(pair.right) - static_cast<int>(pair.left)), 0};
}

RasterPtr compose(const Windows& windows, const Axes& axes, const OpenOptions& options) {
  RasterPtr first = windows.raster(Eye::left);
  RasterPtr second = windows.raster(Eye::right);
  if (options.view == View::anaglyph)
    return anaglyph_raster(first, second, options.anaglyph, options.glasses);
  const Point onward = options.view == View::over_under ? axes.down : axes.right;
  if ((onward.x + onward.y < 0) != (options.view == View::cross_eyed))
    std::swap(first, second);
  return joined_raster(first, second, onward.y != 0);
}

} // namespace

Image stereo_view(const Document& document, Format format, Reading& reading) {
  const OpenOptions& options = reading.options();
  const Pair pair = choose_pair(document, options);
  const Image& left = document.images[pair.left];
  const Image& right = document.images[pair.right];
  const Axes axes = Axes::of(left.frame.orientation);
  Windows windows(left, right, options.crop != Crop::no);
  if (windows.shared().empty())
    throw Error(ErrorKind::damaged, "the crop areas leave nothing that both eyes see; try crop=no");
  const Point shift = choose_shift(document, pair, windows, axes, reading);
  windows.converge(shift, document.fixed_eye);
  if (windows.shared().empty())
    throw Error(ErrorKind::option, concat("a parallax of ", along(axes.right, shift),
                                          " pixels leaves nothing that both eyes see of views of ", left.frame.size));

  Image view = left.derive(compose(windows, axes, options));
  enforce_pixels(reading.limits(), view.frame.size.width, view.frame.size.height);
  constexpr std::array<std::string_view, 4> labels{"Side by side", "Cross-eyed", "Over-under", "Anaglyph"};
  view.frame.label = labels.at(static_cast<std::size_t>(options.view) - static_cast<std::size_t>(View::side_by_side));
  view.jpeg = nullptr;
  view.cut_off = left.cut_off || right.cut_off;
  view.add(format, "Pair", concat(pair.left, ",", pair.right));
  view.add(format, "Parallax", concat(along(axes.right, shift)));
  view.add(format, "VerticalParallax", concat(along(axes.down, shift)));
  return view;
}

} // namespace polyframe
