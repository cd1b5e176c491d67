#pragma once

#include "polyframe/frame.h"

namespace polyframe {

/// What Exif says of how a picture was taken. Texts are clean, and empty where it says nothing.
struct Shot {
  std::string make;
  std::string model;
  std::string time;               ///< By the camera's clock, as "2010:07:15 14:03:59".
  std::optional<double> exposure; ///< In seconds.
  std::optional<double> f_number;
  std::optional<double> iso;
  std::optional<double> focal_length; ///< In millimetres.
};

[[nodiscard]] Shot shot_of(const Metadata& metadata);

} // namespace polyframe
