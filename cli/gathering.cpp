#include "gathering.h"

#include <polyframe/joining.h>
#include <polyframe/plan.h>

namespace polyframe::cli {
namespace {

bool is_about_eyes(const OptionValue& option) {
  const Bearing bearing = find_option(open_option_table(), option.name).bearing;
  return bearing == Bearing::stereo_view || bearing == Bearing::anaglyph || bearing == Bearing::packed_view;
}

Gathered frames_of(const File& file, const Turn& turn) {
  return {reshaped_frames(file, turn.request.reshaping, turn.threads), file.representative(), file.format()};
}

std::vector<FrameToWrite> joined_frames(const Turn& turn, std::span<const OptionValue> options,
                                        const Reshaping& reshaping) {
  JoinedFrames all;
  for (const Input& input : turn.task.inputs)
    all.add_file(reshaped_frames(turn.open(input, options), reshaping, turn.threads), {});
  return {all.frames().begin(), all.frames().end()};
}

bool is_pair(std::span<const FrameToWrite> frames) {
  return std::ranges::count(frames, Role::picture, [](const FrameToWrite& each) { return each.frame.role; }) == 2;
}

} // namespace

Gathered gather_frames(const Turn& turn) {
  const Request& request = turn.request;
  if (turn.task.inputs.size() == 1)
    return frames_of(turn.open(turn.task.inputs.front(), request.reading), turn);

  // A stereo view is of the joined pictures, and all other options are for each input.
  OpenOptions asked = open_options(request.reading);
  asked.threads = turn.threads;
  std::vector<OptionValue> for_each;
  for (const OptionValue& option : request.reading)
    if (!is_about_eyes(option) && !(is_stereo(asked.view) && option.name == "view"))
      for_each.push_back(option);
  // The writer mends only eyes that it gets together.
  const bool is_split = request.output_has("{frame}");
  if (is_split && (asked.align || asked.match_colors) && !is_given(request.reading, "view") &&
      is_pair(joined_frames(turn, for_each, {})))
    asked.view = View::eyes;
  const bool is_viewed = is_stereo(asked.view);
  for (const OptionValue& option : request.reading)
    if (!is_viewed && is_about_eyes(option) && (is_split || !is_given(request.writing, option.name)))
      turn.report.warn(turn.path(), "a join without a stereo view makes no use of --" + option.name);
  if (!is_viewed)
    return {joined_frames(turn, for_each, request.reshaping)};
  const File view = open_frames(joined_frames(turn, for_each, {}), asked, {turn.threads});
  if (const auto warning = view.warning())
    turn.report.warn(turn.path(), *warning);
  return frames_of(view, turn);
}

std::vector<FrameToWrite> frames_where(std::span<const FrameToWrite> frames,
                                       const std::function<bool(std::size_t)>& stays) {
  std::vector<std::optional<std::size_t>> places;
  for (std::size_t i = 0, count = 0; i < frames.size(); ++i)
    places.push_back(stays(i) ? std::optional(count++) : std::nullopt);
  std::vector<FrameToWrite> kept;
  for (std::size_t i = 0; i < frames.size(); ++i)
    if (places[i])
      if (std::optional<std::size_t>& parent = kept.emplace_back(frames[i]).frame.parent)
        parent = places[*parent];
  return kept;
}

} // namespace polyframe::cli
