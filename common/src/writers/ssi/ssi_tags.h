#pragma once

#include "containers/ifd_writer.h"
#include "edits/eyes.h"

namespace polyframe::ssi {

/// How the two views lie in the one image.
struct ViewLayout {
  bool cross = false;
  bool stacked = false; ///< JPS only.
  bool operator==(const ViewLayout&) const = default;
};

[[nodiscard]] ViewLayout choose_layout(std::span<const Family> views, const WriteOptions& options);

/// What both eyes see at the planned parallax; unset where that is all of both views.
[[nodiscard]] std::optional<std::array<Rect, 2>> shown_areas(std::span<const Family> views, const EyePlan& eyes);

/// The Stim segment. Refuses a tag that the user has set to what it cannot hold.
[[nodiscard]] Bytes plan_stim_segment(std::span<const Family> views, ViewLayout layout, const EyePlan& eyes);
/// The JPS segment. The resolution of `left` becomes that of the stored pixels.
[[nodiscard]] Bytes plan_jps_segment(Part& left, ViewLayout layout);

/// For a file without Stim tags. `kept` are those that it has another place for.
void refuse_user_tags(const Part& view, std::string_view reason, std::initializer_list<std::string_view> kept);

} // namespace polyframe::ssi
