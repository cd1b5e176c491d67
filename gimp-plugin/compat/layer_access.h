#pragma once

#include <cstdint>
#include <memory>

#include "compat/gimp.h"

namespace polyframe::gimp {

/// A layer's pixels, packed and in the layer's own format, so that no colours are converted.
/// All objects share the one connection to GIMP: only one thread at a time may use any of them.
class LayerAccess {
public:
  explicit LayerAccess(Layer layer);

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int pixel_bytes() const { return pixel_bytes_; }
  [[nodiscard]] static Size tile_size() {
    return {static_cast<int>(gimp_tile_width()), static_cast<int>(gimp_tile_height())};
  }

  /// `area` is all that the layer has of one tile. GIMP has it once this object and its copies are gone.
  void write_tile(const Rect& area, const std::uint8_t* pixels) const;
  void read_rows(int first_row, int row_count, std::uint8_t* into) const;

private:
  struct Handle;

  std::shared_ptr<Handle> handle_;
  Size size_;
  int pixel_bytes_ = 0;
};

} // namespace polyframe::gimp
