#include "edits/trace.h"
#include "formats/file_state.h"
#include "writers/file_plan.h"
#include "writers/size_limit.h"
#include "writers/writers.h"

namespace polyframe {

FrameToWrite copy_frame(const File& file, std::size_t frame, unsigned threads) {
  Metadata metadata = file.whole_metadata(frame);
  const Frame& description = file.frames()[frame];
  return naming_errors("", [&] {
    const Origin origin{file, frame};
    return FrameToWrite{description, std::move(metadata), description.size, CopiedRows{origin, threads}, {origin}};
  });
}

WritePlan plan(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    Planning planning(frames, options, control);
    WritePlan summary = summary_of(plan_file(format, frames, planning), frames);
    planning.progress().finish();
    summary.warnings = planning.take_warnings();
    return summary;
  });
}

Encoded encode(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    Planning planning(frames, options, control);
    const FilePlan plan = plan_file(format, frames, planning);
    const std::vector<std::string> warnings = planning.take_warnings();
    Encoded encoded = encode_within_size(options, [&](const WriteOptions& chosen, const QualityCeilings& ceilings) {
      const Writing writing(chosen, ceilings, planning);
      return Encoded{std::visit([&](const auto& file) { return write_file(file, writing); }, plan), warnings};
    });
    planning.progress().finish();
    return encoded;
  });
}

} // namespace polyframe
