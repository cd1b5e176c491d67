#include "host.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <thread>
#include <utility>

namespace polyframe::magick {

void Job::report(ExceptionType severity, const char* cause, Place where) const noexcept {
  ThrowMagickException(exception, where.file, action, where.line, severity, cause, "`%s'",
                       *filename ? filename : "blob");
}

void Job::fail(ExceptionType severity, const std::string& cause, Place where) const {
  report(severity, cause.c_str(), where);
  throw Reported();
}

unsigned thread_limit() {
  const MagickSizeType cores = std::max(1U, std::thread::hardware_concurrency());
  return static_cast<unsigned>(std::clamp<MagickSizeType>(GetMagickResourceLimit(ThreadResource), 1, cores));
}

Control Job::control(const Image* image, const char* tag) const {
  using Clock = std::chrono::steady_clock;
  const auto seconds = static_cast<double>(GetMagickResourceLimit(TimeResource));

  Control result;
  result.threads = thread_limit();
  result.progress = [this, image, tag, seconds, start = Clock::now(), shown = -1](double done) mutable {
    // The host looks at its clock when pixels are asked for, which decoding into its memory does not do.
    if (seconds > 0 && std::chrono::duration<double>(Clock::now() - start).count() > seconds) {
      report(ResourceLimitError, "time limit exceeded");
      return false;
    }
    constexpr int steps = 1000;
    const int step = static_cast<int>(done * (steps - 1));
    return std::exchange(shown, step) == step || SetImageProgress(image, tag, step, steps) != MagickFalse;
  };
  return result;
}

ExceptionType severity_of(ErrorKind kind) {
  switch (kind) {
  case ErrorKind::damaged:
    return CorruptImageError;
  case ErrorKind::limit:
    return ResourceLimitError;
  case ErrorKind::io:
    return CoderError; // For a BlobError the host would add the text of whatever errno holds.
  case ErrorKind::option:
    return OptionError;
  case ErrorKind::cancelled:
    return MonitorError;
  case ErrorKind::unsupported:
    break;
  }
  return CoderError;
}

const FormatInfo* find_format(const std::string& name) {
  for (const FormatInfo& format : formats())
    if (LocaleCompare(format.name.data(), name.c_str()) == 0)
      return &format;
  return nullptr;
}

bool has_extension(const char* filename, const char* extension) {
  const char* dot = std::strrchr(filename, '.');
  return dot && LocaleCompare(dot + 1, extension) == 0;
}

std::vector<std::string> property_keys(const Image* image) {
  // Looking a value up rearranges the tree that the iterator walks, so the keys come first.
  std::vector<std::string> keys;
  ResetImagePropertyIterator(image);
  while (const char* key = GetNextImageProperty(image))
    keys.emplace_back(key);
  return keys;
}

} // namespace polyframe::magick
