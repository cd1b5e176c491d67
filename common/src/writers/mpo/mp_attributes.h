#pragma once

#include "containers/ifd_writer.h"
#include "edits/planning.h"

namespace polyframe::mp {

/// The MP Attribute IFD of each picture, without the version.
[[nodiscard]] std::vector<Directory> plan_attributes(std::span<const Family> families, MpType type, Planning& planning);

/// The distance between two viewpoints in metres, from their MP or Stim tags.
[[nodiscard]] std::optional<double> distance_between(const Part& left, const Part& right);

/// For a view that is written alone and untouched.
void note_viewpoint(Part& view);

} // namespace polyframe::mp
