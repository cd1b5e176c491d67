#pragma once

#include <Magick++.h>

#include "support/workspace.h"

namespace magick_api {

using Images = std::vector<Magick::Image>;

inline Picture pixels_of(Magick::Image image) {
  Bytes rows(image.columns() * image.rows() * 3);
  image.write(0, 0, image.columns(), image.rows(), "RGB", Magick::CharPixel, rows.data());
  return Picture::unpack(rows, static_cast<int>(image.columns()), static_cast<int>(image.rows()));
}

inline std::vector<Picture> pixels_of(const Images& images) {
  std::vector<Picture> pictures;
  for (const Magick::Image& image : images)
    pictures.push_back(pixels_of(image));
  return pictures;
}

/// Magick++ cannot name the format of a blob that it reads as a list.
inline Images read_blob(const std::string& format, const Bytes& bytes,
                        MagickCore::MagickProgressMonitor monitor = nullptr, void* monitor_data = nullptr) {
  MagickCore::ImageInfo* info = MagickCore::AcquireImageInfo();
  MagickCore::ExceptionInfo* exception = MagickCore::AcquireExceptionInfo();
  MagickCore::CopyMagickString(info->magick, format.c_str(), sizeof info->magick);
  MagickCore::SetImageInfoProgressMonitor(info, monitor, monitor_data);
  Images images;
  Magick::insertImages(&images, MagickCore::BlobToImage(info, bytes.data(), bytes.size(), exception));
  MagickCore::DestroyExceptionInfo(exception);
  MagickCore::DestroyImageInfo(info);
  return images;
}

inline Bytes write_blob(const std::string& format, Images& images) {
  Magick::Blob blob;
  images.at(0).magick(format);
  Magick::writeImages(images.begin(), images.end(), &blob);
  const auto* data = static_cast<const std::uint8_t*>(blob.data());
  return {data, data + blob.length()};
}

struct Library : Workspace {
  Library() { Magick::InitializeMagick(nullptr); }
};

} // namespace magick_api
