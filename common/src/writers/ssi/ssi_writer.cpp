#include "writers/jpeg_parts.h"
#include "writers/phone/phone_marks.h"
#include "writers/writers.h"

namespace polyframe {

Bytes write_file(const SsiPlan& plan, const Writing& writing) {
  const Part& left = plan.views[0].picture;
  Writing::LazyPixels pixels([&] { return Bands(plan.pixels(writing.planning())); });
  JpegParts jpeg(writing, left, plan.size(), pixels, writing.code(left, plan.coded, pixels, !writing.options().jps),
                 JpegParts::Exif::if_needed);
  describe_contents(jpeg.metadata(), left, {.trailer = plan.trailer}, writing.planning());
  Bytes file = jpeg.assemble(plan.marks).bytes;
  append(file, plan.trailer.bytes);
  return file;
}

} // namespace polyframe
