#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "polyframe/format.h"
#include "polyframe/meaning.h"
#include "polyframe/pixels.h"

namespace polyframe {

enum class Role { picture, gain_map, depth, matte, auxiliary, preview, thumbnail, thermal };

/// Whether a frame holds values that go with a picture, and is no picture or smaller copy of one.
[[nodiscard]] constexpr bool is_map(Role role) {
  return role == Role::gain_map || role == Role::depth || role == Role::matte || role == Role::auxiliary ||
         role == Role::thermal;
}

/// "picture", "gain-map" and so on.
[[nodiscard]] std::string_view role_name(Role role);
[[nodiscard]] std::optional<Role> parse_role(std::string_view name);

/// A field under its specification name. The value is valid UTF-8 without control characters.
struct Property {
  Format format = Format::mpo; ///< Gives the host its prefix: `MPO_` or `mpo:`.
  std::string name;            ///< Letters, digits and `_`.
  std::string value;
  bool operator==(const Property&) const = default;
};

struct Resolution {
  enum class Unit { none, inch, centimetre };
  double x = 0;
  double y = 0;
  Unit unit = Unit::none; ///< With `none`, only the ratio has meaning.
  bool operator==(const Resolution&) const = default;
};

struct Frame {
  Role role = Role::picture;
  std::string label;
  Size size;
  PixelFormat pixels;
  int orientation = 1; ///< As in Exif, 1 to 8. Pixels come as stored.
  std::optional<Resolution> resolution;
  std::optional<std::size_t> parent; ///< The picture that a preview, thumbnail or map belongs to.
  std::optional<Point> position;     ///< A panorama tile's place in the mosaic; never negative.
  /// The strip or tile that decodes on its own. Without it a window may cost as much as the whole frame.
  std::optional<Size> block;
  bool sensor_values = false; ///< Undeveloped counts: linear, and not scaled to 16 bits.
  std::vector<Property> properties;
  std::optional<int> milliseconds; ///< How long a frame of an endless animation is shown.
  // For writing, properties that say otherwise win over these three.
  std::optional<GainMap> gain_map;
  std::optional<DepthRange> depth_range;
  std::optional<ViewNumber> view;

  [[nodiscard]] std::optional<std::string_view> property(std::string_view name) const;
};

/// What hosts handle with their own mechanisms. Empty means absent.
struct Metadata {
  Bytes exif; ///< From the byte-order mark on, without the "Exif\0\0" of a JPEG segment.
  Bytes xmp;
  Bytes icc;
  Bytes iptc;          ///< Photoshop image resources ("8BIM").
  std::string comment; ///< Clean text, as in `Property`.
  Bytes segments;      ///< Other JPEG APPn segments, markers included, which a writer must put back.
  bool operator==(const Metadata&) const = default;
};

/// A one-pixel JPEG that carries `metadata`, for hosts whose Exif reader wants a file.
[[nodiscard]] Bytes metadata_as_jpeg(const Metadata& metadata);

/// Bare IPTC records in the form of `Metadata::iptc`.
[[nodiscard]] Bytes as_photoshop_resource(const Bytes& iptc_records);

/// Valid UTF-8 without control characters, from UTF-8, Shift-JIS or Latin-1 that ends at its first NUL.
[[nodiscard]] std::string clean_text(std::string_view text);

} // namespace polyframe
