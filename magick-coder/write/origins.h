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

private:
  struct Reopened {
    File file;
    FrameSet shown;
  };

  [[nodiscard]] static std::optional<Reopened> reopen(std::uint64_t number);
  [[nodiscard]] std::optional<Origin> find_foreign(const Image* image) const;

  Limits limits_;
  std::map<std::uint64_t, std::optional<Reopened>> inputs_;
};

} // namespace polyframe::magick
