#pragma once

#include <polyframe/defaults.h>
#include <polyframe/reshaping.h>

#include "commands.h"

namespace polyframe::cli {

enum class Target { mpo, ssi, jps, jpeg, heic, png, tiff };

/// What the user has asked for, checked.
struct Request {
  Command command = Command::info;
  std::vector<std::string> paths;
  std::string output;
  std::string left, right;
  Target target = Target::mpo;
  std::vector<OptionValue> reading, writing, tags;
  Reshaping reshaping;
  bool json = false;
  bool force = false;
  unsigned jobs = 1;
  std::uint64_t memory = 0; ///< In bytes.

  [[nodiscard]] bool output_has(std::string_view placeholder) const {
    return output.find(placeholder) != std::string::npos;
  }
  /// Whether all paths go into one file.
  [[nodiscard]] bool joins_paths() const { return command == Command::convert && !output_has("{name}"); }
};

/// `given` has the flags that were set. Throws `ErrorKind::option` for wrong usage.
[[nodiscard]] Request make_request(const CommandInfo& command, std::vector<std::string> paths,
                                   std::span<const OptionValue> given);

/// Without a site's defaults.
[[nodiscard]] OpenOptions open_options(std::span<const OptionValue> given);
[[nodiscard]] bool is_given(std::span<const OptionValue> options, std::string_view name);

} // namespace polyframe::cli
