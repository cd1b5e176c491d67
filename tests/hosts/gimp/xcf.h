#pragma once

#include <map>
#include <string>
#include <vector>

#include "fixtures/picture.h"

namespace gimp {

using Parasites = std::map<std::string, std::string>;

struct Layer {
  std::string name;
  bool visible = true;
  int x = 0;
  int y = 0;
  Parasites parasites;
  fixtures::Picture picture;
  std::vector<float> floats; ///< The samples of a 32-bit layer, whose `picture` has only its size.
};

/// An image as GIMP saved it. One file shows all that a loader did, in the same form for every GIMP.
struct Xcf {
  int width = 0;
  int height = 0;
  bool linear = false;
  float x_resolution = 0;
  Parasites parasites;
  std::vector<Layer> layers; ///< From the top down.
};

/// For run-length coded files without groups.
[[nodiscard]] Xcf read_xcf(const std::string& path);

} // namespace gimp
