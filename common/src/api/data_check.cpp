#include "api/data_check.h"

#include "io/text.h"

namespace polyframe {
namespace {

class Nowhere final : public Destination {
public:
  void put(const Band& /*band*/) override {}
};

} // namespace

std::vector<std::string> find_damage(const Document& document, const Reading& reading) {
  std::vector<std::string> damage = reading.warnings();
  Progress progress({}, 0);
  for (const Image& image : document.images) {
    Warning warning;
    const Job job{thread_count({reading.options().threads}), progress, warning};
    Nowhere nowhere;
    try {
      // Developing raw data can find nothing that unpacking has not.
      const RasterPtr raster = image.sensor ? image.sensor(job).values : image.raster;
      raster->decode(Rect::of(raster->size()), 1, nowhere, job);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged && error.kind() != ErrorKind::unsupported)
        throw;
      damage.push_back(concat("frame \"", image.frame.label, "\" cannot be decoded: ", error.cause()));
      continue;
    }
    if (const auto text = warning.get(); text && !image.cut_off)
      damage.push_back(concat("frame \"", image.frame.label, "\": ", *text));
  }
  return damage;
}

} // namespace polyframe
