#pragma once

#include <memory>
#include <string>
#include <vector>

#include "polyframe/source.h"

// What a program for the terminal needs from the system.
namespace polyframe {

/// Call this first. It returns the words after the program's name, as a Unix shell hands them over: in UTF-8, and with
/// wildcards expanded. From then on the standard streams pass bytes unchanged, and a terminal shows them as UTF-8.
[[nodiscard]] std::vector<std::string> start_console(int count, char** arguments);

enum class Stream { output, error };

[[nodiscard]] bool is_terminal(Stream stream);

/// All that is left of standard input, named "-".
[[nodiscard]] std::shared_ptr<const Source> standard_input();

} // namespace polyframe
