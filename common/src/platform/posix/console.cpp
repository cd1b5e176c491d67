#include "polyframe/console.h"

#include <algorithm>

#include <unistd.h>

namespace polyframe {

std::vector<std::string> start_console(int count, char** arguments) {
  return {arguments + std::min(count, 1), arguments + count};
}

bool is_terminal(Stream stream) {
  return isatty(stream == Stream::output ? STDOUT_FILENO : STDERR_FILENO) != 0;
}

} // namespace polyframe
