#pragma once

#include <string>

#include "commands.h"

namespace polyframe::cli {

[[nodiscard]] std::string program_help();
[[nodiscard]] std::string command_help(const CommandInfo& command);
/// In roff.
[[nodiscard]] std::string manual_page();
[[nodiscard]] std::string bash_completion();

} // namespace polyframe::cli
