#pragma once

#include "containers/ifd_writer.h"
#include "edits/part.h"

namespace polyframe::mp {

/// The kind of file that the tags set by the user belong in, if they name one.
[[nodiscard]] std::optional<MpType> type_for_user_tags(std::span<const Family> families);

/// Lays those tags over the pictures' attributes. Refuses one that has a wrong value, or no place in a file of `type`.
void apply_user_tags(std::span<const Family> families, MpType type, std::span<Directory> attributes);

/// For a file without an MP index. `kept` is a tag that it has another place for.
void refuse_user_tags(std::span<const Family> families, std::string_view reason, std::string_view kept = {});

} // namespace polyframe::mp
