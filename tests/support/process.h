#pragma once

#include <map>
#include <string>
#include <vector>

#include "fixtures/picture.h"

namespace support {

using Command = std::vector<std::string>;

struct Outcome {
  int status = 0; ///< The exit code, or 128 plus the signal.
  std::string out;
  std::string err;
};

/// Runs a program with no shell between. Use `env` or `sh -c` as the program for variables or pipes.
/// Throws if it is not installed.
Outcome run(const Command& command, const fixtures::Bytes& input = {});
/// Standard output of a command that must succeed; throws with its messages if it does not.
std::string output_of(const Command& command, const fixtures::Bytes& input = {});

[[nodiscard]] bool contains(const std::string& text, const std::string& part);

/// One or more binary PGM or PPM images, 8 or 16 bits.
[[nodiscard]] std::vector<fixtures::Picture> parse_pnm(const std::string& data);
/// What the `djpeg` program makes of a JPEG.
[[nodiscard]] fixtures::Picture djpeg(const fixtures::Bytes& jpeg, const Command& arguments = {});
/// ExifTool's unconverted values by "Group:Name", such as "MPImage2:MPImageType" or "IFD0:Model".
[[nodiscard]] std::map<std::string, std::string> exiftool(const fixtures::Bytes& file);

} // namespace support
