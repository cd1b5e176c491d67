#include "options.h"

#include <algorithm>
#include <cctype>
#include <cstring>

#include "provenance.h"
#include "segments.h"

namespace polyframe::magick {
namespace {

std::string normalised(std::string name) {
  for (char& letter : name)
    letter = letter == '_' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return name;
}

bool lists(std::span<const OptionInfo> table, const std::string& name) {
  return std::ranges::find(table, name, &OptionInfo::name) != table.end();
}

/// One list of defines serves reading and writing, so those of `other_table` are no mistake.
template <typename Options>
void apply_defines(const Job& job, Options& options, std::span<const OptionInfo> table,
                   std::span<const OptionInfo> other_table) {
  std::vector<std::string_view> prefixes{format_info(Format::mpo).lower_name, job.format.lower_name};
  prefixes.insert(prefixes.end(), job.format.extensions.begin(), job.format.extensions.end());

  std::vector<std::string> keys;
  ResetImageOptionIterator(job.info);
  while (const char* key = GetNextImageOption(job.info))
    keys.emplace_back(key);

  for (const std::string_view prefix : prefixes) {
    for (const std::string& key : keys) {
      const std::string full_name = normalised(key);
      if (!full_name.starts_with(std::string(prefix) + ':'))
        continue;
      const std::string name = full_name.substr(prefix.size() + 1);
      const char* value = GetImageOption(job.info, key.c_str());
      if (value && (lists(table, name) || !lists(other_table, name)))
        set_option(options, name, value);
    }
  }
}

Sampling parse_sampling(const std::string& text) {
  struct Spelling {
    Sampling sampling;
    std::string_view ratio;
    std::string_view luminance;
  };
  constexpr std::array<Spelling, 7> spellings{{{Sampling::s444, "4:4:4", "1x1"},
                                               {Sampling::s422, "4:2:2", "2x1"},
                                               {Sampling::s420, "4:2:0", "2x2"},
                                               {Sampling::s440, "4:4:0", "1x2"},
                                               {Sampling::s411, "4:1:1", "4x1"},
                                               {Sampling::s444, "4:4:4", "1"},
                                               {Sampling::s420, "4:2:0", "2"}}};
  std::string_view factor = text;
  while (factor.ends_with(",1x1"))
    factor.remove_suffix(4);
  for (const Spelling& spelling : spellings)
    if (factor == spelling.ratio || factor == spelling.luminance)
      return spelling.sampling;
  throw Error(ErrorKind::option, "the sampling factor cannot be '" + clean_text(text) +
                                     "': use 4:4:4 (1x1), 4:2:2 (2x1), 4:2:0 (2x2), 4:4:0 (1x2) or 4:1:1 (4x1)");
}

} // namespace

OpenOptions open_options(const Job& job) {
  OpenOptions options;
  apply_defines(job, options, open_option_table(), write_option_table());
  return options;
}

WriteOptions write_options(const Job& job, const Image* image) {
  WriteOptions options;
  options.jps = job.format.format == Format::ssi && has_extension(image->filename, "jps");
  options.add_exif = !was_stripped(image);

  // MagickWand sets the quality on the image alone. So does the JPEG reader, but that is an estimate, not a wish.
  std::size_t quality = job.info->quality;
  if (quality == 0 && was_read_by_us(image))
    quality = image->quality;
  if (quality > 100)
    throw Error(ErrorKind::option, "the quality must be from 1 to 100");
  if (quality != 0)
    options.quality = static_cast<int>(quality);

  const char* sampling = job.info->sampling_factor;
  if (!sampling)
    sampling = GetImageOption(job.info, "jpeg:sampling-factor");
  if (sampling)
    options.sampling = parse_sampling(sampling);

  apply_defines(job, options, write_option_table(), open_option_table());
  return options;
}

int reduction(const ImageInfo* info, const Frame& frame) {
  const char* hint = GetImageOption(info, "jpeg:size");
  if (!hint || frame.sensor_values)
    return 1;
  GeometryInfo wanted{};
  if ((ParseGeometry(hint, &wanted) & SigmaValue) == 0)
    wanted.sigma = wanted.rho;
  if (wanted.rho <= 0 && wanted.sigma <= 0)
    return 1;
  int scale = 8;
  while (scale > 1 && (frame.size.width < wanted.rho * scale || frame.size.height < wanted.sigma * scale))
    scale /= 2;
  return scale;
}

} // namespace polyframe::magick
