#include "geometry_text.h"

#include <cmath>
#include <regex>

#include <polyframe/error.h>

namespace polyframe::cli {
namespace {

int number_or_zero(const std::ssub_match& digits) {
  return digits.length() > 0 ? std::stoi(digits) : 0;
}

Size scaled(Size size, double factor) {
  const auto side = [&](int length) { return static_cast<int>(std::clamp(std::round(length * factor), 1.0, 1e8)); };
  return {side(size.width), side(size.height)};
}

} // namespace

Rect parse_area(const std::string& text) {
  std::smatch found;
  if (!std::regex_match(text, found, std::regex(R"(([1-9]\d{0,7})x([1-9]\d{0,7})(?:([-+]\d{1,8})([-+]\d{1,8}))?)")))
    throw Error(ErrorKind::option, "--crop cannot be '" + text + "': use an area such as 800x600+40+0");
  return {number_or_zero(found[3]), number_or_zero(found[4]), number_or_zero(found[1]), number_or_zero(found[2])};
}

std::function<Size(Size)> parse_resize(const std::string& text) {
  std::smatch found;
  if (std::regex_match(text, found, std::regex(R"((\d{1,5}(?:\.\d{1,9})?)%)")) && std::stod(found[1]) > 0)
    return [factor = std::stod(found[1]) / 100](Size size) { return scaled(size, factor); };

  std::regex_match(text, found, std::regex(R"(([1-9]\d{0,7})?(?:x([1-9]\d{0,7})?)?([>!]?))"));
  const Size box{number_or_zero(found[1]), number_or_zero(found[2])};
  if (box == Size{})
    throw Error(ErrorKind::option, "--resize cannot be '" + text + "': use a size such as 800x600, 800x, x600 or 50%");
  return [box, mode = found.str(3)](Size size) -> Size {
    if (mode == "!")
      return {box.width > 0 ? box.width : size.width, box.height > 0 ? box.height : size.height};
    const auto fit = [](int room, int length) { return room > 0 ? 1.0 * room / length : HUGE_VAL; };
    return scaled(size,
                  std::min({fit(box.width, size.width), fit(box.height, size.height), mode == ">" ? 1 : HUGE_VAL}));
  };
}

} // namespace polyframe::cli
