#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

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

/// The line of the coder that a message names. The linter's compiler lacks `std::source_location`.
struct Place {
  const char* file;
  int line;

  static constexpr Place here(const char* file = __builtin_FILE(), int line = __builtin_LINE()) { return {file, line}; }
};

[[nodiscard]] ExceptionType severity_of(ErrorKind kind);
[[nodiscard]] unsigned thread_limit();

/// One read or write.
struct Job {
  const char* action; ///< "PolyframeRead" or "PolyframeWrite", which messages give as the function
  const FormatInfo& format;
  const ImageInfo* info;
  ExceptionInfo* exception;
  const char* filename;

  /// `cause` is plain text, or the key of one of ImageMagick's own messages.
  void report(ExceptionType severity, const char* cause, Place where = Place::here()) const noexcept;
  [[noreturn]] void fail(ExceptionType severity, const std::string& cause, Place where = Place::here()) const;

  /// Runs `work`, and fails from the caller's line if that throws an `Error`.
  template <typename Work>
  auto attempt(const Work& work, Place where = Place::here()) const {
    try {
      return work();
    } catch (const Error& error) {
      fail(severity_of(error.kind()), error.cause(), where);
    }
  }

  /// The host's thread limit, time limit and progress monitor. `tag` is the monitor's name for the work.
  [[nodiscard]] Control control(const Image* image, const char* tag) const;
};

/// Takes a format's name in any letter case.
[[nodiscard]] const FormatInfo* find_format(const std::string& name);
[[nodiscard]] bool has_extension(const char* filename, const char* extension);
[[nodiscard]] std::vector<std::string> property_keys(const Image* image);

} // namespace polyframe::magick
