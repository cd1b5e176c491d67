#include "codecs/tiff/tiff_reader.h"

#include <cstdio>
#include <utility>

#include "io/text.h"

namespace polyframe {

TiffReader::TiffReader(const TiffLayout& layout, const Limits& limits) : file_(*layout.file), size_(file_.size()) {
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                             TIFFOpenOptionsFree);
  if (!options)
    throw std::bad_alloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, this);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), tmsize_t{limits.megapixels} * 8'000'000);
  // h: go to our IFD alone. m: no mapping. O: read strip offsets on demand. C: cut one huge raw strip into many.
  tiff_.reset(TIFFClientOpenExt(
      "TIFF", "rhmOC", this, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, seek,
      [](thandle_t) { return 0; }, [](thandle_t self) -> toff_t { return static_cast<TiffReader*>(self)->size_; },
      nullptr, nullptr, options.get()));
  const bool opened = tiff_ && TIFFSetSubDirectory(handle(), layout.ifd_offset) == 1;
  const std::string complaint = take_complaint();
  if (!opened)
    throw Error(ErrorKind::damaged, concat("the TIFF directory is unreadable: ", complaint));

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint16_t samples = 0;
  std::uint16_t bits = 0;
  std::uint16_t planar = 0;
  TIFFGetField(handle(), TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField(handle(), TIFFTAG_IMAGELENGTH, &height);
  TIFFGetFieldDefaulted(handle(), TIFFTAG_SAMPLESPERPIXEL, &samples);
  TIFFGetFieldDefaulted(handle(), TIFFTAG_BITSPERSAMPLE, &bits);
  TIFFGetFieldDefaulted(handle(), TIFFTAG_PLANARCONFIG, &planar);
  if (Size{static_cast<int>(width), static_cast<int>(height)} != layout.size || samples != layout.samples ||
      bits != layout.bits || (samples > 1 && planar == PLANARCONFIG_SEPARATE) != layout.planar ||
      (TIFFIsTiled(handle()) != 0) != layout.tiled)
    throw Error(ErrorKind::damaged, "the TIFF directory contradicts itself");
  if (layout.compression == compression::jpeg && layout.photometric == photometric::ycbcr && !layout.planar)
    TIFFSetField(handle(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  directory_read_ = true;
}

std::string TiffReader::take_complaint() {
  if (failure_)
    std::rethrow_exception(std::exchange(failure_, nullptr));
  return clean_text(std::exchange(complaint_, {}).data());
}

int TiffReader::on_error(TIFF*, void* self, const char*, const char* format, va_list arguments) {
  auto& complaint = static_cast<TiffReader*>(self)->complaint_;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" // The format is libtiff's, not the file's.
  if (complaint[0] == '\0')
    std::vsnprintf(complaint.data(), complaint.size(), format, arguments);
#pragma GCC diagnostic pop
  return 1;
}

/// Warnings about tags are noise. Those of a codec mean wrong pixels, but for a few about its dialect.
int TiffReader::on_warning(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments) {
  constexpr std::array<std::string_view, 5> harmless{"Old-style LZW codes", "JPEG strip size exceeds expected",
                                                     "The JPEG strip/tile is encoded with progressive",
                                                     "Improper JPEG sampling factors", "Too large strip byte count"};
  const bool about_pixels =
      static_cast<TiffReader*>(self)->directory_read_ && std::ranges::none_of(harmless, [&](std::string_view start) {
        return std::string_view(format).starts_with(start);
      });
  return about_pixels ? on_error(tiff, self, module, format, arguments) : 1;
}

tmsize_t TiffReader::read(thandle_t self, void* into, tmsize_t size) {
  TiffReader& reader = *static_cast<TiffReader*>(self);
  if (reader.position_ >= reader.size_)
    return 0;
  try {
    const std::size_t count =
        reader.file_.read(reader.position_, {static_cast<std::uint8_t*>(into), static_cast<std::size_t>(size)});
    reader.position_ += count;
    return static_cast<tmsize_t>(count);
  } catch (...) {
    reader.failure_ = std::current_exception();
    return 0;
  }
}

toff_t TiffReader::seek(thandle_t self, toff_t offset, int whence) {
  TiffReader& reader = *static_cast<TiffReader*>(self);
  reader.position_ = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? reader.position_ : reader.size_);
  return reader.position_;
}

} // namespace polyframe
