#pragma once

#include <string>
#include <vector>

#include "compat/gimp.h"
#include "polyframe/frame.h"

namespace polyframe::gimp {

/// The Exif, XMP and IPTC tags that were set or removed in GIMP. Only these are written through Exiv2, so each
/// frame keeps its own data byte for byte wherever the user changed nothing.
class TagEdits {
public:
  /// Replaces the tags of `scratch`.
  TagEdits(const Metadata& as_loaded, Image image, Image scratch);

  [[nodiscard]] std::size_t count() const { return edits_.size(); }
  /// False if Exiv2 could not make the edits.
  [[nodiscard]] bool apply(Metadata& metadata) const;

private:
  struct Edit {
    std::string tag;
    std::vector<std::string> values; ///< None removes the tag.
  };

  [[nodiscard]] bool touches(std::string_view family) const;

  std::vector<Edit> edits_;
};

} // namespace polyframe::gimp
