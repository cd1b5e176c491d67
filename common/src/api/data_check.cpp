#include "api/data_check.h"

#include "io/text.h"

namespace polyframe {
namespace {

class Nowhere final : public Destination {
public:
  void put(const Band& /*band*/) override {}
};

} // namespace

DataCheck check_data(const Document& document, const Reading& reading) {
  DataCheck found{reading.warnings_of(Reading::Cause::damage), reading.warnings_of(Reading::Cause::unsupported)};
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
      (error.kind() == ErrorKind::damaged ? found.damage : found.omissions)
          .push_back(concat("frame \"", image.frame.label, "\" cannot be decoded: ", error.cause()));
      continue;
    }
    if (const auto text = warning.get(); text && !image.cut_off)
      found.damage.push_back(concat("frame \"", image.frame.label, "\": ", *text));
  }
  return found;
}

} // namespace polyframe
