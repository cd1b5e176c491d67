#pragma once

// ImageMagick's API, and all that differs between versions 6 and 7.

#include <array>
#include <cstddef>
#include <cstdio>
#include <sys/stat.h>
#include <type_traits>

#if POLYFRAME_MAGICK_MAJOR >= 7
#include <MagickCore/MagickCore.h>
#else
#include <magick/MagickCore.h>
#endif

// Every coder uses these, and the library exports them, but their header is not installed.
extern "C" {
enum BlobMode { ReadBinaryBlobMode = 2, WriteBinaryBlobMode = 4, AppendBinaryBlobMode = 6 };
MagickBooleanType OpenBlob(const ImageInfo*, Image*, BlobMode, ExceptionInfo*);
MagickBooleanType CloseBlob(Image*);
const struct stat* GetBlobProperties(const Image*);
MagickOffsetType SeekBlob(Image*, MagickOffsetType, int);
MagickOffsetType TellBlob(const Image*);
ssize_t ReadBlob(Image*, size_t, void*);
ssize_t WriteBlob(Image*, size_t, const void*);
}

namespace polyframe::magick {

/// Where a pixel's samples are, in bytes. A negative offset is a sample that is not there.
struct PixelLayout {
  std::ptrdiff_t size;
  std::array<std::ptrdiff_t, 3> colours;
  std::ptrdiff_t opacity;
};

/// Whether this build keeps values above white.
constexpr bool host_has_hdri = std::is_floating_point_v<Quantum>;

#ifdef MAGICKCORE_RAW_R_DELEGATE
constexpr bool host_has_libraw = true;
#else
constexpr bool host_has_libraw = false;
#endif

#if POLYFRAME_MAGICK_MAJOR >= 7

/// Calls a function to which version 7 added an exception argument.
template <typename Function, typename Picture, typename... Arguments>
auto call(ExceptionInfo* exception, Function function, Picture* image, Arguments... arguments) {
  return function(image, arguments..., exception);
}

inline bool would_drop_warning(const Image* /*images*/, ExceptionType /*severity*/) {
  return false;
}

template <MagickBooleanType (*write)(const ImageInfo*, Image*, ExceptionInfo*)>
MagickBooleanType encoder(const ImageInfo* info, Image* image, ExceptionInfo* exception) {
  return write(info, image, exception);
}

inline MagickInfo* new_entry(const char* module, const char* name, const char* description) {
  return AcquireMagickInfo(module, name, description);
}

inline Image* acquire_image(const ImageInfo* info, ExceptionInfo* exception) {
  return AcquireImage(info, exception);
}

inline const char* get_property(const Image* image, const char* name, ExceptionInfo* exception) {
  return GetImageProperty(image, name, exception);
}

template <typename Picture>
auto& x_resolution(Picture& image) {
  return image.resolution.x;
}

template <typename Picture>
auto& y_resolution(Picture& image) {
  return image.resolution.y;
}

/// The name that a `module` rule must have to deny `format`, which `module` reads.
inline const char* policy_module(const char* /*format*/, const char* module) {
  return module;
}

inline PixelLayout pixel_layout(const Image* image) {
  constexpr std::ptrdiff_t sample = sizeof(Quantum);
  const auto channels = static_cast<std::ptrdiff_t>(GetPixelChannels(image));
  if (channels < 3)
    return {channels * sample, {0, -1, -1}, -1};
  return {channels * sample, {0, sample, 2 * sample}, -1};
}

#else

/// Calls a function to which version 7 added an exception argument. Version 6 reports into the image.
template <typename Function, typename... Arguments>
auto call(ExceptionInfo* exception, Function function, Image* image, Arguments... arguments) {
  const auto result = function(image, arguments...);
  if (exception != &image->exception && image->exception.severity != UndefinedException) {
    InheritException(exception, &image->exception);
    ClearMagickException(&image->exception);
  }
  return result;
}

/// Version 6 passes over a writer's warning if the command has met anything as severe before.
inline bool would_drop_warning(const Image* images, ExceptionType severity) {
  ExceptionInfo* earlier = AcquireExceptionInfo();
  for (const Image* image = images; image; image = image->next)
    InheritException(earlier, &image->exception);
  const bool drops = earlier->severity >= severity;
  DestroyExceptionInfo(earlier);
  return drops;
}

template <MagickBooleanType (*write)(const ImageInfo*, Image*, ExceptionInfo*)>
MagickBooleanType encoder(const ImageInfo* info, Image* image) {
  return write(info, image, &image->exception);
}

inline MagickInfo* new_entry(const char* module, const char* name, const char* description) {
  MagickInfo* entry = SetMagickInfo(name);
  entry->magick_module = ConstantString(module);
  entry->description = ConstantString(description);
  return entry;
}

inline Image* acquire_image(const ImageInfo* info, ExceptionInfo* /*exception*/) {
  return AcquireImage(info);
}

inline const char* get_property(const Image* image, const char* name, ExceptionInfo* /*exception*/) {
  return GetImageProperty(image, name);
}

template <typename Picture>
auto& x_resolution(Picture& image) {
  return image.x_resolution;
}

template <typename Picture>
auto& y_resolution(Picture& image) {
  return image.y_resolution;
}

inline const char* policy_module(const char* format, const char* /*module*/) {
  return format;
}

inline PixelLayout pixel_layout(const Image* /*image*/) {
  return {sizeof(PixelPacket),
          {offsetof(PixelPacket, red), offsetof(PixelPacket, green), offsetof(PixelPacket, blue)},
          offsetof(PixelPacket, opacity)};
}

#endif

/// The size of ImageMagick's buffers for names.
constexpr std::size_t path_size = sizeof(Image::filename);

} // namespace polyframe::magick
