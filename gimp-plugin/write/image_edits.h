#pragma once

#include <optional>
#include <string>

#include "frame_record.h"
#include "polyframe/write.h"
#include "write/export_choices.h"
#include "write/tag_edits.h"

namespace polyframe::gimp {

/// GIMP has one set of tags, one comment, one profile and one resolution for all layers. Whatever the user changed
/// of those goes to every picture; the rest stays each frame's own.
class ImageEdits {
public:
  /// `as_loaded` is empty for an image that came from no file that we know. `copy` has 8 bits.
  ImageEdits(Image image, Image copy, const FrameRecord& as_loaded);

  /// Also leaves out what is not to be `kept`. False if edited tags could not be written.
  [[nodiscard]] bool apply(FrameToWrite& frame, const KeptMetadata& kept) const;

private:
  TagEdits tag_edits_;
  Bytes loaded_icc_;
  std::optional<Bytes> new_icc_;
  std::optional<std::string> new_comment_;
  std::optional<Resolution> new_resolution_;
};

} // namespace polyframe::gimp
