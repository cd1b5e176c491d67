#include "codecs/raw/libraw_stream.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "io/text.h"

namespace polyframe {

bool LibRawStream::fill() {
  if (position_ >= buffer_start_ && position_ - buffer_start_ < std::ssize(buffer_))
    return true;
  if (position_ >= size_ || failure_)
    return false;
  try {
    // Headers are read in small hops, raw data in one run.
    const bool running_on = !buffer_.empty() && position_ == buffer_start_ + std::ssize(buffer_);
    buffer_.resize(running_on ? std::min<std::size_t>(2 * buffer_.size(), 1 << 18) : 2048);
    buffer_.resize(source_->read(position_, buffer_));
  } catch (...) {
    failure_ = std::current_exception();
    buffer_.clear();
  }
  buffer_start_ = position_;
  return !buffer_.empty();
}

int LibRawStream::read(void* into, size_t size, size_t count) {
  auto* bytes = static_cast<std::uint8_t*>(into);
  const std::size_t wanted = size * count;
  std::size_t done = 0;
  while (done < wanted && fill()) {
    const std::size_t at = position_ - buffer_start_;
    const std::size_t part = std::min(wanted - done, buffer_.size() - at);
    std::memcpy(bytes + done, &buffer_[at], part);
    done += part;
    position_ += static_cast<INT64>(part);
  }
  missing_ += wanted - done;
  return size == 0 ? 0 : static_cast<int>(done / size);
}

int LibRawStream::seek(INT64 offset, int whence) {
  const INT64 base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : size_;
  position_ = std::clamp(offset, -base, size_ - base) + base;
  missing_ = 0;
  return 0;
}

int LibRawStream::get_char() {
  if (static_cast<std::uint64_t>(position_ - buffer_start_) < buffer_.size() || fill())
    return buffer_[position_++ - buffer_start_];
  ++missing_;
  return -1;
}

char* LibRawStream::gets(char* into, int size) {
  int count = 0;
  for (int byte = 0; count + 1 < size && byte != '\n' && (byte = get_char()) >= 0;)
    into[count++] = static_cast<char>(byte);
  if (size > 0)
    into[count] = '\0';
  return count > 0 ? into : nullptr;
}

/// LibRaw asks for "%d" or "%f".
int LibRawStream::scanf_one(const char* format, void* value) {
  std::array<char, 32> word{};
  std::size_t length = 0;
  int byte = get_char();
  while (byte > 0 && byte <= ' ')
    byte = get_char();
  for (; byte > ' ' && length < word.size(); byte = get_char())
    word[length++] = static_cast<char>(byte);
  const auto number = parse_decimal({word.data(), length});
  if (!number)
    return 0;
  if (std::string_view(format) == "%d")
    *static_cast<int*>(value) = static_cast<int>(std::clamp<double>(*number, INT32_MIN, INT32_MAX));
  else
    *static_cast<float*>(value) = static_cast<float>(*number);
  return 1;
}

void LibRawStream::rethrow_failure() const {
  if (failure_)
    std::rethrow_exception(failure_);
}

} // namespace polyframe
