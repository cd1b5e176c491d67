#pragma once

#include <gdal.h>
#include <polyframe/orientation.h>

#include <span>

namespace polyframe::driver {

/// Memory in GDAL's terms: a caller's buffer, or the cache blocks of all bands at one place.
struct Planes {
  Rect area;
  GDALDataType type = GDT_Byte;
  GSpacing pixel_space = 0;
  GSpacing line_space = 0;
  std::array<std::uint8_t*, 3> channels{}; ///< The top left sample of each channel that is wanted.

  [[nodiscard]] std::uint8_t* at(int channel, int x, int y) const {
    return channels.at(channel) + (x - area.x) * pixel_space + (y - area.y) * line_space;
  }
};

[[nodiscard]] constexpr GDALDataType data_type_of(PixelFormat format) {
  return format.bits == 8 ? GDT_Byte : format.bits == 16 ? GDT_UInt16 : GDT_Float32;
}

/// Copies the area and the channels that both have, converting as GDAL does.
void copy_planes(const Planes& from, const Planes& to);

struct Targets {
  Planes buffer;
  std::span<const Planes> blocks; ///< Of one grid, from the top down.
};

/// Puts decoded pixels into every one of the targets that they touch.
class PlanesDestination final : public Destination {
public:
  /// `region` is what is decoded, as stored. `type` is the bands' own.
  PlanesDestination(const Targets& targets, const Orientation& orientation, const Rect& region, GDALDataType type)
      : targets_(targets), orientation_(orientation), region_(region), type_(type) {}

  void put(const Band& band) override;
  [[nodiscard]] Rows lend(const Rect& area, PixelFormat format) override;

private:
  void put_part(const Band& band, const Rect& part, const Planes& target) const;
  void paint_part(const Band& band, const Rect& part, const Planes& target) const;

  Targets targets_;
  Orientation orientation_;
  Rect region_;
  GDALDataType type_;
};

} // namespace polyframe::driver
