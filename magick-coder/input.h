#pragma once

#include <mutex>

#include "host.h"

namespace polyframe::magick {

/// A file, pipe or blob, opened by the host so that its policy and its forms of names apply.
class Input final : public Source {
public:
  /// Throws `Reported` if the host does not open it.
  Input(const ImageInfo* info, ExceptionInfo* exception);
  ~Input() override;

  /// A regular file that the user did not name; null if it is missing or the policy forbids it.
  [[nodiscard]] static std::shared_ptr<const Input> try_file(const std::string& path);

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override;
  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override;

  /// Whether `name()` is a path at which the same bytes can be read again.
  [[nodiscard]] bool is_file() const { return is_file_; }
  /// Of the file, when the host opened it.
  [[nodiscard]] const struct stat& status() const { return *GetBlobProperties(carrier_.get()); }
  [[nodiscard]] bool starts_as_jpeg() const;
  [[nodiscard]] Bytes all_bytes() const;
  /// Gives an image this input's size and dates.
  void stamp(Image* image) const;

private:
  void read_to_end();

  std::string name_;
  ImagePtr carrier_; ///< The host opens blobs only for an image.
  bool is_file_ = false;
  MagickOffsetType start_ = 0;
  std::uint64_t size_ = 0;
  std::optional<Bytes> buffered_; ///< All of an input that is small or cannot seek.
  mutable std::mutex mutex_;      ///< For the blob's position.
};

} // namespace polyframe::magick
