#include "raster/colour_space.h"

#include <algorithm>

#include "raster/lcms.h"
#include "raster/srgb.h"

namespace polyframe {
namespace {

constexpr std::array<std::pair<Primaries, std::string_view>, 4> named_primaries{
    {{srgb_primaries, "sRGB"},
     {p3_primaries, "Display P3"},
     {{{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}, "Adobe RGB"},
     {bt2020_primaries, "BT.2020"}}};

/// Profiles of one space differ in their rounding.
const std::pair<Primaries, std::string_view>* find_named(const Primaries& primaries) {
  const auto alike = [](Chromaticity a, Chromaticity b) { return std::hypot(a.x - b.x, a.y - b.y) < 0.001; };
  for (const auto& named : named_primaries)
    if (alike(named.first.red, primaries.red) && alike(named.first.green, primaries.green) &&
        alike(named.first.blue, primaries.blue))
      return &named;
  return nullptr;
}

/// How much of each primary makes up `colour`, by the areas of the triangles that it forms with the other two.
std::array<double, 3> shares_of(Chromaticity colour, const Primaries& primaries) {
  const auto area = [](Chromaticity a, Chromaticity b, Chromaticity c) {
    return (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  };
  const auto& [red, green, blue, white] = primaries;
  const double whole = area(red, green, blue);
  return {area(colour, green, blue) / whole, area(red, colour, blue) / whole, area(red, green, colour) / whole};
}

std::optional<Chromaticity> colorant_of(cmsHPROFILE profile, cmsTagSignature tag) {
  const auto* stored = static_cast<const cmsCIEXYZ*>(cmsReadTag(profile, tag));
  const Chromaticity white = srgb_primaries.white;
  const cmsCIEXYZ d65{white.x / white.y, 1, (1 - white.x - white.y) / white.y};
  cmsCIEXYZ colour{};
  if (stored == nullptr || cmsAdaptToIlluminant(&colour, cmsD50_XYZ(), &d65, stored) == FALSE)
    return std::nullopt;
  const double sum = colour.X + colour.Y + colour.Z;
  if (sum < 0.01 || std::abs(colour.X) > 2 * sum || std::abs(colour.Y) > 2 * sum)
    return std::nullopt;
  return Chromaticity{colour.X / sum, colour.Y / sum};
}

std::optional<Primaries> primaries_of(cmsHPROFILE profile) {
  const auto red = colorant_of(profile, cmsSigRedColorantTag);
  const auto green = colorant_of(profile, cmsSigGreenColorantTag);
  const auto blue = colorant_of(profile, cmsSigBlueColorantTag);
  if (!red || !green || !blue)
    return std::nullopt;
  const Primaries primaries{*red, *green, *blue};
  const bool spans_colours =
      std::ranges::all_of(shares_of(primaries.white, primaries), [](double share) { return share > 0.01; }) &&
      std::ranges::all_of(shares_of(srgb_primaries.green, primaries), [](double share) { return share < 10; }) &&
      std::ranges::all_of(shares_of(srgb_primaries.red, primaries), [](double share) { return share < 10; });
  if (!spans_colours)
    return std::nullopt;
  const auto* named = find_named(primaries);
  return named != nullptr ? named->first : primaries;
}

} // namespace

ColourSpace ColourSpace::srgb() {
  Curve curve{};
  for (std::size_t sample = 0; sample < curve.size(); ++sample)
    curve[sample] = static_cast<float>(srgb_to_linear(static_cast<double>(sample) / 255));
  return {srgb_primaries, {curve, curve, curve}};
}

std::optional<ColourSpace> ColourSpace::of(const Bytes& icc) {
  const auto profile = open_profile(icc);
  if (!profile)
    return std::nullopt;
  const bool grey = cmsGetColorSpace(profile.get()) == cmsSigGrayData;
  const std::optional<Primaries> primaries = grey ? srgb_primaries : primaries_of(profile.get());
  if (!primaries)
    return std::nullopt;
  ColourSpace space{*primaries};
  for (std::size_t channel = 0; const auto tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag}) {
    const auto* curve = static_cast<const cmsToneCurve*>(cmsReadTag(profile.get(), grey ? cmsSigGrayTRCTag : tag));
    if (curve == nullptr)
      return std::nullopt;
    for (int sample = 0; float& light : space.to_linear.at(channel++)) // These two also turn NaN into a number.
      light = std::fmin(std::fmax(cmsEvalToneCurveFloat(curve, static_cast<float>(sample++) / 255), 0.F), 1.F);
  }
  return space;
}

std::optional<Primaries> profile_primaries(const Bytes& icc) {
  const auto profile = open_profile(icc);
  return profile ? primaries_of(profile.get()) : std::nullopt;
}

std::string_view primaries_name(const Primaries& primaries) {
  const auto* named = find_named(primaries);
  return named != nullptr ? named->second : "";
}

std::optional<Primaries> primaries_named(std::string_view name) {
  for (const auto& [primaries, each] : named_primaries)
    if (each == name)
      return primaries;
  return std::nullopt;
}

RgbMatrix conversion_between(const Primaries& from, const Primaries& to) {
  const std::array<double, 3> white_from = shares_of(from.white, from);
  const std::array<double, 3> white_to = shares_of(to.white, to);
  RgbMatrix matrix{};
  for (std::size_t column = 0; const Chromaticity primary : {from.red, from.green, from.blue}) {
    for (std::size_t row = 0; row < 3; ++row)
      matrix[row][column] = shares_of(primary, to)[row] * white_from[column] / white_to[row];
    ++column;
  }
  return matrix;
}

} // namespace polyframe
