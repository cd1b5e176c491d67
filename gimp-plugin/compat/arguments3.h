#pragma once

#include "procedures.h"

namespace polyframe::gimp {

/// Declares "settings" and, for a loader or exporter, a typed argument for each option.
void add_arguments(GimpProcedure* procedure, const Procedure& described);

/// All those arguments as one text. One that has its default value counts as not given, and "settings" wins.
[[nodiscard]] std::string settings_in(GimpProcedureConfig* config, const Procedure& described);

} // namespace polyframe::gimp
