#pragma once

#include <optional>
#include <string>
#include <vector>

#include "write/export_choices.h"

namespace polyframe::gimp {

/// The core's plan for an export, in words.
struct Summary {
  struct Row {
    std::optional<std::size_t> given; ///< Among the frames; unset for one that the writer adds.
    std::string becomes;
    std::string size;
    std::string data;
  };

  std::string heading;
  std::vector<Row> rows;
  std::vector<std::string> warnings;
  std::optional<std::string> refusal;
};

/// Makes no call to GIMP. Throws only for a cancel.
[[nodiscard]] Summary summarize(const Target& target, std::span<const FrameToWrite> frames,
                                const ExportChoices& choices, const Control& control);

} // namespace polyframe::gimp
