#pragma once

#include <exception>

#include <tiffio.h>

#include "codecs/tiff/tiff_layout.h"

namespace polyframe {

/// A libtiff handle on one IFD, for one thread.
class TiffReader {
public:
  TiffReader(const TiffLayout& layout, const Limits& limits);
  TiffReader(const TiffReader&) = delete;
  TiffReader& operator=(const TiffReader&) = delete;

  [[nodiscard]] TIFF* handle() const { return tiff_.get(); }
  /// Call after libtiff has read. Throws what the source threw, and returns libtiff's complaint, if it had one.
  [[nodiscard]] std::string take_complaint();

private:
  static int on_error(TIFF*, void* self, const char* module, const char* format, va_list arguments);
  static int on_warning(TIFF*, void* self, const char* module, const char* format, va_list arguments);
  static tmsize_t read(thandle_t self, void* into, tmsize_t size);
  static toff_t seek(thandle_t self, toff_t offset, int whence);

  const Source& file_;
  std::uint64_t size_;
  std::uint64_t position_ = 0;
  bool directory_read_ = false;
  std::exception_ptr failure_;
  std::array<char, 200> complaint_{};
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

} // namespace polyframe
