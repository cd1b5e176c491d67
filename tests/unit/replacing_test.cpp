#include <array>

#ifdef __linux__
#include <fcntl.h>
#include <sys/inotify.h>
#include <unistd.h>
#endif

#include "helpers.h"
#include "support/paths.h"

using namespace unit;

BOOST_AUTO_TEST_SUITE(replacing)

#ifdef __linux__ // Other systems have no unnamed files.
// So a process that is killed while it writes leaves nothing behind.
BOOST_AUTO_TEST_CASE(a_draft_gets_its_name_only_when_it_is_whole) {
  const support::TempDir folder;
  const std::string path = folder.write("a.mpo", text("old"));
  if (close(::open(folder.path().c_str(), O_TMPFILE | O_WRONLY, 0600)) != 0) {
    BOOST_TEST_MESSAGE("This file system has no unnamed files.");
    return;
  }
  const int watch = inotify_init1(IN_NONBLOCK);
  BOOST_REQUIRE(inotify_add_watch(watch, folder.path().c_str(), IN_MODIFY | IN_CREATE) >= 0);
  polyframe::replace_file(path, text("new"));

  std::uint32_t last = 0;
  alignas(inotify_event) std::array<char, 4096> events{};
  const ssize_t size = read(watch, events.data(), events.size());
  for (ssize_t at = 0; at < size;) {
    const auto* event = reinterpret_cast<const inotify_event*>(&events.at(at));
    last = event->mask;
    at += sizeof(inotify_event) + event->len;
  }
  close(watch);
  BOOST_TEST(last == std::uint32_t{IN_CREATE});
  BOOST_TEST(
      (read_file(path) == text("new") && std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1));
}
#endif

BOOST_AUTO_TEST_CASE(creating_takes_only_a_free_name) {
  const support::TempDir folder;
  polyframe::create_file(folder.path("a.mpo"), text("first"));
  BOOST_CHECK_THROW(polyframe::create_file(folder.path("a.mpo"), text("second")), polyframe::Error);
  BOOST_TEST((read_file(folder.path("a.mpo")) == text("first")));
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

BOOST_AUTO_TEST_SUITE_END()
