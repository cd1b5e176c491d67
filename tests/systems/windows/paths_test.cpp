#include <windows.h> // First: the API must compile after its macros.

#include "polyframe/console.h"
#include "polyframe/modules.h"
#include "polyframe/polyframe.h"

#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "support/paths.h"
#include "support/process.h"

using namespace fixtures;

namespace {

Bytes content_of(const polyframe::Source& source) {
  Bytes bytes(source.size());
  bytes.resize(source.read(0, bytes));
  return bytes;
}

std::string with_drive_and_backslashes(std::string path) {
  std::ranges::replace(path, '/', '\\');
  return "Z:" + path;
}

template <class Work>
std::string message_of(const Work& work) {
  try {
    work();
  } catch (const polyframe::Error& error) {
    return error.what();
  }
  return "no error";
}

} // namespace

BOOST_AUTO_TEST_SUITE(paths)

BOOST_AUTO_TEST_CASE(a_name_outside_the_code_page_arrives_whole) {
  const support::TempDir folder;
  const std::string path = with_drive_and_backslashes(folder.path("Ünï 写真 📷.mpo"));
  polyframe::create_file(path, text("old"));
  polyframe::replace_file(path, text("new"));
  BOOST_TEST(support::output_of({"ls", "-A", folder.path()}) == "Ünï 写真 📷.mpo\n");
  BOOST_TEST((content_of(*polyframe::file_source(path)) == text("new")));
}

BOOST_AUTO_TEST_CASE(a_path_may_be_longer_than_260_characters) {
  const support::TempDir folder;
  const std::string deep = folder.path(std::string(200, 'a') + "/" + std::string(200, 'b'));
  support::output_of({"mkdir", "-p", deep});
  polyframe::replace_file(deep + "/a.mpo", text("old"));
  polyframe::replace_file(deep + "/a.mpo", text("new"));
  BOOST_TEST((content_of(*polyframe::file_source(deep + "/a.mpo")) == text("new")));
  support::output_of({"rm", "-r", folder.path(std::string(200, 'a'))});
}

BOOST_AUTO_TEST_CASE(a_file_is_replaced_while_a_source_reads_it) {
  const support::TempDir folder;
  const std::string path = folder.write("a.mpo", text("old"));
  auto source = polyframe::file_source(path);
  polyframe::replace_file(path, text("newer"));
  BOOST_TEST((content_of(*source) == text("old") && read_file(path) == text("newer")));
  source.reset();
  BOOST_TEST(support::output_of({"ls", "-A", folder.path()}) == "a.mpo\n");
}

BOOST_AUTO_TEST_CASE(a_file_that_another_program_holds_stays_as_it_was) {
  const support::TempDir folder;
  const std::string path = folder.write("a.mpo", text("old"));
  for (const DWORD sharing : {FILE_SHARE_READ, FILE_SHARE_READ | FILE_SHARE_WRITE}) {
    const HANDLE held = CreateFileA(path.c_str(), GENERIC_READ, sharing, nullptr, OPEN_EXISTING, 0, nullptr);
    BOOST_TEST(support::contains(message_of([&] { polyframe::replace_file(path, text("new")); }), "cannot write"));
    CloseHandle(held);
    BOOST_TEST((read_file(path) == text("old")));
    BOOST_TEST(support::output_of({"ls", "-A", folder.path()}) == "a.mpo\n");
  }
}

BOOST_AUTO_TEST_CASE(failures_have_the_words_of_other_systems) {
  const support::TempDir folder;
  const auto failure = [](const std::string& path) { return message_of([&] { polyframe::replace_file(path, {}); }); };
  BOOST_TEST(support::contains(failure(folder.path("none/a.mpo")), "No such file"));
  BOOST_TEST(support::contains(failure(folder.path()), "Is a directory"));
  BOOST_TEST(support::contains(failure(folder.path("\xFF.mpo")), "not UTF-8"));
  BOOST_TEST(failure("NUL") == "no error");
}

BOOST_AUTO_TEST_CASE(a_thm_file_is_found_behind_backslashes) {
  const support::TempDir folder;
  const std::string path = with_drive_and_backslashes(folder.write("CRW_0001.CRW", raw_crw(192, 128).bytes));
  const auto frames = [&] {
    return polyframe::File::open(polyframe::file_source(path), {.companions = true}).frames().size();
  };
  const std::size_t alone = frames();
  folder.write("THM_0001.JPG", encode_jpeg(Picture(80, 64)));
  BOOST_TEST(frames() == alone + 1);
}

BOOST_AUTO_TEST_CASE(a_module_is_found_beside_another) {
  static const int in_this_program = 0;
  const std::string path = polyframe::path_beside_module(&in_this_program, "libde265-0.dll");
  BOOST_TEST(polyframe::module_function(path, "de265_init") != nullptr);
  BOOST_TEST(support::contains(message_of([&] { std::ignore = polyframe::module_function(path + "x", "de265_init"); }),
                               "not installed whole"));
}

BOOST_AUTO_TEST_SUITE_END()
