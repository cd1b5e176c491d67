#pragma once

#include <array>

#include "containers/xmp_packets.h"

namespace polyframe::phone {

/// What turns a picture and its gain map into an HDR picture.
struct GainMap {
  enum class Kind { iso, adobe, apple };
  using Channels = std::array<double, 3>;

  Kind kind = Kind::adobe;
  Channels min{}; ///< In stops, like `max` and the capacities.
  Channels max{};
  Channels gamma{1, 1, 1};
  Channels offset_sdr{};
  Channels offset_hdr{};
  double capacity_min = 0;
  double capacity_max = 0;
  bool base_is_hdr = false;
  bool in_base_colours = true; ///< Else the gain applies in the primaries of the map's own profile.

  /// From the map's own header. Older iPhones keep the headroom in the picture's maker note.
  [[nodiscard]] static std::optional<GainMap> read(const Metadata& map, const Bytes& picture_exif);
  /// The reverse of `properties`.
  [[nodiscard]] static std::optional<GainMap> of(const Frame& frame);

  [[nodiscard]] std::vector<Property> properties() const;
  /// As Apple's XMP for Apple's maps, and as that of Ultra HDR for all others.
  void add_to(XmpPackets& xmp) const;
  /// What keeps these numbers from making sense, if anything.
  [[nodiscard]] std::optional<std::string> fault() const;
  /// The full gain for a sample from 0 to 1.
  [[nodiscard]] double stops(std::size_t channel, double sample) const;
  /// How much of that, from 0 to 1, suits a display with this headroom.
  [[nodiscard]] double weight(double headroom) const;
  /// The sample, from 0 to 1, that comes nearest to no gain.
  [[nodiscard]] double neutral(std::size_t channel) const;
};

} // namespace polyframe::phone
