#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "parasites.h"
#include "polyframe/write.h"

namespace polyframe::gimp {

/// Finds the files that an image's layers may have come from. A file that cannot be opened is passed over.
class Origins {
public:
  /// `target` is the file about to be written.
  Origins(Image image, const std::string& target);

  /// For a layer that was frame `index` of `source`, which is empty after a detour through XCF,
  /// and that is to be frame `position`.
  [[nodiscard]] std::vector<Origin> of_frame(const std::string& source, std::size_t index, std::size_t position);

  /// The ordinary JPEG that the image was opened from; empty if there is none.
  [[nodiscard]] std::string image_jpeg();
  /// The ordinary JPEG in the image's folder that "Open as Layers" would give this name; empty if there is none.
  [[nodiscard]] std::string jpeg_named(const std::string& layer_name);
  [[nodiscard]] const std::optional<File>& open(const std::string& path);
  [[nodiscard]] bool is_ordinary_jpeg(const std::string& path);

private:
  [[nodiscard]] const std::optional<File>& original(const std::string& path);

  Parasites parasites_;
  std::string image_path_;
  std::vector<std::string> guesses_;
  std::map<std::string, std::string> neighbours_; ///< The paths in the image's folder, by the names shown for them.
  std::map<std::string, std::optional<File>> files_;
  std::map<std::string, std::optional<File>> originals_; ///< Those that `keep_original` has saved.
};

/// Call before an export replaces a file that the layers came from. The image then holds that file until it is
/// closed, though no XCF file does, so that later exports can still trace edits to it and reuse its data.
void keep_original(Image image, const std::string& target);

/// Whether a layer still is what GIMP's own loader makes of a JPEG, turned as stored. That loader rounds otherwise
/// than the core, so the writer's comparison would take every such layer for edited.
[[nodiscard]] bool is_as_gimp_loads(Layer layer, const std::string& jpeg_path, int orientation);

} // namespace polyframe::gimp
