#pragma once

#include "containers/ifd_writer.h"
#include "writers/mp_plan.h"

namespace polyframe::mp {

/// The MP Attribute IFD of each picture, without the version.
[[nodiscard]] std::vector<Directory> plan_attributes(const Plan& plan);

/// The distance between two viewpoints in metres, from their MP or Stim tags.
[[nodiscard]] std::optional<double> distance_between(const FrameToWrite& left, const FrameToWrite& right);

} // namespace polyframe::mp
