#include "platform/openmp.h"

#ifdef __APPLE__
#include <dlfcn.h>
#else
extern "C" {
__attribute__((weak)) int omp_get_max_threads();
__attribute__((weak)) void omp_set_num_threads(int count);
}
#endif

namespace polyframe {

int exchange_openmp_threads(int count) {
#ifdef __APPLE__ // Its linker wants a definition even for a weak symbol.
  static const auto omp_get_max_threads = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "omp_get_max_threads"));
  static const auto omp_set_num_threads = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "omp_set_num_threads"));
#endif
  if (omp_get_max_threads == nullptr || omp_set_num_threads == nullptr)
    return 0;
  const int before = omp_get_max_threads();
  omp_set_num_threads(count);
  return before;
}

} // namespace polyframe
