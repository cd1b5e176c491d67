#pragma once

#include <cstdint>
#include <string>

namespace polyframe::cli {

/// Throws `ErrorKind::io` if standard output does not take it.
void write_output(std::string_view bytes);
/// One line on standard error. No name or text in it can drive the terminal.
void write_message(std::string_view message);

/// "1 file", "2 files"
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun);

/// On standard error, if that is a terminal and there are several steps.
class ProgressBar {
public:
  explicit ProgressBar(std::size_t total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { hide(); }

  void show(std::size_t done);
  /// Before anything else is printed.
  void hide();

private:
  std::size_t total_;
  bool is_wanted_;
  std::size_t shown_width_ = 0;
};

} // namespace polyframe::cli
