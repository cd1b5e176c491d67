#include <polyframe/plain.h>

#include "paths.h"
#include "task.h"

namespace polyframe::cli {
namespace {

struct Extracted {
  Bytes bytes;
  std::string_view extension;
};

std::optional<Extracted> own_file(const File& file, std::size_t frame) {
  constexpr std::array<std::uint8_t, 4> png_start{0x89, 'P', 'N', 'G'};
  // Left in the first image, the MP index would point at images that are not there.
  if (file.format() == Format::mpo && file.frames()[frame].property("EntryNumber") == "1")
    if (std::optional<Bytes> without_index = file.jpeg_stream(frame))
      return Extracted{std::move(*without_index), ".jpg"};
  std::optional<Bytes> bytes = file.frame_bytes(frame);
  if (bytes && file.jpeg_header(frame))
    return Extracted{std::move(*bytes), ".jpg"};
  if (bytes && bytes->size() > png_start.size() &&
      std::ranges::equal(std::span(*bytes).first(png_start.size()), png_start))
    return Extracted{std::move(*bytes), ".png"};
  return std::nullopt;
}

Extracted lossless_copy(const File& file, std::size_t frame, const Turn& turn) {
  const FrameToWrite copy = copy_frame(file, frame, turn.threads);
  const bool is_master = copy.frame.role == Role::picture && copy.frame.pixels.bits > 8;
  Encoded encoded =
      encode(is_master ? PlainFormat::tiff : PlainFormat::png, {&copy, 1}, {.keep_trailer = false}, {turn.threads});
  for (const std::string& warning : encoded.warnings)
    turn.report.warn(turn.path(), warning);
  return {std::move(encoded.bytes), is_master ? ".tif" : ".png"};
}

/// Of the labels only these two are used, since others can be the file's own text.
std::string role_in_name(const Frame& frame) {
  const std::string role(role_name(frame.role));
  return frame.label == "Left" ? role + "-left" : frame.label == "Right" ? role + "-right" : role;
}

} // namespace

void extract_parts(const Turn& turn) {
  const File file = turn.open(turn.task.inputs.front(), turn.request.reading);
  const std::string start = path_text(native_path(turn.request.output) / native_path(turn.task.name)) + "-";
  const auto save = [&](const std::string& name, const std::function<Extracted()>& extract) {
    try {
      const Extracted part = extract();
      turn.outputs.write(start + name + std::string(part.extension), turn.task, part.bytes);
    } catch (const Error& error) { // The other parts may still be whole.
      turn.report.fail(turn.path(), error.what());
    }
  };

  for (std::size_t i = 0; i < file.frames().size(); ++i)
    save(std::to_string(i) + "-" + role_in_name(file.frames()[i]), [&] {
      std::optional<Extracted> own = own_file(file, i);
      return own ? std::move(*own) : lossless_copy(file, i, turn);
    });
  if (open_options(turn.request.reading).frames != FrameSet::all)
    return;
  for (std::size_t number = file.frames().size(); const FilePart& part : file.parts())
    if (part.kind == FilePart::Kind::video)
      save(std::to_string(number++) + "-video", [&] {
        return Extracted{file.bytes_of(part), part.name == "video/quicktime" ? ".mov" : ".mp4"};
      });
}

} // namespace polyframe::cli
