#include "codecs/jpeg/jpeg_guard.h"

#include <array>
#include <utility>

namespace polyframe {

JpegGuard::JpegGuard() : jpeg_error_mgr{} {
  jpeg_std_error(this);
  error_exit = [](j_common_ptr codec) { std::longjmp(static_cast<JpegGuard*>(codec->err)->exit_, 1); };
  emit_message = [](j_common_ptr, int) {};
}

std::string JpegGuard::message() {
  jpeg_common_struct codec{};
  codec.err = this;
  std::array<char, JMSG_LENGTH_MAX> text{};
  format_message(&codec, text.data());
  return text.data();
}

void JpegGuard::raise() {
  if (failure_)
    std::rethrow_exception(std::exchange(failure_, nullptr));
  if (msg_code == JERR_OUT_OF_MEMORY || msg_code == JERR_NO_BACKING_STORE)
    throw std::bad_alloc();
  throw Error(ErrorKind::damaged, "the JPEG data is corrupt: " + message());
}

} // namespace polyframe
