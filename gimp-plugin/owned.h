#pragma once

#include <glib-object.h>

#include <memory>
#include <string>
#include <vector>

namespace polyframe::gimp {

template <auto release>
struct Releaser {
  template <typename T>
  void operator()(T* pointer) const {
    release(pointer);
  }
};

/// Owns what a C function returned; by default, a reference to a GObject.
template <typename T, auto release = g_object_unref>
using Owned = std::unique_ptr<T, Releaser<release>>;

/// Copies and frees a string from GLib. Null is empty.
[[nodiscard]] inline std::string take_string(gchar* text) {
  const Owned<gchar, g_free> owner(text);
  return text != nullptr ? text : "";
}

[[nodiscard]] inline std::vector<std::string> take_strings(gchar** list) {
  const Owned<gchar*, g_strfreev> owner(list);
  return {list, list != nullptr ? list + g_strv_length(list) : list};
}

} // namespace polyframe::gimp
