#pragma once

namespace polyframe {

#if defined(__x86_64__)
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Work& work) {
  work();
}
#endif

/// Runs `work`, and all that can be inlined into it, with the widest vectors that this processor has.
/// None fuses a product with a sum, so the results are the same either way.
template <class Work>
void with_wide_vectors(const Work& work) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2"))
    return run_with_avx2(work);
#endif
  work();
}

} // namespace polyframe
