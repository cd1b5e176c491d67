#include <polyframe/given_tags.h>
#include <polyframe/joining.h>
#include <polyframe/plain.h>

#include "gathering.h"
#include "terminal.h"

namespace polyframe::cli {
namespace {

/// In one pass, so that a file's name is never read as a placeholder.
std::string output_path(const Turn& turn, std::size_t frame = 0) {
  const std::array<std::pair<std::string_view, std::string>, 2> values{
      {{"{name}", turn.task.name}, {"{frame}", std::to_string(frame)}}};
  std::string path;
  for (std::string_view rest = turn.request.output; !rest.empty();) {
    const auto found = std::ranges::find_if(values, [&](const auto& each) { return rest.starts_with(each.first); });
    path += found != values.end() ? std::string_view(found->second) : rest.substr(0, 1);
    rest.remove_prefix(found != values.end() ? found->first.size() : 1);
  }
  return path == "-" && turn.request.output != "-" ? "./-" : path;
}

Format format_for(Target target) {
  return target == Target::ssi || target == Target::jps ? Format::ssi
         : target == Target::heic                       ? Format::miaf
                                                        : Format::mpo;
}

WriteOptions write_options_for(const Turn& turn, std::span<const FrameToWrite> frames, bool is_join) {
  std::vector<OptionValue> given = turn.request.writing;
  if (!is_join) // Reading has mended the eyes, or said why not.
    std::erase_if(given,
                  [](const OptionValue& option) { return option.name == "align" || option.name == "match-colors"; });
  WriteOptions options = write_options_with_defaults(frames, given);
  options.jps = turn.request.target == Target::jps;
  options.add_exif = !turn.request.reshaping.strip;
  return options;
}

/// A .jpg or .png is one picture. A phone's JPEG that carries its other eye stays as it is.
std::vector<FrameToWrite> frames_that_fit(Gathered all, const Turn& turn, const WriteOptions& options) {
  const Target target = turn.request.target;
  if (!all.representative || (target != Target::png && (target != Target::jpeg || options.type)))
    return std::move(all.frames);
  const std::vector<FrameToWrite>& frames = all.frames;
  const std::size_t main = *all.representative;
  const auto is_other_picture = [&](const FrameToWrite& each) {
    const Frame& frame = each.frame;
    return &each != &frames[main] && frame.role == frames[main].frame.role &&
           (target == Target::png || !frame.property("Storage"));
  };
  const auto others = std::ranges::count_if(frames, is_other_picture);
  if (others == 0 && all.format == Format::mpo)
    return std::move(all.frames);
  if (others > 0) {
    const std::string loss = "only \"" + frames[main].frame.label + "\" is written, without " +
                             counted(others, "other picture") +
                             "; choose with --view or --frames main, or put {frame} in the output";
    if (options.edits == Edits::strict)
      throw Error(ErrorKind::unsupported, "edits=strict writes nothing, since otherwise " + loss);
    turn.report.warn(turn.path(), loss);
  }
  return frames_where(frames, [&](std::size_t i) {
    return i == main || (frames[i].frame.parent == main && is_map(frames[i].frame.role));
  });
}

Bytes encoded_file(std::vector<FrameToWrite> frames, const WriteOptions& options, const Turn& turn) {
  const Target target = turn.request.target;
  const Format format = format_for(target);
  set_given_tags(turn.request.tags, format, frames);
  Encoded encoded = target == Target::png    ? encode(PlainFormat::png, frames, options, {turn.threads})
                    : target == Target::tiff ? encode(PlainFormat::tiff, frames, options, {turn.threads})
                                             : encode(format, frames, options, {turn.threads});
  require_given_tags(turn.request.tags, format, encoded.bytes);
  for (const std::string& warning : encoded.warnings)
    turn.report.warn(turn.path(), warning);
  return std::move(encoded.bytes);
}

void write_each_frame(const Turn& turn) {
  std::vector<FrameToWrite> frames = gather_frames(turn).frames;
  for (std::size_t i = 0; i < frames.size(); ++i)
    turn.outputs.require_free(output_path(turn, i), turn.task);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    JoinedFrames alone;
    alone.add_alone(std::move(frames[i]), {});
    const WriteOptions options = write_options_for(turn, alone.frames(), false);
    turn.outputs.write(output_path(turn, i), turn.task, encoded_file({alone.frames()[0]}, options, turn));
  }
}

/// The inputs are closed when this returns, so that the file can replace one of them.
Bytes whole_file(const Turn& turn) {
  Gathered all = gather_frames(turn);
  const WriteOptions chosen = write_options_for(turn, all.frames, false);
  const bool is_join = !all.representative;
  std::vector<FrameToWrite> frames = frames_that_fit(std::move(all), turn, chosen);
  const WriteOptions options = write_options_for(turn, frames, is_join);
  return encoded_file(std::move(frames), options, turn);
}

} // namespace

void convert_inputs(const Turn& turn) {
  if (turn.request.output_has("{frame}"))
    return write_each_frame(turn);
  const std::string path = output_path(turn);
  turn.outputs.require_free(path, turn.task);
  turn.outputs.write(path, turn.task, whole_file(turn));
}

} // namespace polyframe::cli
