#pragma once

#include <map>

#include "polyframe/write.h"
#include "read_inputs.h"

namespace polyframe::magick {

/// Opens the inputs that the images of one write came from, and never another that has taken their name.
class OriginFinder {
public:
  /// `limits` are for files that another coder read.
  explicit OriginFinder(const Limits& limits) : limits_(limits) {}

  [[nodiscard]] std::optional<Origin> find(const Image* image);
  /// In a split, the host calls the writer once an image. This leaves the input of `next` open for its call.
  void hand_over_to(const Image* next);

  struct Reopened {
    File file;
    FrameSet shown;
    std::shared_ptr<const Input> local; ///< Null for a copy in memory.
  };

private:
  [[nodiscard]] std::optional<Origin> find_foreign(const Image* image) const;

  Limits limits_;
  std::map<std::uint64_t, std::optional<Reopened>> inputs_;
};

} // namespace polyframe::magick
