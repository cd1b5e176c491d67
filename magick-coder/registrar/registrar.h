#pragma once

// The registrar is all that ImageMagick loads until one of our formats is read or written. It stands in front of
// the JPEG module on version 7, so it links to nothing but MagickCore. The generated modules.cpp calls it.

#include <span>

#include "compat/magick.h"

namespace polyframe::magick {

/// A name in ImageMagick's list of formats.
struct Entry {
  const char* name;
  const char* format; ///< The core's name for it.
  const char* description;
  const char* mime_type;
  const char* stock_module; ///< The module of ImageMagick's own that this name leads to, or null.
  DecodeImageHandler* decoder;
  EncodeImageHandler* encoder;
  const struct Module* registered_by = nullptr;
};

/// What ImageMagick loads by name.
struct Module {
  const char* name;
  const char* stock_library; ///< The file of the module that this one stands in front of, or null.
  void* stock_handle = nullptr;
};

std::size_t register_module(Module& module, std::span<Entry> entries);
void unregister_module(Module& module, std::span<Entry> entries);

Image* read_as(const char* format, const ImageInfo* info, ExceptionInfo* exception);
MagickBooleanType write_as(const char* format, const ImageInfo* info, Image* images, ExceptionInfo* exception);

} // namespace polyframe::magick
