#include "read/host_defines.h"

#include <algorithm>

namespace polyframe::magick {
namespace {

/// Version 7 still takes the older spelling with underscores.
std::string dng_key(const Job& job, std::string name) {
  if (!GetImageOption(job.info, ("dng:" + name).c_str()))
    std::ranges::replace(name, '-', '_');
  return "dng:" + name;
}

std::optional<bool> dng_flag(const Job& job, const char* name) {
  return host_flag(job, dng_key(job, name).c_str());
}

std::optional<std::string> dng_demosaic(const Job& job) {
  constexpr std::array<std::pair<std::string_view, const char*>, 7> methods{
      {{"0", "linear"}, {"1", "vng"}, {"2", "ppg"}, {"3", "ahd"}, {"4", "dcb"}, {"11", "dht"}, {"12", "aahd"}}};
  if (const char* number = GetImageOption(job.info, "dng:interpolation-quality"))
    for (const auto& [libraw_number, name] : methods)
      if (libraw_number == number)
        return name;
  return std::nullopt;
}

} // namespace

JpegDecoding jpeg_decoding(const Job& job) {
  return {dct_method(job), host_flag(job, "jpeg:fancy-upsampling").value_or(true),
          host_flag(job, "jpeg:block-smoothing").value_or(true)};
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

std::vector<OptionValue> dng_defines(const Job& job) {
  std::vector<OptionValue> given;
  const std::optional<bool> camera = dng_flag(job, "use-camera-wb");
  if (camera.value_or(false))
    given.push_back({"white-balance", "camera"});
  else if (dng_flag(job, "use-auto-wb").value_or(false))
    given.push_back({"white-balance", "auto"});
  else if (camera.has_value())
    given.push_back({"white-balance", "daylight"});
  if (const std::optional<bool> plain = dng_flag(job, "no-auto-bright"))
    given.push_back({"look", *plain ? "neutral" : "bright"});
  if (const std::optional<std::string> method = dng_demosaic(job))
    given.push_back({"demosaic", *method});
  return given;
}

void warn_of_unused_defines(const Job& job, const File& file) {
  if (file.jpeg_header(file.representative()))
    warn_if_given(job, "jpeg:colors");
  if (std::ranges::count(file.views(), View::sensor) == 0)
    return;
  if (!dng_demosaic(job))
    warn_if_given(job, "dng:interpolation-quality");
  const std::string colours = dng_key(job, "output-color");
  constexpr const char* srgb = "1";
  if (LocaleCompare(GetImageOption(job.info, colours.c_str()), srgb) != 0)
    warn_if_given(job, colours);
}

} // namespace polyframe::magick
