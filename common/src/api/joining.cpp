#include "polyframe/joining.h"

namespace polyframe {

void set_property(Frame& frame, const Property& property) {
  remove_property(frame, property);
  frame.properties.push_back(property);
}

void remove_property(Frame& frame, const Property& property) {
  std::erase_if(frame.properties,
                [&](const Property& old) { return old.format == property.format && old.name == property.name; });
}

void JoinedFrames::add_file(std::vector<FrameToWrite> frames, std::span<const Property> tags) {
  for (FrameToWrite& each : frames) {
    if (each.frame.parent)
      *each.frame.parent += frames_.size();
    if (each.frame.role == Role::picture)
      for (const Property& tag : shared_tags_)
        set_property(each.frame, tag);
  }
  // A copy of one frame in another format has all that frame's tags, which no user has set.
  const auto is_from_file = [](const Property& tag) {
    return tag.name == "EntryNumber" || tag.name == "StimVersion" || tag.name == "JPSLayout";
  };
  if (frames_.empty() && std::ranges::none_of(tags, is_from_file))
    shared_tags_.assign(tags.begin(), tags.end());
  std::ranges::move(frames, std::back_inserter(frames_));
}

void JoinedFrames::add_alone(FrameToWrite frame, std::span<const Property> tags) {
  // The writer would drop or redraw a preview or thumbnail, and a map needs a picture before it.
  if (const Role role = frame.frame.role; role != Role::picture && (!is_map(role) || frames_.empty())) {
    frame.frame.role = Role::picture;
    frame.frame.properties.clear();
  }
  frame.frame.parent.reset(); // It counts the frames of its file.
  add_file({std::move(frame)}, tags);
}

} // namespace polyframe
