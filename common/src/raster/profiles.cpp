#include "raster/profiles.h"

#include <algorithm>

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

namespace polyframe {
namespace {

/// With sound arguments, Little CMS fails only for lack of memory.
template <class Object, class Free>
auto owned_by_lcms(Object* object, Free free) {
  if (object == nullptr)
    throw std::bad_alloc();
  return std::unique_ptr<Object, Free>(object, free);
}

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

} // namespace

Bytes linear_rgb_profile(const Primaries& primaries, const std::string& description) {
  const auto point = [](Chromaticity colour) { return cmsCIExyY{colour.x, colour.y, 1}; };
  const cmsCIExyY white = point(primaries.white);
  const cmsCIExyYTRIPLE corners{point(primaries.red), point(primaries.green), point(primaries.blue)};
  const auto line = owned_by_lcms(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
  const std::array<cmsToneCurve*, 3> curves{line.get(), line.get(), line.get()};
  const auto profile = owned_by_lcms(cmsCreateRGBProfile(&white, &corners, curves.data()), cmsCloseProfile);
  return saved_profile(profile.get(), description);
}

} // namespace polyframe
