#pragma once

#include <csetjmp>
#include <cstdio>
#include <exception>
#include <string>

#include <jpeglib.h>

#include <jerror.h>

#include "polyframe/error.h"
#include "polyframe/options.h"

namespace polyframe {

[[nodiscard]] constexpr J_DCT_METHOD dct_method_of(Dct dct) {
  return dct == Dct::fast ? JDCT_IFAST : dct == Dct::floating ? JDCT_FLOAT : JDCT_ISLOW;
}

struct Decompressor : jpeg_decompress_struct {
  Decompressor() : jpeg_decompress_struct{} {}
  Decompressor(const Decompressor&) = delete;
  ~Decompressor() { jpeg_destroy_decompress(this); }
};

/// Turns libjpeg's errors, which must not return, into exceptions that never pass through its C frames.
class JpegGuard : public jpeg_error_mgr {
public:
  JpegGuard();

  /// `call` must own nothing that needs a destructor.
  template <class Call>
  void run(const Call& call) {
    if (setjmp(exit_) != 0)
      raise();
    call();
  }

  /// For callbacks from libjpeg: an exception from `call` leaves `run` instead.
  template <class Call>
  void callback(const Call& call) {
    try {
      call();
      return;
    } catch (...) {
      failure_ = std::current_exception();
    }
    std::longjmp(exit_, 1);
  }

  [[nodiscard]] std::string message();

private:
  [[noreturn]] void raise();

  std::jmp_buf exit_{};
  std::exception_ptr failure_;
};

} // namespace polyframe
