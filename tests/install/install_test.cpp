#include <boost/test/unit_test.hpp>

#include "support/paths.h"
#include "support/process.h"

using support::binary_dir;
using support::contains;
using support::output_of;
using support::source_dir;

namespace {

struct Machine {
  Machine() {
    std::filesystem::create_directories(folder.path("layers"));
    std::filesystem::create_directories(folder.path("home"));
    for (const fixtures::Sample& sample : {fixtures::stereo_mpo(), fixtures::raw_crw(), fixtures::plain_jpeg()})
      folder.write(sample);
  }

  [[nodiscard]] std::string run(const std::string& script, const support::Command& arguments = {}) const {
    const std::filesystem::path scripts = source_dir() / "tests/install";
    support::Command command{scripts / "sandbox", folder.path(), scripts / script};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return output_of(command);
  }

  support::TempDir folder;
};

void expect_parts(const std::string& output, const std::string& stage, const std::vector<std::string>& parts) {
  for (const std::string& part : parts)
    BOOST_TEST(contains(output, stage + part), "no \"" << stage << part << "\" in:\n" << output);
}

void expect_working(const std::string& output, const std::string& stage) {
  expect_parts(output, stage,
               {" gdal 2\n", " gdal formats 5\n", " magick MPO MPO CRW CRW CRW JPEG \n", " magick formats 5\n",
                " gimp 3\n", " command 1 file: 1 intact,"});
}

/// The first block of that language in the library's manual.
std::string block_of_manual(const std::string& language) {
  const fixtures::Bytes bytes = fixtures::read_file(source_dir() / "docs/library.md");
  const std::string page(bytes.begin(), bytes.end());
  const std::size_t start = page.find("```" + language + "\n") + language.size() + 4;
  return page.substr(start, page.find("```", start) - start);
}

} // namespace

BOOST_AUTO_TEST_SUITE(install)

BOOST_AUTO_TEST_CASE(setup_asks_for_the_encoder_where_apt_offers_it) {
  const auto packages = [](const std::string& answer) {
    return output_of({"bash", "-euo", "pipefail", "-c", "apt-cache() { " + answer + "; }; . \"$0\"; packages_for core",
                      source_dir() / "tools/packages.sh"});
  };
  // More than a pipe holds: a reader that stops at the first line would kill apt.
  BOOST_TEST(contains(packages("echo Package: $2; seq 100000"), "libheif-plugin-x265"));
  BOOST_TEST(!contains(packages("return 100"), "libheif-plugin-x265"));
}

BOOST_FIXTURE_TEST_CASE(packages_work_with_no_variable_set_and_leave_no_trace, Machine) {
  output_of({"cpack", "-G", "DEB", "--config", binary_dir() / "CPackConfig.cmake", "-B", folder.path("debs")});
  const std::string output = run("packages.sh");
  expect_working(output, "installed");
  expect_parts(output, "",
               {"image/x-ssi:*.ssi", "image/x-ssi=polyframe-gimp.desktop", "libgdal", "libmagickcore", "libraw",
                "man1/polyframe.1", "completions/polyframe", "libexpat1-dev", "libpng-dev", "liblcms2-dev",
                "gimp (>=", "host upgraded MPO MPO CRW CRW CRW JPEG", "package upgraded MPO MPO CRW CRW CRW JPEG",
                "restored exactly"});
}

BOOST_FIXTURE_TEST_CASE(a_clone_installs_and_works_once_it_is_deleted, Machine) {
  const std::string cache = output_of({"ccache", "-k", "cache_dir"});
  const std::string output = run("clone.sh", {binary_dir(), cache.substr(0, cache.find('\n'))});
  expect_working(output, "system");
  expect_working(output, "user");
  expect_parts(output, "", {"restored exactly", "system untouched", ". ~/.local/share/polyframe/env.sh", "left 0"});
}

BOOST_FIXTURE_TEST_CASE(the_manuals_example_builds_against_a_staged_installation, Machine) {
  output_of({"env", "DESTDIR=" + folder.path("stage"), "cmake", "--install", binary_dir(), "--prefix", "/opt/p"});
  folder.write("frames.cpp", fixtures::text(block_of_manual("cpp")));
  folder.write("CMakeLists.txt", fixtures::text(block_of_manual("cmake")));
  output_of({"cmake", "-GNinja", "-S", folder.path(), "-B", folder.path("out"),
             "-DCMAKE_PREFIX_PATH=" + folder.path("stage/opt/p")});
  output_of({"cmake", "--build", folder.path("out")});
  BOOST_TEST(output_of({folder.path("out/frames"), folder.path("stereo.mpo")}) == "Left: 320x240\nRight: 320x240\n");

  const std::string exported =
      output_of({"sh", "-c", R"(find "$0" -name '*.so' | xargs nm -DAj --defined-only)", folder.path("stage")});
  const std::string others =
      support::run(
          {"grep", "-vE", "GDALRegister_Polyframe$|egister[A-Z]+Image$|Polyframe((Read|Write)Image|GdalCodec)$"},
          fixtures::text(exported))
          .out;
  BOOST_TEST((contains(exported, "GDALRegister_Polyframe") && others.empty()), "also exported: " << others);
}

BOOST_FIXTURE_TEST_CASE(fetch_content_takes_the_core_alone, Machine) {
  std::string project = block_of_manual("cmake");
  const std::string find = "find_package(Polyframe REQUIRED)";
  project.replace(project.find(find), find.size(),
                  "include(FetchContent)\nFetchContent_Declare(Polyframe SOURCE_DIR \"" + source_dir().string() +
                      "\")\nFetchContent_MakeAvailable(Polyframe)");
  folder.write("frames.cpp", fixtures::text(block_of_manual("cpp")));
  folder.write("CMakeLists.txt", fixtures::text(project));
  output_of({"cmake", "-GNinja", "-S", folder.path(), "-B", folder.path("out"), "-DCMAKE_UNITY_BUILD=ON",
             "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"});
  BOOST_TEST(!contains(output_of({"cmake", "--build", folder.path("out")}), "gdal"));
  BOOST_TEST(contains(output_of({folder.path("out/frames"), folder.path("raw.crw")}), "Preview: 160x120"));
}

BOOST_AUTO_TEST_SUITE_END()
