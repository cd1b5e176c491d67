#pragma once

#include "task.h"

namespace polyframe::cli {

/// A task for each pair of shots from two cameras, and one that is refused for each shot without a partner.
/// Where all shots have a time, those of one moment are paired, however far the cameras' clocks are apart.
/// Otherwise they go in the order of their names, or by equal names if one folder has more.
[[nodiscard]] std::vector<Task> pair_shots(const std::string& left_folder, const std::string& right_folder);

} // namespace polyframe::cli
