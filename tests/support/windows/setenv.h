#pragma once

#include <cstdlib>

// Every test gets these two of POSIX's functions.
inline int setenv(const char* name, const char* value, int /*overwrite*/) {
  return _putenv_s(name, value);
}

inline int unsetenv(const char* name) {
  return _putenv_s(name, "");
}
