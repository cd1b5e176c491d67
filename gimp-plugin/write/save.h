#pragma once

#include "procedures.h"

namespace polyframe::gimp {

/// Exports an image with the call's settings in a script, and otherwise with the user's choices.
void save(const Procedure& procedure, const Call& call, const std::string& path);

} // namespace polyframe::gimp
