#pragma once

#include <exception>

#include <libraw/libraw.h>

#include "io/sources.h"

namespace polyframe {

/// LibRaw's view of a source. LibRaw decodes on past the end without complaint, so this counts what was missing.
class LibRawStream final : public LibRaw_abstract_datastream {
public:
  explicit LibRawStream(SourcePtr source) : source_(std::move(source)), size_(static_cast<INT64>(source_->size())) {}

  int valid() override { return 1; }
  int read(void* into, size_t size, size_t count) override;
  int seek(INT64 offset, int whence) override;
  INT64 tell() override { return position_; }
  INT64 size() override { return size_; }
  int get_char() override;
  char* gets(char* into, int size) override;
  int scanf_one(const char* format, void* value) override;
  int eof() override { return position_ >= size_ ? 1 : 0; }
#if !LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21) || defined(LIBRAW_OLD_VIDEO_SUPPORT)
  void* make_jas_stream() override {
    return nullptr;
  }
#endif

  /// Where reading would stand if the file had no end.
  [[nodiscard]] std::uint64_t reach() const {
    return position_ + missing_;
  }
  /// Throws what the source threw. LibRaw saw an end of file there.
  void rethrow_failure() const;

private:
  bool fill();

  SourcePtr source_;
  INT64 size_;
  INT64 position_ = 0;
  INT64 buffer_start_ = 0;
  Bytes buffer_;
  std::uint64_t missing_ = 0;
  std::exception_ptr failure_;
};

} // namespace polyframe
