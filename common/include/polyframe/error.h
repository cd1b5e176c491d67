#pragma once

#include <stdexcept>
#include <string>

namespace polyframe {

enum class ErrorKind {
  damaged,
  unsupported,
  limit, ///< Over one of `Limits`, or out of memory.
  io,
  option, ///< A wrong option or argument, or a view that does not fit the file.
  cancelled,
};

/// What the core throws. `what()` is "file: cause", or the cause alone where no file is involved.
class Error : public std::runtime_error {
public:
  Error(ErrorKind kind, const std::string& cause);
  Error(ErrorKind kind, const std::string& file, const std::string& cause);

  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }
  /// The message without the file's name, for hosts that add it themselves.
  [[nodiscard]] const char* cause() const noexcept { return what() + cause_at_; }

private:
  ErrorKind kind_;
  std::size_t cause_at_ = 0;
};

} // namespace polyframe
