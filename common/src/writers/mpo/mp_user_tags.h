#pragma once

#include "containers/ifd_writer.h"
#include "writers/user_tags.h"

namespace polyframe::mp {

/// The one kind of file that has this attribute, if there is only one.
[[nodiscard]] std::optional<MpType> type_with_tag(const TagInfo& tag);
/// The kind of file that the tags set by the user belong in, if they name one.
[[nodiscard]] std::optional<MpType> type_for_user_tags(std::span<const Family> families);

/// Lays the MPIndividualNum that the user has set over each picture's number.
void apply_user_numbers(std::span<const Family> families, std::span<double> numbers);
/// The picture that the user has made the base viewpoint.
[[nodiscard]] std::optional<std::size_t> user_base(std::span<const Family> families, std::span<const double> numbers);
/// Lays the other tags over the pictures' attributes. Refuses one that has a wrong value, or no place in a file of
/// `type`.
void apply_user_tags(std::span<const Family> families, MpType type, std::span<Directory> attributes);

/// For a file without an MP index. `kept` is a tag that it has another place for.
void refuse_user_tags(std::span<const Family> families, std::string_view reason, std::string_view kept = {});

} // namespace polyframe::mp
