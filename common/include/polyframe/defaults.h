#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "polyframe/write.h"

// A site sets defaults as POLYFRAME_OPTIONS="frames=main look=camera". Only the functions here read that variable.
// An option that is given wins, and a default that does not fit the file is passed over. A wrong name or value in the
// variable throws `ErrorKind::option`.
namespace polyframe {

/// An option as `set_option` takes it.
struct OptionValue {
  std::string name;
  std::string value;
  bool operator==(const OptionValue&) const = default;
};

/// Splits "view=anaglyph parallax=auto", and leaves the spelling. Throws for a word that is not name=value.
[[nodiscard]] std::vector<OptionValue> split_options(std::string_view text);

struct Opened {
  File file;
  OpenOptions options;               ///< What `file` was opened with.
  std::vector<OptionValue> defaults; ///< What is in `options` and was not given, under the option table's names.
};

/// As `File::open`. Of two given options with one name, the later wins. `rest` has what text cannot set.
/// For a file of two pictures, a given `align` or `match-colors` without a view means `view=eyes`.
[[nodiscard]] Opened open_with_defaults(const std::shared_ptr<const Source>& source, std::optional<Format> format,
                                        std::span<const OptionValue> given, const OpenOptions& rest = {});

/// One message about the given options that would bear on this file, but not on the view that it was opened in.
[[nodiscard]] std::optional<std::string> idle_options_warning(const Opened& opened, std::span<const OptionValue> given);

/// The options to write `frames` with.
[[nodiscard]] WriteOptions write_options_with_defaults(std::span<const FrameToWrite> frames,
                                                       std::span<const OptionValue> given);
/// Likewise for a file of this format and name: SSI under a name that `is_named_jps` is written as JPS.
[[nodiscard]] WriteOptions write_options_with_defaults(Format format, std::string_view target,
                                                       std::span<const FrameToWrite> frames,
                                                       std::span<const OptionValue> given);

/// Whether a path ends in `.jps`, in any letter case.
[[nodiscard]] bool is_named_jps(std::string_view path);

} // namespace polyframe
