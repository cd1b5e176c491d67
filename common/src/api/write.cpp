#include "formats/file_state.h"
#include "polyframe/plain.h"
#include "raster/cicp.h"
#include "writers/file_plan.h"
#include "writers/plain/plain.h"
#include "writers/size_limit.h"
#include "writers/writers.h"

namespace polyframe {
namespace {

/// For `Encoded` and `WritePlan`.
template <class Result>
Result with_notices(Result result, Planning& planning) {
  planning.progress().finish();
  result.notices = planning.notices();
  std::ranges::transform(result.notices, std::back_inserter(result.warnings), &Notice::text);
  return result;
}

} // namespace

FrameToWrite copy_frame(const File& file, std::size_t frame, unsigned threads) {
  Metadata metadata = file.whole_metadata(frame);
  const Frame& description = file.frames()[frame];
  return naming_errors("", [&] {
    const Origin origin{file, frame};
    return FrameToWrite{description, std::move(metadata), description.size, RowReader(origin, threads), {origin}};
  });
}

std::optional<std::size_t> hdr_input(std::span<const FrameToWrite> frames, const WriteOptions& options) {
  for (std::size_t i = frames.size(); options.maps == Maps::make && i > 0; --i)
    if (frames[i - 1].frame.role == Role::picture)
      return i - 1;
  return std::nullopt;
}

Bytes hdr_profile_of_png(const Source& file) {
  return naming_errors(file.name(), [&] {
    const std::optional<Cicp> code = cicp_of_png(file);
    return code && code->hdr_transfer() ? cicp_profile(*code) : Bytes();
  });
}

WritePlan plan(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    Planning planning(frames, options, control);
    return with_notices(summary_of(plan_file(format, frames, planning), frames), planning);
  });
}

Encoded encode(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    Planning planning(frames, options, control);
    const FilePlan plan = plan_file(format, frames, planning);
    Bytes bytes = encode_within_size(planning, [&](const WriteOptions& chosen, const QualityCeilings& ceilings) {
      const Writing writing(chosen, ceilings, planning);
      return std::visit([&](const auto& file) { return write_file(file, writing); }, plan);
    });
    return with_notices(Encoded{std::move(bytes)}, planning);
  });
}

Encoded encode(PlainFormat format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    Planning planning(frames, options, control);
    const std::vector<Part> pages = plan_pages(format, frames, planning);
    Bytes bytes = format == PlainFormat::png ? write_png(pages[0], planning) : write_tiff(pages, planning);
    return with_notices(Encoded{std::move(bytes)}, planning);
  });
}

} // namespace polyframe
