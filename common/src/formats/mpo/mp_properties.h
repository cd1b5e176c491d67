#pragma once

#include "formats/mpo/mp_locate.h"

namespace polyframe::mp {

/// Shows an MP index and the attributes of its images as properties.
class PropertyMaker {
public:
  explicit PropertyMaker(const Extensions& index);
  void add_to(Image& image, const Located& located) const;

private:
  Image shared_; ///< What every frame shows.
  std::vector<std::string> unique_ids_;
};

} // namespace polyframe::mp
