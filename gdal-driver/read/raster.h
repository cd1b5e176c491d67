#pragma once

#include <polyframe/affine.h>
#include <polyframe/reductions.h>

#include "compat/gdal_versions.h"
#include "compat/geo_transform.h"
#include "read/reader.h"

namespace polyframe::driver {

/// Which pixels a raster shows.
struct Selection {
  File file;
  std::string path; ///< For messages.
  std::size_t index = 0;
  int scale = 1;
  int orientation = 1; ///< The Exif orientation to apply.
  ReductionSet overviews = ReductionSet::none;

  [[nodiscard]] const Frame& frame() const { return file.frames()[index]; }
  [[nodiscard]] Size size() const { return upright_size(frame().size.reduced(scale), orientation); }
};

/// Largest first.
using Overviews = std::vector<std::unique_ptr<GDALDataset>>;

/// The bands of one frame at one scale: an overview, or the base of a `Dataset`.
class Raster : public GeoTransformDataset {
public:
  explicit Raster(Selection selection);

  [[nodiscard]] const Selection& selection() const { return selection_; }
  [[nodiscard]] const File& file() const { return selection_.file; }
  [[nodiscard]] std::size_t index() const { return selection_.index; }
  [[nodiscard]] const Frame& frame() const { return selection_.frame(); }
  [[nodiscard]] const Orientation& orientation() const { return orientation_; }
  [[nodiscard]] Size size() const { return selection_.size(); }
  [[nodiscard]] GDALDataType type() const { return data_type_of(frame().pixels); }

  CPLErr CreateMaskBand(int flags) override;

protected:
  CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void* data, int buffer_width,
                   int buffer_height, GDALDataType buffer_type, int band_count, BandMap bands, GSpacing pixel_space,
                   GSpacing line_space, GSpacing band_space, GDALRasterIOExtraArg* extra) override;

  /// Null where those of an .ovr file, if any, apply.
  virtual const Overviews* internal_overviews();
  /// A mask stored in the file itself.
  virtual GDALRasterBand* internal_mask() { return nullptr; }
  /// The same pixels as the JPEG or GTiff driver shows them, or null.
  virtual GDALDataset* matching_stock() { return nullptr; }
  /// Whether the .ovr and .msk files named after the file are this raster's.
  [[nodiscard]] virtual bool owns_sidecars() const { return false; }

private:
  class RasterBand;

  [[nodiscard]] bool refuses_mask() const;

  Selection selection_;
  Orientation orientation_;
  Reader reader_;
  std::optional<Overviews> overviews_;
};

} // namespace polyframe::driver
