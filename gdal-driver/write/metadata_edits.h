#pragma once

#include <polyframe/joining.h>

#include <map>

#include "errors.h"
#include "read/metadata.h"

namespace polyframe::driver {

/// Whether an item of the default domain is the writer's business, or else belongs in the .aux.xml file.
[[nodiscard]] bool is_written_to_file(const std::string& key);

/// How a dataset's metadata differs from that of the frame which it was read from: by `-mo`, say, or by its .aux.xml
/// file. Only these differences are applied, so that untouched Exif data keeps its maker notes.
class MetadataEdits {
public:
  /// `before` is empty for a dataset that came from no frame, so that all of its metadata counts.
  MetadataEdits(Domains before, GDALDataset& after);

  /// The format's own tags that were set.
  [[nodiscard]] std::vector<Property> properties() const;
  /// `items` is the default domain that `frame` showed when it was read.
  void apply(FrameToWrite& frame, CPLStringList items, Losses& losses) const;

private:
  std::map<std::string, std::optional<std::string>> items_; ///< Without a value: removed.
  std::optional<Bytes> xmp_;
  std::optional<Bytes> icc_;
};

} // namespace polyframe::driver
