#include "write/settings.h"

#include <algorithm>

#include "image_note.h"
#include "jpeg_traits.h"

namespace polyframe::magick {
namespace {

/// From any of the host's spellings, to that of the option.
std::string_view sampling_ratio(const Job& job, const std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> spellings{{{"4:4:4", "1x1"},
                                                                                    {"4:2:2", "2x1"},
                                                                                    {"4:2:0", "2x2"},
                                                                                    {"4:4:0", "1x2"},
                                                                                    {"4:1:1", "4x1"},
                                                                                    {"4:4:4", "1"},
                                                                                    {"4:2:0", "2"}}};
  std::string_view factor = text;
  while (factor.ends_with(",1x1"))
    factor.remove_suffix(4);
  for (const auto& [ratio, luminance] : spellings)
    if (factor == ratio || factor == luminance)
      return ratio;
  job.fail(OptionError, "the sampling factor cannot be '" + clean_text(text) +
                            "': use 4:4:4 (1x1), 4:2:2 (2x1), 4:2:0 (2x2), 4:4:0 (1x2) or 4:1:1 (4x1)");
}

std::optional<std::uint64_t> extent(const Job& job) {
  const char* text = GetImageOption(job.info, "jpeg:extent");
  if (!text)
    return std::nullopt;
  char* rest = nullptr;
  const double bytes = InterpretSiPrefixValue(text, &rest);
  if (!(bytes >= 1) || *rest == '%')
    job.fail(OptionError, "jpeg:extent cannot be '" + clean_text(text) + "': use a size such as 400KB");
  constexpr double more_than_any_file = 1e15;
  return static_cast<std::uint64_t>(std::min(bytes, more_than_any_file));
}

} // namespace

WriteOptions write_options(const Job& job, const Image* images, std::span<const FrameToWrite> frames) {
  std::vector<OptionValue> given;
  if (job.info->quality > 100)
    job.fail(OptionError, "the quality must be from 1 to 100");
  if (job.info->quality != 0)
    given.push_back({"quality", std::to_string(job.info->quality)});
  const char* sampling = job.info->sampling_factor;
  if (!sampling)
    sampling = GetImageOption(job.info, "jpeg:sampling-factor");
  if (sampling)
    given.push_back({"sampling", std::string(sampling_ratio(job, sampling))});
  std::ranges::move(writing_defines(job), std::back_inserter(given));

  WriteOptions options =
      job.attempt([&] { return write_options_with_defaults(job.format.format, images->filename, frames, given); });
  options.add_exif = !frames.front().stripped;
  options.dct = dct_method(job);
  options.optimize = host_flag(job, "jpeg:optimize-coding");
  options.progressive = job.info->interlace != NoInterlace && job.info->interlace != UndefinedInterlace;
  options.max_bytes = extent(job);
  warn_if_given(job, "jpeg:q-table");
  if (const char* key = "jpeg:arithmetic-coding"; host_flag(job, key).value_or(false))
    warn_if_given(job, key);
  return options;
}

std::optional<int> own_quality(const Job& job, const Image* image, std::span<const Origin> origins) {
  const std::size_t quality = image->quality;
  if (quality == 0 || quality == job.info->quality)
    return std::nullopt;
  // Readers set it too, but that is an estimate and not a wish.
  const auto is_estimate = [&](const Origin& origin) {
    return estimated_quality(origin.file, origin.frame) == quality;
  };
  const std::optional<ImageNote> note = note_of(image);
  if (note ? note->quality == quality : std::ranges::any_of(origins, is_estimate))
    return std::nullopt;
  return static_cast<int>(std::min<std::size_t>(quality, 100));
}

} // namespace polyframe::magick
