#pragma once

#include "edits/planning.h"

namespace polyframe::mp {

[[nodiscard]] std::uint32_t type_code(MpType type);
[[nodiscard]] std::optional<std::uint32_t> type_as_read(const Part& part);

/// By the option, as read, by the tags that the user has set, or by the pictures.
[[nodiscard]] MpType choose_type(std::span<const Family> families, const WriteOptions& options);
/// A baseline file has one picture. Smaller copies of it that follow become its previews; other pictures are refused.
void fold_into_baseline(std::vector<Family>& families);

/// The picture that the file it came from gave as its representative.
[[nodiscard]] std::optional<std::size_t> representative_as_read(std::span<const Family> families);

} // namespace polyframe::mp
