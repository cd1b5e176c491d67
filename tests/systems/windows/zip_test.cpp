#include <boost/test/unit_test.hpp>

#include <sstream>

#include "fixtures/heif_builder.h"
#include "fixtures/scene.h"
#include "polyframe/polyframe.h"
#include "support/paths.h"
#include "support/process.h"

using namespace fixtures;

namespace {

/// The zip in an empty folder, and another folder to work in.
class Unpacked {
public:
  Unpacked() { support::output_of({"unzip", "-q", ZIP_FOLDER "/" ZIP_NAME ".zip", "-d", folder_.path()}); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_.path(ZIP_NAME "/" + name); }

  /// No shell comes between, so the program sees the wildcards.
  [[nodiscard]] support::Outcome run(const support::Command& arguments, const Bytes& input = {}) const {
    support::Command command{"env", "-C", work.path(), "wine", path("polyframe.exe")};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return support::run(command, input);
  }

  /// The files that `info` reports on, as JSON spells them.
  [[nodiscard]] std::string files_for(const std::string& word) const {
    std::istringstream lines(run({"info", "--json", word}).out);
    std::string files;
    for (std::string line; std::getline(lines, line);) {
      const std::size_t start = line.find(R"("file":")") + 8;
      files += line.substr(start, line.find('"', start) - start) + " ";
    }
    return files;
  }

  support::TempDir work;

private:
  support::TempDir folder_;
};

Picture picture_in_tiff(const std::string& path) {
  const polyframe::File file = polyframe::File::open(polyframe::file_source(path), polyframe::Format::tiffep);
  const polyframe::Frame& frame = file.frames()[0];
  Bytes pixels(frame.size.area() * frame.pixels.pixel_bytes());
  polyframe::CanvasDestination canvas(polyframe::Canvas::packed(pixels.data(), frame.size.width, frame.pixels));
  std::ignore = file.decode(0, {}, 1, canvas);
  return Picture::unpack(pixels, frame.size.width, frame.size.height, frame.pixels.channels, frame.pixels.bits);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(zip, Unpacked)

BOOST_AUTO_TEST_CASE(it_converts_an_mpo_with_a_unicode_name_and_replaces_the_result) {
  const Sample sample = stereo_mpo();
  work.write("Ünï 写真 📷.mpo", sample.bytes);
  const std::string result = work.write("結果 é.tif", text("old"));
  support::Command convert{"convert", "Ünï 写真 📷.mpo", "--view", "side-by-side", "-o", "結果 é.tif"};
  BOOST_TEST(support::contains(run(convert).err, "結果 é.tif exists"));
  BOOST_TEST((read_file(result) == text("old")));

  convert.emplace_back("--force");
  const support::Outcome outcome = run(convert);
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(picture_in_tiff(result) == beside(sample.frames[0].picture, sample.frames[1].picture));
  BOOST_TEST(support::output_of({"ls", "-A", work.path()}) == "Ünï 写真 📷.mpo\n結果 é.tif\n");
}

BOOST_AUTO_TEST_CASE(wildcards_match_as_in_a_shell_but_in_either_case) {
  for (const char* folder : {"one", "two", "void"})
    std::filesystem::create_directory(work.path(folder));
  for (const char* name : {"b.mpo", "A.MPO", "É📷.mpo", "c.mpox", "._b.mpo", "one/d.mpo", "two/d.mpo", "two/e.mpo"})
    work.write(name, stereo_mpo(32, 24).bytes);
  BOOST_TEST(files_for("*.mpo") == R"(A.MPO b.mpo \u00c9\ud83d\udcf7.mpo )");
  BOOST_TEST(files_for("é?.m*o") == R"(\u00c9\ud83d\udcf7.mpo )");
  BOOST_TEST(files_for("*/d.mpo") == "one/d.mpo two/d.mpo ");
  BOOST_TEST(files_for("two\\?.mpo") == R"(two\\d.mpo two\\e.mpo )");
  const support::Outcome none = run({"info", "*.ssi"});
  BOOST_TEST((none.status == 1 && support::contains(none.err, "*.ssi")), none.err);
}

BOOST_AUTO_TEST_CASE(heic_and_avif_need_the_dlls_beside_the_program) {
  HeifBuilder avif;
  work.write("a.avif", avif.build(avif.add_image(scene(64, 64), {.av1 = true})));
  work.write("a.heic", spatial_heic(scene(64, 64, -0.1), scene(64, 64, 0.1)));
  const support::Outcome whole = run({"check", "a.heic", "a.avif"});
  BOOST_TEST(whole.status == 0, whole.out << whole.err);

  std::filesystem::rename(path("libde265-0.dll"), work.path("libde265-0.dll")); // The current folder does not count.
  const support::Outcome without = run({"convert", "a.heic", "-o", "a.mpo"});
  BOOST_TEST((without.status == 1 && support::contains(without.err, "libde265-0.dll")), without.err);
}

// Wine has DLLs of its own, which might hide one that Windows lacks.
BOOST_AUTO_TEST_CASE(it_needs_only_dlls_of_windows) {
  const std::string list =
      R"(x86_64-w64-mingw32-objdump -p "$0"*.exe "$0"*.dll | sed -n 's/.*DLL Name: //p' | LC_ALL=C sort -uf)";
  BOOST_TEST(support::output_of({"sh", "-c", list, path("")}) == "KERNEL32.dll\nmsvcrt.dll\nSHELL32.dll\nWS2_32.dll\n");
}

BOOST_AUTO_TEST_CASE(it_has_the_licences_and_the_sources_that_they_demand) {
  for (const std::string library :
       {"zlib", "libjpeg-turbo", "libpng1.6", "tiff", "expat", "lcms2", "libraw", "libde265", "dav1d", "mingw-w64"}) {
    BOOST_TEST(carries(read_file(path("licenses/" + library + ".txt")), text("Copyright")), library);
    BOOST_TEST(carries(read_file(path("README.txt")), text("\n  " + library + " ")), library);
  }
  for (const std::string library : {"libde265", "libraw"}) {
    support::output_of(
        {"sh", "-c", R"(dpkg-source -x "$0"_*.dsc "$1")", path("sources/" + library), work.path(library)});
    BOOST_TEST(std::filesystem::exists(work.path(library + "/" + library)), library);
  }
}

BOOST_AUTO_TEST_SUITE_END()
