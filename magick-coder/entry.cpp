#include "entry.h"

#include "read/reader.h"
#include "write/mogrify.h"
#include "write/writer.h"

namespace polyframe::magick {
namespace {

/// No C++ exception gets past this and into the host.
template <typename Work>
bool guarded(const Job& job, Work work) noexcept {
  try {
    work();
    return true;
  } catch (const Reported&) {
    if (job.exception->severity < ErrorException)
      job.report(CoderError, "ImageMagick refused an operation without giving a reason");
  } catch (const Error& error) {
    job.report(severity_of(error.kind()), error.cause());
  } catch (const std::bad_alloc&) {
    job.report(ResourceLimitError, "MemoryAllocationFailed");
  } catch (const std::exception& error) {
    job.report(CoderError, error.what());
  }
  return false;
}

} // namespace
} // namespace polyframe::magick

using namespace polyframe::magick;

Image* PolyframeReadImage(const char* format, const ImageInfo* info, ExceptionInfo* exception) noexcept {
  const Job job{"PolyframeRead", *find_format(format), info, exception, info->filename};
  ImageListPtr images;
  guarded(job, [&] { images = read_images(job); });
  return images.release();
}

MagickBooleanType PolyframeWriteImage(const char* format, const ImageInfo* info, Image* images,
                                      ExceptionInfo* exception) noexcept {
  const Job job{"PolyframeWrite", *find_format(format), info, exception, images->filename};
  if (guarded(job, [&] { write_images(job, images); }))
    return MagickTrue;
  guarded(job, [&] { restore_moved_source(images); });
  return MagickFalse;
}
