#pragma once

#include "support/process.h"

// What the tests' support does in one way on Unix, and in another under Wine.
namespace support {

/// Linux's programs understand the path too.
[[nodiscard]] std::string make_temporary_folder();

/// Runs a Linux program with its three streams in files. Returns the exit code, or 128 plus the signal.
int run_with_files(const Command& command, const std::string& in, const std::string& out, const std::string& err);

} // namespace support
