#pragma once

#include <functional>
#include <optional>
#include <string>

#include "polyframe/file.h"
#include "settings.h"

namespace polyframe::gimp {

/// A file, or an image's layers, which a dialog opens again for each choice of options.
struct Input {
  std::function<File(const OpenOptions&)> opener;
  Settings site; ///< Those of the site's defaults that fit.

  [[nodiscard]] static Input of_file(const std::string& path, std::optional<Format> format);
  /// Of the site's defaults, this adds only the limits.
  [[nodiscard]] File open(const Settings& settings = {}) const;
};

} // namespace polyframe::gimp
