#pragma once

#include <map>
#include <sys/types.h>

#include "input.h"
#include "polyframe/write.h"

// Where an image came from, so that the writer can keep its coded data. The notes are image artifacts, which follow
// an image through every operation and which, unlike properties and profiles, no image format stores.

namespace polyframe::magick {

struct Provenance {
  Format format = Format::mpo;
  bool stored_view = false;
  dev_t device = 0; ///< With `inode`, finds the file once mogrify has moved it aside.
  ino_t inode = 0;
  std::string place; ///< An absolute path, or the key of a kept stream.
};

/// Keeps a copy of an input that cannot be opened again, until later ones push it out.
[[nodiscard]] Provenance provenance_of(const Input& input, Format format, View view);
void remember(Image* image, const Provenance& provenance, std::size_t frame, const Bytes& segments);
[[nodiscard]] bool was_read_by_us(const Image* image);

/// Opens the files that the images of one write came from, each once.
class OriginFinder {
public:
  OriginFinder(const Job& job, const Limits& limits) : job_(job), limits_(limits) {}

  /// Sets `origins` and `metadata.segments`.
  void complete(FrameToWrite& frame, const Image* image);

private:
  std::optional<File> open(const Provenance& provenance);
  void complete_foreign(FrameToWrite& frame, const Image* image);

  const Job& job_;
  Limits limits_;
  std::map<std::pair<std::string, bool>, std::optional<File>> files_;
};

/// After a failed write. Version 6's mogrify renames the file to "name~" before it writes, and leaves it there.
void restore_moved_source(const Image* image);

} // namespace polyframe::magick
