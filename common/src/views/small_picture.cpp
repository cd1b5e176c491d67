#include "polyframe/small_picture.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <tuple>

#include "formats/file_state.h"
#include "polyframe/orientation.h"
#include "polyframe/write.h"
#include "raster/resample.h"
#include "raster/srgb.h"

namespace polyframe {
namespace {

Size fitted_in(Size size, Size box) {
  const double factor = std::min({1.0, 1.0 * box.width / size.width, 1.0 * box.height / size.height});
  const auto scaled = [&](int length) { return std::max(1, static_cast<int>(std::lround(length * factor))); };
  return {scaled(size.width), scaled(size.height)};
}

/// Floats are linear light, which a screen needs encoded.
class ScreenDestination final : public Destination {
public:
  explicit ScreenDestination(Destination& out) : out_(out) {}

  void put(const Band& band) override {
    if (band.format.bits != 32)
      return out_.put(band);
    std::vector<float> row(static_cast<std::size_t>(band.area.width) * band.format.channels);
    for (int y = 0; y < band.area.height; ++y) {
      std::memcpy(row.data(), band.row(y), row.size() * sizeof(float));
      for (float& light : row)
        light = linear_to_srgb(light);
      const Rect area{band.area.x, band.area.y + y, band.area.width, 1};
      out_.put({reinterpret_cast<const std::uint8_t*>(row.data()), 0, area, band.format});
    }
  }

private:
  Destination& out_;
};

SmallPicture small_picture_of(const Origin& from, int orientation, Size box, const Control& control) {
  const Size full = from.file.frames()[from.frame].size;
  const Size wanted = fitted_in(full, upright_size(box, orientation));
  int scale = 8;
  while (scale > 1 && full.reduced(scale).width < wanted.width)
    scale /= 2;

  PixelBuffer decoded(full.reduced(scale), {});
  ScreenDestination destination(decoded);
  from.file.decode(from.frame, std::nullopt, scale, destination, control);

  const Rect all = Rect::of(wanted);
  SmallPicture picture{upright_size(wanted, orientation), Bytes(wanted.area() * decoded.format().pixel_bytes())};
  const Canvas upright = Canvas::packed(picture.pixels.data(), picture.size.width, {});
  paint(resample(decoded, wanted)->band(all, {}), Orientation(orientation, wanted).to_stored(upright, all));
  return picture;
}

/// The frame and its likenesses, in the order in which to try them.
std::vector<Origin> likenesses(const File& file, std::size_t frame, Size box) {
  std::vector<Origin> all{{file, frame}};
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    if (const Frame& other = file.frames()[i];
        other.parent == frame && (other.role == Role::preview || other.role == Role::thumbnail))
      all.push_back({file, i});
  if (const std::optional<File> thumbnail = file.exif_thumbnail(frame))
    all.push_back({*thumbnail, 0});

  const int wanted_width = fitted_in(file.frames()[frame].size, box).width;
  // Anything is better than developing raw data. Then the smallest that is large enough, else the largest.
  std::ranges::stable_sort(all, {}, [&](const Origin& origin) {
    const Frame& candidate = origin.file.frames()[origin.frame];
    return std::tuple(candidate.pixels.bits > 8, candidate.size.width < wanted_width,
                      std::abs(candidate.size.width - wanted_width));
  });
  return all;
}

} // namespace

SmallPicture reduced_picture(const File& file, std::size_t frame, Size box, const Control& control) {
  return naming_errors("", [&] {
    static_cast<void>(FileAccess::image(file, frame)); // Throws if there is no such frame.
    return small_picture_of({file, frame}, file.frames()[frame].orientation, box, control);
  });
}

SmallPicture quick_picture(const File& file, std::size_t frame, Size box, const Control& control) {
  return naming_errors("", [&] {
    const std::vector<Origin> candidates = likenesses(file, frame, box);
    for (std::size_t i = 0;; ++i) {
      try {
        return small_picture_of(candidates[i], file.frames()[frame].orientation, box, control);
      } catch (const Error& error) {
        if (i + 1 == candidates.size() || error.kind() == ErrorKind::cancelled)
          throw;
      }
    }
  });
}

} // namespace polyframe
