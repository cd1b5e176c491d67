#pragma once

#include <polyframe/defaults.h>

namespace polyframe::driver {

/// How the open options make a frame differ from the one that is stored.
struct Variant {
  /// The options that change the pixels, in one spelling: ",VIEW=anaglyph". Empty if they come as stored.
  /// It is part of the name of an entry in the .aux.xml file, so the same options must give the same text for ever.
  std::string name;
  /// Each pixel lies where the JPEG or GTiff driver shows it, or where it is stored.
  bool keeps_geometry = true;
};

[[nodiscard]] Variant variant_of(const Opened& opened, std::span<const OptionValue> given, std::size_t frame);

} // namespace polyframe::driver
