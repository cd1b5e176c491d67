#include "writers/writing.h"

#include "io/byte_view.h"

namespace polyframe {

const Bands& Writing::LazyPixels::get() {
  if (!pixels_)
    pixels_ = make_();
  return *pixels_;
}

Writing::LazyPixels Writing::pixels_of(const Part& part) const {
  return LazyPixels([this, &part] { return planning_.bands(part); });
}

Coded Writing::code(const Part& part, const std::optional<Coded>& kept, LazyPixels& pixels, bool baseline_only) const {
  const Compression compression(options_, ceilings_, part, baseline_only);
  if (kept && (!compression.adapts() || !kept->is_whole()))
    return *kept;
  Bytes stream{0xFF, marker::soi};
  bool lossless = false;
  if (kept) {
    append(stream, *kept->data);
    lossless = compression.adapt(stream, pixels.get(), planning_.progress());
  } else {
    stream = compression.compress(pixels.get(), planning_.progress());
  }
  stream.erase(stream.begin(), stream.begin() + 2);
  const auto data = std::make_shared<const Bytes>(std::move(stream));
  return kept && lossless ? Coded{data, kept->channels, kept->origin} : Coded{data, pixels.get().channels()};
}

} // namespace polyframe
