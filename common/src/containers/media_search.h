#pragma once

#include "io/sources.h"

namespace polyframe {

/// A picture or a video that lies among other bytes.
struct Media {
  enum class Kind { jpeg, png, video };

  Kind kind;
  Extent place;
  bool whole = true; ///< Otherwise it is cut off, and `place` reaches as far as it may.
  std::string_view mime;

  [[nodiscard]] bool is_image() const { return kind != Kind::video; }
};

/// In order, without those that lie within another. The work is linear in the size of `region`.
[[nodiscard]] std::vector<Media> find_media(const SourcePtr& source, Extent region);
/// The images in a block of metadata. Minolta and Sony spoil the first byte of theirs, which is mended in `data`.
[[nodiscard]] std::vector<Media> find_images(Bytes& data);
[[nodiscard]] bool hides_image(std::span<const std::uint8_t> data);

} // namespace polyframe
