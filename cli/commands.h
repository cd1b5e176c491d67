#pragma once

#include <vector>

#include <polyframe/options.h>

namespace polyframe::cli {

enum class Command { info, check, extract, convert };

/// `--name`, from a row of the core's tables or from one of our own.
struct Flag {
  OptionInfo option;
  std::string_view group;
  char letter = 0;
  bool names_path = false;
};

/// Parsing, `--help`, the manual page and completion are all made from these.
struct CommandInfo {
  Command command;
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view details;
  std::vector<std::string_view> examples;
  std::vector<Flag> flags;
};

inline constexpr std::string_view program_summary =
    "list, check, extract and convert camera files that hold several images";
inline constexpr std::string_view program_details =
    "It reads MPO, SSI, JPS, JPEG with its maps, HEIC, AVIF, CIFF, CRW and TIFF/EP, by their content. Folders are "
    "walked, and - is a pipe. The exit status is 0, or 1 if a file is damaged or has failed, or 2 for wrong usage.";

[[nodiscard]] std::span<const CommandInfo> commands();

} // namespace polyframe::cli
