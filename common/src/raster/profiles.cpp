#include "raster/profiles.h"

#include <algorithm>

#include "raster/bt2100.h"
#include "raster/lcms.h"

namespace polyframe {
namespace {

Bytes saved_profile(cmsHPROFILE profile, const std::string& description) {
  const auto text = owned_by_lcms(cmsMLUalloc(nullptr, 1), cmsMLUfree);
  cmsUInt32Number size = 0;
  if (cmsMLUsetASCII(text.get(), "en", "US", description.c_str()) == FALSE ||
      cmsWriteTag(profile, cmsSigProfileDescriptionTag, text.get()) == FALSE ||
      cmsSaveProfileToMem(profile, nullptr, &size) == FALSE)
    throw std::bad_alloc();
  Bytes bytes(size);
  if (cmsSaveProfileToMem(profile, bytes.data(), &size) == FALSE)
    throw std::bad_alloc();
  // Little CMS stamps the header with the present time. Readers complain of a date that does not exist.
  constexpr std::array<std::uint8_t, 12> first_of_2000{2000 >> 8, 2000 & 0xFF, 0, 1, 0, 1};
  std::ranges::copy(first_of_2000, &bytes.at(24));
  return bytes;
}

auto rgb_profile(const Primaries& primaries, cmsToneCurve* curve) {
  const auto point = [](Chromaticity colour) { return cmsCIExyY{colour.x, colour.y, 1}; };
  const cmsCIExyY white = point(primaries.white);
  const cmsCIExyYTRIPLE corners{point(primaries.red), point(primaries.green), point(primaries.blue)};
  const std::array<cmsToneCurve*, 3> curves{curve, curve, curve};
  return owned_by_lcms(cmsCreateRGBProfile(&white, &corners, curves.data()), cmsCloseProfile);
}

/// `transfer_code` is that of ITU-T H.273.
Bytes bt2100_profile([[maybe_unused]] std::uint8_t transfer_code, double (*nits_of)(double),
                     const std::string& description) {
  std::array<cmsUInt16Number, 1024> table{};
  for (double step = 0; cmsUInt16Number & entry : table)
    entry = static_cast<cmsUInt16Number>(
        std::lround(65535 * std::min(nits_of(step++ / (table.size() - 1)) / bt2100::white_nits, 1.0)));
  const auto curve = owned_by_lcms(cmsBuildTabulatedToneCurve16(nullptr, table.size(), table.data()), cmsFreeToneCurve);
  const auto profile = rgb_profile(bt2020_primaries, curve.get());
#if LCMS_VERSION >= 2140
  const cmsVideoSignalType full_range_bt2020{9, transfer_code, 0, 1};
  if (cmsWriteTag(profile.get(), cmsSigcicpTag, &full_range_bt2020) == FALSE)
    throw std::bad_alloc();
#endif
  return saved_profile(profile.get(), description);
}

} // namespace

Bytes linear_rgb_profile(const Primaries& primaries, const std::string& description) {
  const auto line = owned_by_lcms(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
  return saved_profile(rgb_profile(primaries, line.get()).get(), description);
}

Bytes pq_profile() {
  return bt2100_profile(
      16, [](double signal) { return bt2100::pq_nits * bt2100::pq_light(signal); }, "BT.2100 PQ");
}

Bytes hlg_profile() {
  const auto nits_of_grey = [](double signal) {
    return bt2100::hlg_nits * std::pow(bt2100::hlg_scene(signal), bt2100::hlg_gamma);
  };
  return bt2100_profile(18, nits_of_grey, "BT.2100 HLG");
}

} // namespace polyframe
