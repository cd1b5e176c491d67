#pragma once

#include "formats/reading.h"

// Images that no index or directory of ours can list. A copy keeps them by keeping what carries them.

namespace polyframe::carried {

enum class Carrier {
  trailer,
  segments,
  metadata, ///< A preview in a maker note or the like.
};

/// By its properties. Unset for any other frame.
[[nodiscard]] std::optional<Carrier> carrier_of(const Frame& frame);

/// The JPEG or PNG image that `data` is, which may lie in the file at `offset`.
[[nodiscard]] Image coded_image(Reading& reading, const SourcePtr& data, std::optional<std::uint64_t> offset = {});

struct Place {
  Carrier carrier;
  Role role;
  std::string label;
  std::size_t picture; ///< The one that it goes with.
};

/// Adds the image that `describe` gives, whose `embedded` is set. If that is unusable, there is a warning and false.
bool add_image(Reading& reading, Document& document, const Place& place, const std::function<Image()>& describe);

} // namespace polyframe::carried
