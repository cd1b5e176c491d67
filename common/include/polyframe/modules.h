#pragma once

#include <string>

// For a plug-in that keeps its heavy part in a second module, so that other files do not pay for loading it.
namespace polyframe {

/// `relative` from the folder of the module that has `address`. Ask early: the module's path may be relative to the
/// current folder.
[[nodiscard]] std::string path_beside_module(const void* address, const std::string& relative);

/// A C function of the module at `path`, which stays loaded. Throws `ErrorKind::io`.
[[nodiscard]] void* module_function(const std::string& path, const char* name);

} // namespace polyframe
