#pragma once

#include <cerrno>
#include <system_error>
#include <utility>

#include <unistd.h>

#include "polyframe/error.h"

namespace polyframe {

/// An open file, or -1.
class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return number_; }
  /// False if data that was written did not arrive.
  bool close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

private:
  int number_;
};

[[noreturn]] inline void throw_system_error(const std::string& path, const char* action) {
  const int code = errno;
  throw Error(ErrorKind::io, path, std::string(action) + ": " + std::generic_category().message(code));
}

} // namespace polyframe
