#pragma once

#include <optional>

#include "io/sources.h"

// The tables with which Samsung and Leia end a file.

namespace polyframe::carried {

struct TrailerRecord {
  std::string name;     ///< Samsung's.
  std::uint32_t id = 0; ///< Leia's.
  Extent data;
};

struct LeiaView {
  std::optional<std::uint32_t> picture; ///< A record's id. Unset for the picture that the file begins with.
  std::optional<std::uint32_t> depth;
  double place = 0; ///< From left to right.
};

struct TrailerRecords {
  std::string_view maker;
  std::vector<TrailerRecord> records; ///< In stored order, and apart.
  std::vector<Extent> framing;        ///< The table, and the heads of the records.
  std::vector<LeiaView> views;        ///< From left to right.
};

/// Empty if the file ends with neither. Throws `ErrorKind::damaged`.
[[nodiscard]] TrailerRecords read_trailer_records(const Source& file);

} // namespace polyframe::carried
