#pragma once

#include "compat/magick.h"

// What codec.so exports to the registrar. `format` is the name of a format of the core, such as "CIFF" for CRW.
extern "C" {
[[gnu::visibility("default")]] Image* PolyframeReadImage(const char* format, const ImageInfo* info,
                                                         ExceptionInfo* exception) noexcept;
[[gnu::visibility("default")]] MagickBooleanType PolyframeWriteImage(const char* format, const ImageInfo* info,
                                                                     Image* images, ExceptionInfo* exception) noexcept;
}
