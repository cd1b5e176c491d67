#pragma once

#include "codecs/jpeg/jpeg_stream.h"
#include "codecs/raw/raw.h"
#include "polyframe/frame.h"

namespace polyframe {

/// A frame, and how to get its pixels and metadata.
struct Image {
  Frame frame;
  RasterPtr raster;
  std::shared_ptr<const JpegStream> jpeg; ///< The stream that the frame is, or is cut from.
  std::function<Metadata()> metadata;
  std::uint64_t metadata_size = 0; ///< About what `metadata` returns.
  bool describes_shot = false;     ///< It has Exif that need not be taken from a parent.
  SourcePtr exif_thumbnail;
  bool cut_off = false; ///< Opening has warned of it.
  std::optional<Rect> crop;
  std::function<Sensor(const Job&)> sensor;

  void set_raster(RasterPtr pixels);
  void add(Format format, std::string_view name, std::string value);
  [[nodiscard]] std::uint64_t property_size() const;
  /// What Exif tells of the frame, without the properties, for closures to keep.
  [[nodiscard]] Frame shape() const {
    return {.size = frame.size, .orientation = frame.orientation, .resolution = frame.resolution};
  }
  /// Takes what it lacks from `parent`.
  void inherit_from(const Image& parent);
  /// The same shot with other pixels, such as a part or a composition.
  [[nodiscard]] Image derive(RasterPtr pixels) const;
};

enum class Eye { left, right };

/// What a format finds in a file.
struct Document {
  enum class Scene { separate, views, panorama };

  std::vector<Image> images;
  std::size_t representative = 0;
  Scene scene = Scene::separate;
  std::optional<Image> stored; ///< Both views as one image.
  /// For the first two pictures, as in `Parallax::pixels`. Reads the maker note.
  std::function<double()> stored_parallax;
  std::optional<Eye> fixed_eye; ///< Its window stays where it is when the parallax changes.

  [[nodiscard]] std::size_t picture_count() const;
  /// Puts the images in the order of their roles, and labels those that have no label.
  void arrange();
};

} // namespace polyframe
