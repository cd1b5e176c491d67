#include <sstream>

#include <nlohmann/json.hpp>

#include "fixtures/mpo_builder.h"
#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(info, Shelf)

BOOST_AUTO_TEST_CASE(a_person_sees_format_camera_frames_and_parts) {
  write(stereo_mpo());
  const std::string shown = shell("polyframe info stereo.mpo");
  for (const char* part :
       {"stereo.mpo: MPO, 2 frames\n", "Polyframe Test Camera", "2011:02:03 04:05:06, 1/125 s, f/2.8",
        "Right (picture), 320x240", "BaselineLength=0.077", "metadata (Exif)"})
    BOOST_TEST(contains(shown, part), "no " << part << " in " << shown);
}

BOOST_AUTO_TEST_CASE(json_lists_each_samples_frames_and_all_its_bytes) {
  std::vector<Sample> samples = all_samples();
  samples.push_back(plain_jpeg());
  std::string names;
  for (std::size_t i = 0; i < samples.size(); ++i) { // Without extensions, as from a recovery.
    write("f" + std::to_string(i), samples[i].bytes);
    names += " f" + std::to_string(i);
  }
  std::istringstream lines(shell("polyframe info --json" + names));
  for (const Sample& sample : samples) {
    std::string line;
    std::getline(lines, line);
    const auto file = nlohmann::json::parse(line);
    BOOST_TEST(file["format"].get<std::string>() == (sample.format.empty() ? "MPO" : sample.format));
    BOOST_TEST(file["notices"].empty());
    BOOST_TEST_REQUIRE(file["frames"].size() == sample.frames.size());
    for (std::size_t i = 0; i < sample.frames.size(); ++i) {
      BOOST_TEST(file["frames"][i]["role"].get<std::string>() == sample.frames[i].role);
      BOOST_TEST(file["frames"][i]["width"].get<int>() == sample.frames[i].picture.width);
      BOOST_TEST(file["frames"][i]["height"].get<int>() == sample.frames[i].picture.height);
    }
    std::size_t end = 0;
    for (const auto& part : file["parts"]) {
      BOOST_TEST(part["offset"].get<std::size_t>() == end);
      end += part["size"].get<std::size_t>();
    }
    BOOST_TEST(end == sample.bytes.size());
  }
}

BOOST_AUTO_TEST_CASE(json_agrees_with_exiftool) {
  write("A.MPO;1", stereo_mpo().bytes);
  const auto file = nlohmann::json::parse(shell("polyframe info --json 'A.MPO;1'"));
  const auto judged = tags("A.MPO;1");
  const auto& right = file["frames"][1]["metadata"];
  BOOST_TEST(file["file"].get<std::string>() == "A.MPO;1");
  BOOST_TEST(right["mpo:IndividualImageSize"].get<std::string>() == judged.at("MPImage2:MPImageLength"));
  BOOST_TEST(right["exif:Model"].get<std::string>() == judged.at("IFD0:Model"));
  BOOST_TEST(right["exif:FNumber"].get<std::string>() == judged.at("ExifIFD:FNumber"));
  BOOST_TEST(std::ranges::any_of(file["parts"], [&](const nlohmann::json& part) {
    return part["frame"] == 1 && part["offset"] == std::stoul(judged.at("MPImage2:MPImageStart"));
  }));
}

BOOST_AUTO_TEST_CASE(damage_is_a_notice) {
  const Bytes whole = stereo_mpo().bytes;
  write("a.mpo", slice(whole, 0, whole.size() - 2000));
  const support::Outcome outcome = attempt("polyframe info --json a.mpo");
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(nlohmann::json::parse(outcome.out)["notices"].size() == 1U);
}

BOOST_AUTO_TEST_CASE(text_from_a_file_cannot_drive_the_terminal_or_leave_the_folder) {
  const std::string nasty = "../../\x1B]0;x\x07\"\\\n\xC2\x9B\xFF";
  const Bytes jpeg = encode_jpeg(scene(64, 48));
  write("a.jpg", join({with_segments(jpeg, {exif_segment(exif({.make = nasty}))}), samsung_trailer({{nasty, jpeg}})}));
  const std::string json = shell("polyframe info --json a.jpg"), shown = shell("polyframe info a.jpg");
  BOOST_TEST(nlohmann::json::parse(json)["frames"].size() == 2U);
  BOOST_TEST(std::ranges::count(json, '\n') == 1);
  BOOST_TEST((contains(shown, "]0;x") && (json + shown).find_first_of("\x1B\x07\x9B\xFF") == std::string::npos));
  shell("polyframe extract a.jpg -o in/out");
  BOOST_TEST(listing(".") == "a.jpg in/out/a-0-picture.jpg in/out/a-1-auxiliary.jpg ");
}

BOOST_AUTO_TEST_CASE(check_tells_damage_from_departures_and_counts) {
  const Bytes pair = stereo_mpo().bytes;
  put("shelf/good.jpg", plain_jpeg().bytes);
  Bytes departing = pair;
  overwrite(departing, mp_entry_at(pair, 1) + 7, {static_cast<std::uint8_t>(pair[mp_entry_at(pair, 1) + 7] ^ 2)});
  put("shelf/old/size.mpo", departing);
  put("shelf/notes.txt", text("holiday"));
  put("shelf/scan.tif", plain_tiff().bytes);
  const std::string fine = shell("polyframe check shelf");
  BOOST_TEST(contains(fine, "shelf/old/size.mpo: departure: DC-007 5.2.3.3.2"));
  BOOST_TEST(
      fine.ends_with("\n2 files: 1 intact, 1 intact with departures, 0 damaged; 2 of another kind passed over\n"));

  put("shelf/spoiled.mpo", spoiled(pair));
  put("shelf/empty.mpo", {});
  put("shelf/wiped.jpg", Bytes(5000));
  const support::Outcome outcome = attempt("polyframe check shelf missing.mpo");
  BOOST_TEST(outcome.status == 1);
  for (const char* part : {"spoiled.mpo: damaged: frame \"Right\"", "empty.mpo: damaged", "2 damaged, 2 not checked"})
    BOOST_TEST(contains(outcome.out, part), "no " << part << " in " << outcome.out);
  BOOST_TEST((contains(outcome.err, "missing.mpo: cannot open") && contains(outcome.err, "wiped.jpg")));
}

BOOST_AUTO_TEST_CASE(what_polyframe_cannot_read_is_not_called_damaged) {
  HeifBuilder file;
  const int picture = file.add_image(scene(64, 64));
  file.add("j2k1", Bytes(100), {box_of_numbers("ispe", {0, 64, 64})});
  write("a.heic", file.build(picture));
  const support::Outcome outcome = attempt("polyframe check a.heic");
  BOOST_TEST((outcome.status == 1 && outcome.out.ends_with("0 damaged, 1 not checked\n")), outcome.out);
  BOOST_TEST(contains(outcome.err, "j2k1"));
}

BOOST_AUTO_TEST_CASE(a_map_that_only_counts_the_images_of_its_file_is_sound_by_itself) {
  const Fields count{data_field(0xB000, text("0100")), {0xB001, long_type, {2}}};
  const Bytes marks = segment(0xE2, join({text({"MPF\0", 4}), tiff_header(Order::big), ifd(count, Order::big, 8)}));
  const Bytes jpeg = encode_jpeg(scene(64, 48));
  write("map.jpg", with_segments(jpeg, {marks}));
  write("lost.jpg", join({bytes("map.jpg"), jpeg}));
  BOOST_TEST(contains(shell("polyframe check map.jpg"), "0 damaged"));
  BOOST_TEST(contains(attempt("polyframe check lost.jpg").out, "no MPEntry"));
}

BOOST_AUTO_TEST_SUITE_END()
