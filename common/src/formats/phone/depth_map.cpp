#include "formats/phone/depth_map.h"

#include <array>

#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe::phone {
namespace {

constexpr std::array<std::pair<DepthScale::Kind, std::string_view>, 3> depth_kinds{
    {{DepthScale::Kind::linear, "linear"},
     {DepthScale::Kind::inverse, "inverse"},
     {DepthScale::Kind::disparity, "disparity"}}};

} // namespace

std::optional<DepthScale> DepthScale::of_apple(const XmpNode& xmp) {
  const std::string type = xmp.value({apple_pixels, "AuxiliaryImageType"});
  const auto black = parse_decimal(xmp.value({apple_pixels, "FloatMinValue"}));
  const auto white = parse_decimal(xmp.value({apple_pixels, "FloatMaxValue"}));
  const bool to_scale = black && xmp.value({apple_depth, "Accuracy"}) != "relative";
  if (type.ends_with("disparity"))
    return DepthScale{Kind::disparity, to_scale ? "diopters" : "none", white, black};
  if (type.ends_with("depth") && black)
    return DepthScale{Kind::linear, to_scale ? "metres" : "none", black, white};
  return std::nullopt;
}

std::optional<DepthScale> DepthScale::of_google(const XmpNode& xmp, const XmpSpace& space) {
  const std::string format = xmp.value({space, "Format"});
  if (format != "RangeLinear" && format != "RangeInverse")
    return std::nullopt;
  const std::string unit = lower_case(clean_text(xmp.value({space, "Units"})));
  return DepthScale{format == "RangeLinear" ? Kind::linear : Kind::inverse,
                    unit == "m" || unit == "meters" ? "metres"
                    : unit.empty()                  ? "none"
                                                    : unit,
                    parse_decimal(xmp.value({space, "Near"})), parse_decimal(xmp.value({space, "Far"}))};
}

std::optional<DepthScale> DepthScale::of(const Frame& frame) {
  for (const auto& [each, name] : depth_kinds)
    if (frame.property("DepthKind") == name)
      return DepthScale{each, std::string(frame.property("DepthUnit").value_or("none")),
                        parse_decimal(frame.property("DepthNear").value_or("")),
                        parse_decimal(frame.property("DepthFar").value_or(""))};
  return std::nullopt;
}

std::vector<Property> DepthScale::properties() const {
  std::vector<Property> all;
  for (const auto& [each, name] : depth_kinds)
    if (each == kind)
      all.push_back({Format::mpo, "DepthKind", std::string(name)});
  all.push_back({Format::mpo, "DepthUnit", unit});
  if (near && far)
    all.insert(all.end(), {{Format::mpo, "DepthNear", decimal(*near)}, {Format::mpo, "DepthFar", decimal(*far)}});
  return all;
}

void DepthScale::add_as_apple(XmpPackets& xmp) const {
  XmpPackets::Properties all{{"AuxiliaryImageType", kind == Kind::disparity ? "disparity" : "depth"}};
  const bool has_range = near && far && kind != Kind::inverse; // Apple has no such scale.
  if (has_range)
    all.insert(all.end(), {{"IntMinValue", "0"},
                           {"IntMaxValue", "255"},
                           {"FloatMinValue", decimal(kind == Kind::disparity ? *far : *near)},
                           {"FloatMaxValue", decimal(kind == Kind::disparity ? *near : *far)}});
  xmp.add({apple_pixels}, all);
  if (has_range)
    xmp.add({apple_depth}, {{"Accuracy", unit == "none" ? "relative" : "absolute"}});
}

XmpPackets::Properties DepthScale::google_properties() const {
  XmpPackets::Properties all{{"Format", kind == Kind::linear ? "RangeLinear" : "RangeInverse"}};
  if (near && far)
    all.insert(all.end(), {{"Near", decimal(*near)}, {"Far", decimal(*far)}});
  if (unit != "none")
    all.emplace_back("Units", unit == "metres" ? "Meters" : unit == "diopters" ? "Diopters" : unit);
  return all;
}

} // namespace polyframe::phone
