#include "jpeg_traits.h"

namespace polyframe::magick {
namespace {

ImageListPtr ping_as_jpeg(const File& file, std::size_t frame) {
  std::optional<Bytes> header = file.jpeg_header(frame);
  if (!header)
    return nullptr;
  constexpr std::size_t least_size = 128; // The JPEG coder takes less for a damaged file.
  header->resize(std::max(header->size(), least_size));
  const InfoPtr info(AcquireImageInfo());
  CopyMagickString(info->magick, "JPEG", path_size);
  info->ping = MagickTrue;
  const ExceptionPtr ignored(AcquireExceptionInfo());
  return ImageListPtr(BlobToImage(info.get(), header->data(), header->size(), ignored.get()));
}

} // namespace

void copy_jpeg_traits(const Job& job, Image* image, const File& file, std::size_t frame) {
  const ImageListPtr jpeg = ping_as_jpeg(file, frame);
  if (!jpeg)
    return;
  image->quality = jpeg->quality;
  image->interlace = jpeg->interlace;
  image->compression = jpeg->compression;
  for (const std::string& key : property_keys(jpeg.get()))
    if (key.starts_with("jpeg:"))
      call(job.exception, SetImageProperty, image, key.c_str(), get_property(jpeg.get(), key.c_str(), job.exception));
}

std::size_t estimated_quality(const File& file, std::size_t frame) {
  const ImageListPtr jpeg = ping_as_jpeg(file, frame);
  return jpeg ? jpeg->quality : 0;
}

} // namespace polyframe::magick
