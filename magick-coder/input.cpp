#include "input.h"

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace polyframe::magick {
namespace {

/// The host maps larger files. Smaller ones would each hold a descriptor while hundreds are joined.
constexpr std::size_t small_file = 128 << 10;
/// A memory limit below this is meant to send pixels to disk, not to forbid pipes.
constexpr MagickSizeType least_pipe_limit = 64 << 20;

bool is_regular_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

} // namespace

Input::Input(const ImageInfo* info, ExceptionInfo* exception)
    : name_(info->filename), carrier_(acquire_image(info, exception)) {
  Image* image = carrier_.get();
  require(OpenBlob(info, image, ReadBinaryBlobMode, exception));
  std::error_code ignored;
  if (!info->blob && std::filesystem::is_directory(name_, ignored))
    throw Error(ErrorKind::io, "this is a folder, not a file");
  is_file_ = !info->blob && !info->file && !info->temporary && !IsBlobExempt(image) && is_regular_file(name_);

  MagickOffsetType end = -1;
  if (IsBlobSeekable(image)) {
    start_ = TellBlob(image);
    // A compressed file stays where it is. The result is no help: in memory, reaching the end counts as failure.
    SeekBlob(image, 0, SEEK_END);
    end = TellBlob(image);
    SeekBlob(image, start_, SEEK_SET);
  }
  if (end - start_ > static_cast<MagickOffsetType>(small_file))
    size_ = end - start_;
  else
    read_to_end();
  // A stream handler lives in the open blob.
  if (buffered_ && !info->stream)
    CloseBlob(image);
}

Input::~Input() {
  CloseBlob(carrier_.get());
}

void Input::read_to_end() {
  const MagickSizeType limit = std::max(GetMagickResourceLimit(MemoryResource), least_pipe_limit);
  Bytes& bytes = buffered_.emplace();
  for (ssize_t count = 1; count > 0;) {
    if (size_ > limit)
      throw Error(ErrorKind::limit, "the stream is larger than ImageMagick's memory limit; read it from a file");
    bytes.resize(size_ + small_file);
    count = ReadBlob(carrier_.get(), small_file, &bytes[size_]);
    size_ += std::max<ssize_t>(count, 0);
  }
  bytes.resize(size_);
  if (GetBlobError(carrier_.get()))
    throw Error(ErrorKind::io, "reading failed");
}

std::shared_ptr<const Input> Input::try_file(const std::string& path) {
  std::error_code error;
  // The host gives a meaning to names such as "-" and "fd:0", and to none that start with a slash.
  const std::string absolute = std::filesystem::absolute(path, error);
  if (error || absolute.size() >= path_size || !is_regular_file(absolute) ||
      !IsRightsAuthorized(PathPolicyDomain, ReadPolicyRights, path.c_str()))
    return nullptr;
  const InfoPtr info(AcquireImageInfo());
  CopyMagickString(info->filename, absolute.c_str(), path_size);
  CopyMagickString(info->magick, format_info(Format::mpo).name.data(), path_size);
  const ExceptionPtr ignored(AcquireExceptionInfo());
  try {
    return std::make_shared<Input>(info.get(), ignored.get());
  } catch (const Reported&) {
    return nullptr;
  }
}

std::size_t Input::read(std::uint64_t offset, std::span<std::uint8_t> into) const {
  if (offset >= size_ || into.empty())
    return 0;
  const std::size_t count = std::min<std::uint64_t>(into.size(), size_ - offset);
  if (buffered_) {
    std::memcpy(into.data(), buffered_->data() + offset, count);
    return count;
  }
  const std::scoped_lock lock(mutex_);
  if (SeekBlob(carrier_.get(), start_ + static_cast<MagickOffsetType>(offset), SEEK_SET) < 0 ||
      ReadBlob(carrier_.get(), count, into.data()) != static_cast<ssize_t>(count))
    throw Error(ErrorKind::io, name_, "reading failed");
  return count;
}

std::shared_ptr<const Source> Input::open_companion(const std::string& path) const {
  return is_file_ ? try_file(path) : nullptr;
}

bool Input::starts_as_jpeg() const {
  Bytes head(2);
  read(0, head);
  return head == Bytes{0xFF, 0xD8};
}

Bytes Input::all_bytes() const {
  Bytes bytes(size_);
  read(0, bytes);
  return bytes;
}

void Input::stamp(Image* image) const {
  DuplicateBlob(image, carrier_.get());
  image->extent = size_;
}

} // namespace polyframe::magick
