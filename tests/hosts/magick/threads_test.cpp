#include <atomic>
#include <dlfcn.h>
#include <pthread.h>
#include <thread>

#include "fixtures/editing.h"
#include "fixtures/phone_builder.h"
#include "library.h"

using namespace magick_api;

namespace {

std::atomic<int> threads_started = 0;

} // namespace

/// Stands in front of the system's, since a thread may end before anyone could see it.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" [[gnu::visibility("default")]] int pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                                                             void* (*work)(void*), void* argument) noexcept {
  ++threads_started;
  return reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, work,
                                                                                         argument);
}

BOOST_FIXTURE_TEST_SUITE(threads, Library)

BOOST_AUTO_TEST_CASE(the_limit_holds_for_measuring_decoding_and_writing) {
  const auto [left, right] = wall_pair(800, 600, 30);
  write("pair.mpo", fujifilm_pair(left, right, 4.5));
  const MagickCore::MagickSizeType before = Magick::ResourceLimits::thread();
  for (const MagickCore::MagickSizeType limit : {before, MagickCore::MagickSizeType{1}}) {
    Magick::ResourceLimits::thread(limit);
    threads_started = 0;
    Magick::Image eye;
    eye.defineValue("mpo", "view", "eyes");
    eye.defineValue("mpo", "align", "yes");
    eye.defineValue("mpo", "match-colors", "yes");
    eye.defineValue("mpo", "parallax", "auto");
    eye.read(path("pair.mpo"));
    Images pair{eye, eye};
    pair[0].quiet(true);
    write_blob("MPO", pair);
    BOOST_TEST((threads_started > 0) == (limit > 1 && std::thread::hardware_concurrency() > 1), "limit " << limit);
  }
  Magick::ResourceLimits::thread(before);
}

BOOST_AUTO_TEST_SUITE_END()
