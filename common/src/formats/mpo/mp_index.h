#pragma once

#include "containers/jpeg_header.h"
#include "formats/mpo/mp_tags.h"

namespace polyframe::mp {

struct Entry {
  std::uint32_t attribute = 0;
  std::uint32_t size = 0;
  std::uint32_t offset = 0;
  std::array<std::uint16_t, 2> dependents{};

  [[nodiscard]] std::uint32_t type() const { return attribute & 0xFFFFFF; }
  [[nodiscard]] std::uint32_t data_format() const { return attribute >> 24 & 7; }
  [[nodiscard]] bool has(std::uint32_t flag) const { return (attribute & flag) != 0; }
};

/// One image's MPF segment.
struct Extensions {
  std::uint64_t base = 0; ///< Where entry offsets count from.
  std::optional<Ifd> index;
  std::optional<Ifd> attributes;
  std::vector<Entry> entries;
  std::size_t own_entry = 0; ///< That of the image which holds the index.
  std::string fault;         ///< Damage to the index; `entries` has what could be saved.
};

[[nodiscard]] Extensions read_extensions(const SourcePtr& file, const JpegHeader& header);

} // namespace polyframe::mp
