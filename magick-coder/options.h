#pragma once

#include "host.h"
#include "polyframe/defaults.h"

// `-define mpo:NAME=VALUE`, and the same under the job's own format and extension, which win.

namespace polyframe::magick {

[[nodiscard]] std::vector<OptionValue> reading_defines(const Job& job);
[[nodiscard]] std::vector<OptionValue> writing_defines(const Job& job);

/// A yes or no of the host's own, read as its coders read it.
[[nodiscard]] std::optional<bool> host_flag(const Job& job, const char* key);
[[nodiscard]] Dct dct_method(const Job& job);
/// Warns of a define of the host's own that is given and has no effect here.
void warn_if_given(const Job& job, const std::string& key, Place where = Place::here());

} // namespace polyframe::magick
