#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "compat/layer_access.h"
#include "polyframe/pixels.h"

namespace polyframe::gimp {

/// Gathers bands into GIMP's tiles and sends each tile as soon as it is full, so that GIMP stores pixels while
/// the rest is still being decoded, and this process never holds a whole frame.
class LayerDestination final : public Destination {
public:
  /// `format` is the layer's. The decoding threads hold `connection` while they talk to GIMP.
  LayerDestination(Layer layer, PixelFormat format, std::mutex& connection);
  void put(const Band& band) override;

private:
  struct Tile {
    std::unique_ptr<std::uint8_t[]> pixels;
    std::int64_t missing = 0;
  };

  void put_in_tile(const Band& band, const Rect& area);

  LayerAccess layer_;
  PixelFormat format_;
  std::mutex& connection_;
  std::mutex tiles_mutex_;
  std::map<std::pair<int, int>, Tile> tiles_; ///< Those begun, by their top left corner.
};

} // namespace polyframe::gimp
