#pragma once

#include "containers/ifd.h"
#include "polyframe/parts.h"

namespace polyframe {

/// Gathers what is known of a file's bytes, in any order.
class PartList {
public:
  using Kind = FilePart::Kind;

  void claim(Kind kind, Extent place, std::string_view name = {}, std::optional<std::size_t> frame = {});
  /// Its table and its values.
  void claim(const Ifd& ifd, std::string_view name);

  /// Covers `region` exactly. Of claims that overlap, the one that starts first has its way, or else the earlier.
  /// What none has is padding or unknown.
  [[nodiscard]] std::vector<FilePart> parts(const Source& source, Extent region) const;

private:
  std::vector<FilePart> claims_;
};

/// The bytes that are neither 00 nor FF, with which cameras pad.
[[nodiscard]] std::size_t meaningful_size(std::span<const std::uint8_t> bytes);

/// Data up to this size is taken to hold no picture, unless one is found in it. It is 45 by 45 grey pixels.
constexpr std::size_t too_small_for_a_picture = 2048;

} // namespace polyframe
