#include <boost/test/unit_test.hpp>

#include "fixtures/scene.h"
#include "pairs.h"
#include "script.h"

using namespace fixtures;
using gimp::mp_pictures;
using support::contains;

BOOST_AUTO_TEST_SUITE(origins)

namespace {

const Picture& stored_map() {
  static const Picture map = decode_jpeg(encode_jpeg(texture(160, 120, 2).as_grey()));
  return map;
}

Bytes photo() {
  return gain_map_photo(texture(320, 240), texture(160, 120, 2).as_grey());
}

/// Of the same length, so that offsets hold.
Bytes with_text(Bytes bytes, const std::string& before, const std::string& after) {
  while (carries(bytes, text(before)))
    overwrite(bytes, find(bytes, text(before)), text(after));
  return bytes;
}

/// Saves XCF files, for the next day's runs.
const gimp::Script& first_day() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    script.folder.write("photo.jpg", photo());
    script.folder.write("pair.mpo", fujifilm_pair(gimp::wall(0), gimp::wall(1), 5));
    script.add("photo.xcf", R"((save-by-extension (open-as "mpo" "photo.jpg") this-step))");
    script.add("pair.xcf", R"((save-by-extension (open-with "view=side-by-side" "pair.mpo") this-step))");
    script.add("strict.mpo", R"((let ((image (open "pair.mpo")))
                                  (add-caption image) (export-with "mpo" "edits=strict" image this-step)))");
    script.run();
    return true;
  }();
  return script;
}

/// Each folder holds `photo.xcf` and one other file.
const gimp::Script& next_day() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    const Bytes xcf = first_day().written("photo.xcf");
    const auto add = [&](const std::string& folder, const Bytes& saved, const std::string& name, const Bytes& file) {
      std::filesystem::create_directory(script.folder.path(folder));
      script.folder.write(folder + "/photo.xcf", saved);
      script.folder.write(folder + "/" + name, file);
      const std::string opened = "(let ((image (open " + gimp::quote(folder + "/photo.xcf") + "))) ";
      script.add(folder + " whole.mpo", opened + "(save-by-extension image this-step))");
      script.add(folder + " cropped.mpo",
                 opened + "(gimp-image-crop image 200 140 40 30) (save-by-extension image this-step))");
    };
    add("renamed", xcf, "holiday.jpg", photo());
    add("retagged", xcf, "photo.mpo", with_text(photo(), "Test Camera", "Best Camera"));
    add("reused", xcf, "photo.mpo", gain_map_photo(texture(320, 240, 3), texture(160, 120, 4).as_grey()));
    add("older", with_text(xcf, "Provenance=", "Unknownkey="), "photo.mpo", photo());
    add("replaced", xcf, "holiday.mpo", photo());
    script.add("after replacing.mpo", R"((let ((image (open "replaced/photo.xcf")))
                                           (gimp-image-crop image 280 200 20 10)
                                           (save-by-extension image "replaced/holiday.mpo")
                                           (gimp-image-crop image 200 140 20 20) (save-by-extension image this-step)))");
    const std::filesystem::path released = support::source_dir() / "tests/unit/released/1.2";
    script.folder.write("1.2.xcf", read_file(released / "pair.xcf"));
    script.folder.write("original.mpo", read_file(released / "pair.mpo"));
    script.add("from 1.2.mpo", R"((save-by-extension (open "1.2.xcf") this-step))");
    script.folder.write("both.xcf", first_day().written("pair.xcf"));
    script.folder.write("camera.mpo", read_file(first_day().folder.path("pair.mpo")));
    script.add("split.mpo", R"((save-by-extension (open "both.xcf") this-step))");
    script.run();
    return true;
  }();
  return script;
}

} // namespace

BOOST_AUTO_TEST_CASE(an_xcf_names_no_file) {
  for (const std::string& name : {first_day().folder.path(), std::string("photo.jpg")})
    BOOST_TEST(!carries(first_day().written("photo.xcf"), text(name)), name);
}

BOOST_AUTO_TEST_CASE(a_source_in_the_folder_is_found_under_any_name) {
  for (const char* name : {"renamed cropped.mpo", "older cropped.mpo", "after replacing.mpo"}) {
    const std::vector<Picture> got = mp_pictures(next_day().written_quietly(name));
    BOOST_TEST(mean_difference(got.at(1), stored_map().cropped(20, 15, 100, 70)) < 2.5, name);
  }
}

BOOST_AUTO_TEST_CASE(untouched_layers_stay_lossless_wherever_their_pixels_are) {
  for (const char* name : {"renamed whole.mpo", "retagged whole.mpo", "older whole.mpo"})
    BOOST_TEST((mp_pictures(next_day().written_quietly(name)) == mp_pictures(photo())), name);
}

BOOST_AUTO_TEST_CASE(other_bytes_under_the_sources_name_give_no_maps) {
  for (const char* name : {"reused cropped.mpo", "retagged cropped.mpo"}) {
    BOOST_TEST(!carries(next_day().written(name), text("GainMap")), name);
    BOOST_TEST(contains(next_day().result(name).messages, "left out"), next_day().result(name).messages);
  }
}

BOOST_AUTO_TEST_CASE(the_eyes_of_a_view_get_their_own_tags_back) {
  // Only the right eye has Fujifilm's parallax, which the view has spent.
  BOOST_TEST(gimp::fujifilm_parallax(next_day().written_quietly("split.mpo")) == 0);
}

BOOST_AUTO_TEST_CASE(strict_refuses_what_the_plug_in_would_warn_of) {
  BOOST_TEST(contains(first_day().result("strict.mpo").error, "Caption"));
  BOOST_TEST(!std::filesystem::exists(first_day().folder.path("strict.mpo")));
}

BOOST_AUTO_TEST_CASE(an_xcf_file_of_release_1_2_finds_its_original_by_the_digest) {
  const Bytes written = next_day().written_quietly("from 1.2.mpo");
  BOOST_TEST((mp_pictures(written) == mp_pictures(read_file(next_day().folder.path("original.mpo")))));
  BOOST_TEST(support::exiftool(written).at("IFD0:Model") == "Test Camera");
}

BOOST_AUTO_TEST_SUITE_END()
