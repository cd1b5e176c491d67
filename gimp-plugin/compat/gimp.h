#pragma once

// GIMP's API, and under one set of names whatever differs between its generations.

#include <gexiv2/gexiv2.h>
#include <libgimp/gimp.h>

#include <utility>

#if POLYFRAME_GIMP_MAJOR == 2
#include "compat/gimp2.h"
#else
#include "compat/gimp3.h"
#endif

namespace polyframe::gimp {

/// Deletes an image unless it is released to GIMP.
class OwnedImage {
public:
  explicit OwnedImage(Image image = no_image) : image_(image) {}
  OwnedImage(const OwnedImage&) = delete;
  OwnedImage& operator=(const OwnedImage&) = delete;
  ~OwnedImage() {
    if (image_ != no_image)
      gimp_image_delete(image_);
  }

  [[nodiscard]] Image get() const { return image_; }
  [[nodiscard]] Image release() { return std::exchange(image_, no_image); }

private:
  Image image_;
};

} // namespace polyframe::gimp
