#include "read/other_coders.h"

#include <algorithm>

namespace polyframe::magick {
namespace {

/// A coder cannot tell "a.mpo" from "mpo:a.mpo", by which a server pins the format of an upload. So documents, scripts
/// and whatever else can reach other files are not handed on.
constexpr std::array<std::string_view, 25> plain_pictures{
    "AVIF", "BMP", "DPX", "EXR", "FITS", "GIF", "HDR", "HEIC", "J2K", "JNG",  "JP2",    "JPC", "JXL",
    "MIFF", "PAM", "PBM", "PCX", "PFM",  "PGM", "PNG", "PPM",  "PSD", "TIFF", "TIFF64", "WEBP"};

ImageListPtr read_with(const char* coder, const Job& job, const Input& input, ExceptionInfo* exception) {
  const InfoPtr info(CloneImageInfo(job.info));
  CopyMagickString(info->magick, coder, path_size);
  info->file = nullptr;
  info->temporary = info->verbose = MagickFalse;
  // The host does these to whatever we return.
  CloneString(&info->extract, nullptr);
  if (info->scenes) {
    CloneString(&info->scenes, nullptr);
    info->scene = info->number_scenes = 0;
  }
  const Bytes bytes = input.all_bytes();
  ImageListPtr images(BlobToImage(info.get(), bytes.data(), bytes.size(), exception));
  for (Image* image = images.get(); image; image = image->next)
    input.stamp(image);
  return images;
}

} // namespace

ImageListPtr read_misnamed(const Job& job, const Input& input) {
  const auto is_named = [&](std::string_view extension) { return has_extension(job.filename, extension.data()); };
  if (!job.format.writable || std::ranges::none_of(job.format.extensions, is_named))
    return nullptr;
  Bytes head(path_size);
  const std::size_t count = input.read(0, head);
  const ExceptionPtr ignored(AcquireExceptionInfo());
  const MagicInfo* magic = GetMagicInfo(head.data(), count, ignored.get());
  if (!magic || std::ranges::count(plain_pictures, GetMagicName(magic)) == 0)
    return nullptr;
  ImageListPtr images = read_with(GetMagicName(magic), job, input, job.exception);
  require(images != nullptr);
  return images;
}

ImageListPtr read_other_raw(const Job& job, const Input& input) {
  const ExceptionPtr ignored(AcquireExceptionInfo());
  const CoderInfo* alias = GetCoderInfo(job.info->magick, ignored.get());
  if (!host_has_libraw || !alias || LocaleCompare(alias->name, "DNG") != 0)
    return nullptr;
  ImageListPtr images = read_with(alias->name, job, input, ignored.get());
  if (!images || ignored->severity >= ErrorException)
    return nullptr;
  InheritException(job.exception, ignored.get());
  for (Image* image = images.get(); image; image = image->next)
    CopyMagickString(image->magick, job.info->magick, path_size);
  return images;
}

} // namespace polyframe::magick
