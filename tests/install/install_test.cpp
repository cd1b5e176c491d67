#include <boost/test/unit_test.hpp>

#include "support/paths.h"
#include "support/process.h"

using support::binary_dir;
using support::contains;
using support::output_of;
using support::source_dir;

namespace {

std::string quoted_path(const std::filesystem::path& path) {
  return "'" + path.string() + "'";
}

const std::string gimp_command = GIMP_MAJOR == 2 ? R"(gimp -i -d -f -b "(gimp-message (number->string (car (gimp-image-get-layers
                         (car (gimp-file-load RUN-NONINTERACTIVE \"raw.crw\" \"\"))))))" -b '(gimp-quit 0)')"
                   : R"(gimp-console -i -d -f --batch-interpreter=plug-in-script-fu-eval --quit -b "(gimp-message (number->string
                         (vector-length (car (gimp-image-get-layers (car (gimp-file-load RUN-NONINTERACTIVE \"raw.crw\")))))))")";

/// Shell functions: `use` prints what each host makes of the samples, and `hosts` fingerprints the hosts' files.
const std::string functions = R"sh(
use() {
  echo "$1 gdal $(gdalinfo stereo.mpo | grep -c 'SUBDATASET.*NAME') $(gdalinfo --formats | grep -cE '^ +(MPO|SSI|CIFF|TIFFEP) ')"
  echo "$1 magick $(identify -format '%m ' stereo.mpo raw.crw plain.jpg 2>/dev/null)"
  echo "$1 listed $(identify -list format | grep -cE '^ +(SSI|CIFF|TIFFEP)\b')"
  echo "$1 gimp $()sh" + gimp_command + R"sh( 2>&1 | sed -n 's/.*Warning: \([0-9]\)$/\1/p')"
}
hosts() {
  find /usr/lib/*/{ImageMagick*,gdalplugins} /usr/lib/{.,*}/gimp -type f -print0 2>/dev/null | sort -z | xargs -0 cksum | cksum || true
  dpkg-divert --list | cksum
}
)sh";

struct Machine {
  Machine() {
    std::filesystem::create_directories(folder.path("layers"));
    std::filesystem::create_directories(folder.path("home"));
    for (const fixtures::Sample& sample : {fixtures::stereo_mpo(), fixtures::raw_crw(), fixtures::plain_jpeg()})
      folder.write(sample);
  }

  [[nodiscard]] std::string run(const std::string& script) const {
    return output_of({source_dir() / "tests/install/sandbox", folder.path(), functions + script});
  }

  support::TempDir folder;
};

void expect_working(const std::string& output, const std::string& stage) {
  for (const char* line : {" gdal 2 4\n", " magick MPO MPO CRW CRW CRW JPEG \n", " listed 3\n", " gimp 3\n"})
    BOOST_TEST(contains(output, stage + line), "no \"" << stage << line << "\" in:\n" << output);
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

BOOST_FIXTURE_TEST_CASE(packages_work_with_no_variable_set_and_leave_no_trace, Machine) {
  output_of({"cpack", "-G", "DEB", "--config", binary_dir() / "CPackConfig.cmake", "-B", folder.path("debs")});
  const std::string output = run(R"sh(
    before=$(hosts)
    dpkg -i debs/*.deb
    use installed
    gio info -a standard::content-type stereo.mpo 2>/dev/null || grep ':\*\.mpo' /usr/share/mime/globs2
    grep image/x-mpo /usr/share/applications/mimeinfo.cache
    dpkg-query -W -f '${Depends}\n' 'polyframe-*'

    # An upgrade of ImageMagick: its package, made again from the files as they were, is unpacked over itself.
    dng=$(dpkg-divert --list polyframe-magick | sed -n 's/^diversion of \(.*dng.la\) to .*/\1/p')
    package=$(dpkg -S "$(dirname "$dng")/jpeg.so" | cut -d: -f1)
    mkdir -p again/DEBIAN
    dpkg -s "$package" | grep -v '^Status' >again/DEBIAN/control
    dpkg -L "$package" | grep ^/ | while read -r file; do
      [ -d "$file" ] || [ ! -e "$file" ] || cp -a --parents "$file" again
      [ ! -e "$file.stock" ] || cp "$file.stock" "again$file"
    done
    dpkg-deb -Znone -b again again.deb
    dpkg -i again.deb debs/*magick*.deb
    echo "upgraded $(identify -format '%m ' stereo.mpo raw.crw)"

    dpkg -r polyframe-{gdal,magick,gimp,dev}
    [ "$(hosts)" != "$before" ] || echo "restored exactly")sh");
  expect_working(output, "installed");
  for (const char* part : {"image/x-mpo=polyframe-gimp.desktop", "libgdal", "libmagickcore", "libraw",
                           "gimp (>=", "upgraded MPO MPO CRW CRW CRW", "restored exactly"})
    BOOST_TEST(contains(output, part), "no \"" << part << "\" in:\n" << output);
}

BOOST_FIXTURE_TEST_CASE(a_clone_installs_and_works_once_it_is_deleted, Machine) {
  // With the compiler's cache and this build's flags, the clone compiles in seconds.
  const std::string cache = output_of({"ccache", "-k", "cache_dir"});
  const std::string output =
      run("export CCACHE_READONLY=1 CCACHE_NOSTATS=1 CCACHE_TEMPDIR=$PWD/ccache CCACHE_DIR=" +
          quoted_path(cache.substr(0, cache.size() - 1)) + " source=" + quoted_path(source_dir()) + R"sh(
    export POLYFRAME_CMAKE_ARGS=-DPOLYFRAME_WERROR=ON POLYFRAME_BUILD=$(realpath --relative-to="$source" )sh" +
          quoted_path(binary_dir()) + R"sh()
    [[ $POLYFRAME_BUILD != ..* ]] || POLYFRAME_BUILD=build
    git init -q origin
    tar -C "$source" --exclude=./.git --exclude='./build*' -c . | tar -C origin --no-same-owner -x
    git -C origin add .
    git -C origin -c user.name=test -c user.email= commit -qm Snapshot
    before=$(hosts)

    git clone -q "file://$PWD/origin" clone
    clone/setup install
    mv clone elsewhere
    use system
    mv elsewhere clone
    clone/setup uninstall
    [ "$(hosts)" != "$before" ] || echo "restored exactly"

    rm -rf home/.config
    clone/setup install --user
    rm -rf clone
    [ "$(hosts)" != "$before" ] || echo "system untouched"
    (. ~/.local/share/polyframe/env.sh && use user)
    origin/setup uninstall --user
    echo "left $(find home -ipath '*polyframe*' -type f | wc -l)")sh");
  expect_working(output, "system");
  expect_working(output, "user");
  for (const char* part : {"restored exactly", "system untouched", ". ~/.local/share/polyframe/env.sh", "left 0"})
    BOOST_TEST(contains(output, part), "no \"" << part << "\" in:\n" << output);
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
      support::run({"grep", "-vE", "GDALRegister_Polyframe$|egister[A-Z]+Image$|Polyframe(Read|Write)Image$"},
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
