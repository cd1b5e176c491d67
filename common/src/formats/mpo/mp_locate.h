#pragma once

#include "formats/mpo/mp_index.h"
#include "formats/reading.h"

namespace polyframe::mp {

/// An individual image that is really in the file.
struct Located {
  JpegHeader header;
  std::uint64_t end = 0;             ///< The start of the next one, or the end of the file.
  std::optional<std::size_t> number; ///< Of its entry, from 0.
  Entry entry;
  Extensions extensions;
  bool cut_off = false;

  /// For messages: "image 2".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::optional<std::uint32_t> attribute(std::uint16_t tag) const {
    return extensions.attributes ? extensions.attributes->whole(tag) : std::nullopt;
  }
  /// Unset for a composite, or a place that is unknown.
  [[nodiscard]] std::optional<std::uint32_t> sequence_number() const {
    const std::uint32_t given = attribute(individual_number).value_or(0);
    return given == 0 || given == unknown_number ? std::nullopt : std::optional(given);
  }
};

/// In stored order. Follows the index, and where that fails, one pass over the file.
[[nodiscard]] std::vector<Located> locate_images(Reading& reading, const JpegHeader& first, const Extensions& index);

} // namespace polyframe::mp
