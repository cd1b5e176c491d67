#pragma once

#include <atomic>
#include <mutex>

#include "host.h"

namespace polyframe::magick {

/// Fills an image's pixel cache from the decoding threads: in place where it is in memory, else a band at a time.
class CacheDestination final : public Destination {
public:
  CacheDestination(Image* image, bool with_fingerprint, ExceptionInfo* exception);

  void put(const Band& band) override;
  /// Call after decoding. Throws `Reported` if the host could not store a band.
  void finish(DecodeResult& result);
  /// 0 if none was taken.
  [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }

private:
  void add_to_fingerprint(const void* pixels, const Rect& area);

  Image* image_;
  bool with_fingerprint_;
  ExceptionInfo* exception_;
  std::optional<Canvas> whole_;
  std::mutex mutex_; ///< The host has one staging buffer for all threads that it did not start.
  bool failed_ = false;
  std::atomic<bool> clipped_ = false;
  std::atomic<std::uint64_t> fingerprint_ = 0;
};

/// Decodes a frame for a stream handler, which takes single rows, in order, on the calling thread.
[[nodiscard]] DecodeResult stream_frame(const Job& job, Image* image, const File& file, std::size_t index, int scale,
                                        const Control& control);

} // namespace polyframe::magick
