#pragma once

// Text for people passes through _(), or N_() where it is translated later.

#define GETTEXT_PACKAGE "file-polyframe"
#include <glib/gi18n-lib.h>

#include <string>
#include <vector>

#include "polyframe/geometry.h"

namespace polyframe::gimp {

/// Beside the program, where GIMP 3 wants a plug-in's translations.
[[nodiscard]] std::string catalog_folder();
void bind_translations();

[[nodiscard]] std::string formatted(const char* format, ...) G_GNUC_PRINTF(1, 2);
[[nodiscard]] std::string size_text(Size size);
[[nodiscard]] std::string joined(const std::vector<std::string>& parts, const char* separator);

} // namespace polyframe::gimp
