#include "terminal.h"

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include <polyframe/console.h>
#include <polyframe/error.h>
#include <polyframe/frame.h>

namespace polyframe::cli {

void write_output(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0)
    throw Error(ErrorKind::io, "cannot write to standard output: " + std::generic_category().message(errno));
}

void write_message(std::string_view message) {
  std::fputs(("polyframe: " + clean_text(message) + "\n").c_str(), stderr);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

ProgressBar::ProgressBar(std::size_t total) : total_(total), is_wanted_(total > 1 && is_terminal(Stream::error)) {
  show(0);
}

void ProgressBar::show(std::size_t done) {
  if (!is_wanted_)
    return;
  constexpr std::size_t width = 30;
  const std::size_t filled = std::min(width * done / total_, width);
  const std::string bar = "[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " +
                          std::to_string(done) + "/" + std::to_string(total_);
  shown_width_ = bar.size();
  std::fputs(("\r" + bar).c_str(), stderr);
}

void ProgressBar::hide() {
  if (shown_width_ > 0)
    std::fputs(("\r" + std::string(std::exchange(shown_width_, 0), ' ') + "\r").c_str(), stderr);
}

} // namespace polyframe::cli
