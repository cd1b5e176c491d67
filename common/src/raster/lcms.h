#pragma once

#include <memory>

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

namespace polyframe {

/// With sound arguments, Little CMS fails only for lack of memory.
template <class Object, class Free>
auto owned_by_lcms(Object* object, Free free) {
  if (object == nullptr)
    throw std::bad_alloc();
  return std::unique_ptr<Object, Free>(object, free);
}

} // namespace polyframe
