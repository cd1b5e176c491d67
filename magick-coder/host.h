#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "compat/magick.h"
#include "polyframe/file.h"

namespace polyframe::magick {

template <auto destroy>
struct Destroyer {
  template <typename Object>
  void operator()(Object* object) const {
    destroy(object);
  }
};
using ImagePtr = std::unique_ptr<Image, Destroyer<DestroyImage>>;
using ImageListPtr = std::unique_ptr<Image, Destroyer<DestroyImageList>>;
using InfoPtr = std::unique_ptr<ImageInfo, Destroyer<DestroyImageInfo>>;
using ExceptionPtr = std::unique_ptr<ExceptionInfo, Destroyer<DestroyExceptionInfo>>;

/// Ends a read or write whose cause of failure is already in the host's exception.
struct Reported : std::exception {};

/// Throws `Reported` if a call to the host failed.
inline void require(bool succeeded) {
  if (!succeeded)
    throw Reported();
}

/// One read or write.
struct Job {
  const char* action; ///< "Read" or "Write"
  const FormatInfo& format;
  const ImageInfo* info;
  ExceptionInfo* exception;
  const char* filename;

  /// `cause` is plain text, or the key of one of ImageMagick's own messages.
  void report(ExceptionType severity, const char* cause) const noexcept;
  [[noreturn]] void fail(ExceptionType severity, const char* cause) const;
  /// The host's thread limit, time limit and progress monitor. `tag` is the monitor's name for the work.
  [[nodiscard]] Control control(const Image* image, const char* tag) const;
};

[[nodiscard]] ExceptionType severity_of(ErrorKind kind);
/// Takes a format's name in any letter case.
[[nodiscard]] const FormatInfo* find_format(const std::string& name);
[[nodiscard]] bool has_extension(const char* filename, const char* extension);

} // namespace polyframe::magick
