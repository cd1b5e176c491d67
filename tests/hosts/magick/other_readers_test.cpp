#include "support/other_readers.h"

#include "fixtures/editing.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

using support::objections_of_other_readers;

namespace {

/// The folder also checks every file that is written in it against the rules of other readers.
struct ReadersWorkspace : Workspace {
  ReadersWorkspace() {
    write("ultra.jpg", gain_map_photo(picture, map));
    write("iso.jpg", gain_map_photo(picture, map, Hdr::iso));
    write("apple.jpg", gain_map_photo(picture, map, Hdr::apple));
  }

  [[nodiscard]] std::string roles(const std::string& name) const {
    return shell("identify -format '%[frame:role] ' mpo:" + name);
  }

  Picture picture = texture(320, 240);
  Picture map = ruler_map(80, 60);
};

std::string container_xmp(const std::string& attributes, const std::vector<std::string>& items) {
  std::string packet =
      R"(<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)"
      R"(<rdf:Description xmlns:Container="http://ns.google.com/photos/1.0/container/" )"
      R"(xmlns:Item="http://ns.google.com/photos/1.0/container/item/" )"
      R"(xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" )" +
      attributes + "><Container:Directory><rdf:Seq>";
  for (const std::string& item : items)
    packet += R"(<rdf:li rdf:parseType="Resource"><Container:Item )" + item + "/></rdf:li>";
  return packet + "</rdf:Seq></Container:Directory></rdf:Description></rdf:RDF></x:xmpmeta>";
}

Bytes with_colour_map(const Picture& picture, const std::vector<Bytes>& segments = {}) {
  MpImage gain{encode_jpeg(scene(80, 60)), mp::gain_map, {}, segments};
  gain.segments.push_back(iso_segment(iso_parameters()));
  return build_mpo({{encode_jpeg(picture), mp::baseline, {}, {exif_segment(exif()), iso_segment()}}, gain});
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(other_readers, ReadersWorkspace)

BOOST_AUTO_TEST_CASE(the_rules_find_the_faults_that_they_are_for) {
  const MpImage gain{encode_jpeg(map), mp::gain_map, {}, {iso_segment(iso_parameters())}};
  const auto with_map = [&](const Bytes& jpeg, std::uint32_t type, const std::vector<Bytes>& segments) {
    return objections_of_other_readers(build_mpo({{jpeg, type, {}, segments}, gain}));
  };
  BOOST_TEST(with_map(encode_jpeg(picture), mp::baseline, {iso_segment()}) == "");
  BOOST_TEST(contains(with_map(encode_jpeg(picture), 0, {iso_segment()}), "baseline"));
  BOOST_TEST(contains(with_map(encode_jpeg(picture), mp::baseline, {}), "announce"));
  BOOST_TEST(contains(with_map(encode_jpeg(map), mp::baseline, {iso_segment()}), "three components"));
  BOOST_TEST(contains(with_map(encode_jpeg(picture, {.h_sampling = 1, .v_sampling = 2}), mp::baseline, {iso_segment()}),
                      "4:4:0"));
  BOOST_TEST(contains(objections_of_other_readers(bytes("apple.jpg")), "announce")); // It has no maker note.

  const Bytes motion = motion_photo(picture);
  BOOST_TEST(objections_of_other_readers(motion) == "");
  const std::string cut = objections_of_other_readers(slice(motion, 0, motion.size() - video_clip().size()));
  BOOST_TEST((contains(cut, "video is missing") && contains(cut, "lists more")), cut);
}

BOOST_AUTO_TEST_CASE(an_iphone_picture_keeps_its_headroom_without_its_metadata) {
  for (const std::string edit : {"-strip", "-thumbnail 50%"}) {
    shell("convert mpo:apple.jpg " + edit + " mpo:out.jpg");
    BOOST_TEST(objections_of_other_readers(bytes("out.jpg")) == "");
    // Apple's formula for a tag 33 from 1 up, and a tag 48 up to 0.01, or else above it.
    const double headroom = std::stod(shell("exiftool -n -s3 -Apple:HDRHeadroom out.jpg"));
    const double gain = std::stod(shell("exiftool -n -u -s3 -Apple:HDRGain -Apple:Apple_0x0030 out.jpg"));
    BOOST_TEST(headroom >= 1);
    BOOST_TEST(std::abs((gain <= 0.01 ? 3 - 70 * gain : 2.303 - 0.303 * gain) - 2) < 0.005);
  }
}

BOOST_AUTO_TEST_CASE(a_copy_of_a_motion_photo_has_the_same_description) {
  const std::string packet = container_xmp(R"(GCamera:MotionPhoto="1")",
                                           {R"(Item:Semantic="Primary" Item:Mime="image/jpeg" Item:Padding="24")",
                                            R"(Item:Semantic="MotionPhoto" Item:Mime="video/mp4" Item:Length=")" +
                                                std::to_string(video_clip().size()) + '"'});
  const Bytes trailer = join({Bytes(24), video_clip()});
  write("motion.jpg",
        join({with_segments(encode_jpeg(picture), {exif_segment(exif()), xmp_segment(packet)}), trailer}));
  shell("convert mpo:motion.jpg mpo:out.jpg");
  BOOST_TEST(carries(bytes("out.jpg"), xmp_segment(packet)));
  const Bytes copy = bytes("out.jpg");
  BOOST_TEST((slice(copy, copy.size() - trailer.size() - 2, trailer.size() + 2) == join({{0xFF, 0xD9}, trailer})));
}

BOOST_AUTO_TEST_CASE(what_is_dropped_is_listed_no_more) {
  const std::string flags = R"(xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" GCamera:MicroVideo="1" )"
                            R"(GCamera:MicroVideoOffset=")" +
                            std::to_string(video_clip().size()) + '"';
  write("micro.jpg", join({with_segments(encode_jpeg(picture), {xmp_segment(xmp_packet(flags))}), video_clip()}));
  BOOST_TEST(contains(warning("convert mpo:micro.jpg -flop mpo:still.jpg"), "left out"));
  BOOST_TEST(!carries(bytes("still.jpg"), text("MicroVideo")));

  write("depth.jpg", dynamic_depth_photo(picture, scene(320, 240), map));
  shell("convert mpo:depth.jpg -delete 1 mpo:less.jpg; convert mpo:depth.jpg -strip mpo:bare.jpg");
  for (const char* name : {"less.jpg", "bare.jpg"}) {
    BOOST_TEST(roles(name) == "picture depth ");
    BOOST_TEST(!carries(bytes(name), text("original_image")));
  }
  for (const char* field : {"DepthMap:ItemSemantic", "DepthMap:DepthURI", "DepthMap:Near", "Device:Profiles"})
    BOOST_TEST(carries(bytes("bare.jpg"), text(field)), field);
}

BOOST_AUTO_TEST_CASE(one_picture_with_its_maps_is_a_baseline_file) {
  shell("convert 'mpo:ultra.jpg[0]' -strip p.png; convert 'mpo:ultra.jpg[1]' -strip m.png;"
        "convert p.png '(' m.png -set frame:role gain-map -set mpo:GainMapMax 2 ')' mpo:new.jpg");
  BOOST_TEST(roles("new.jpg") == "picture gain-map ");
  BOOST_TEST(contains(shell("exiftool -a -s3 -MPImageType new.jpg"), "Baseline MP Primary Image\n"));
  BOOST_TEST(objections_of_other_readers(bytes("new.jpg")) == "");

  BOOST_TEST(contains(warning("convert mpo:ultra.jpg -define mpo:type=undefined mpo:chosen"), "Chrome"));
  BOOST_TEST(contains(warning("convert mpo:ultra.jpg -sampling-factor 1x2 mpo:sampled"), "4:4:0"));
  shell("convert mpo:chosen mpo:again.jpg");
  BOOST_TEST(objections_of_other_readers(bytes("again.jpg")) == "");
}

BOOST_AUTO_TEST_CASE(a_second_hdr_picture_is_no_gain_map) {
  write("small.jpg", gain_map_photo(scene(160, 120), map));
  shell("convert mpo:iso.jpg mpo:small.jpg both.mpo; convert mpo:small.jpg mpo:iso.jpg other.mpo");
  for (const char* name : {"both.mpo", "other.mpo"}) {
    BOOST_TEST(shell(std::string("identify -define mpo:frames=pictures -format '%[frame:role] ' ") + name) ==
               "picture picture ");
    BOOST_TEST(shell(std::string("identify -define mpo:frames=gain-map -format '%w ' ") + name) == "80 80 ");
  }
}

BOOST_AUTO_TEST_CASE(black_and_white_stays_so_in_hdr) {
  write("colour.jpg", with_colour_map(picture));
  for (const std::string edit : {"-colorspace Gray", "'(' -clone 0 -modulate 100,0 ')' -swap 0 +delete"}) {
    shell("convert mpo:colour.jpg " + edit + " mpo:out.jpg");
    BOOST_TEST(tags("out.jpg").at("File:ColorComponents") == "3");
    const Picture hdr = frames("-define mpo:view=hdr -define mpo:transfer=pq mpo:out.jpg").at(0);
    BOOST_TEST(mean_difference(hdr, hdr.as_grey()) < 0.1);
    const Picture sdr = frames("-define mpo:view=hdr -define mpo:transfer=pq -define mpo:headroom=0 mpo:out.jpg").at(0);
    BOOST_TEST(mean_difference(hdr, sdr) > 5);
  }
}

BOOST_AUTO_TEST_CASE(a_conversion_reaches_neither_the_maps_samples_nor_its_profile) {
  shell("convert -define mpo:view=hdr -define mpo:transfer=pq mpo:ultra.jpg -define mpo:maps=make p3.mpo;"
        "convert 'p3.mpo[0]' p3.icc");
  write("test.icc", icc_profile());
  write("colour.jpg", with_colour_map(picture, {icc_segment(bytes("p3.icc"))}));
  for (const std::string profiles : {"-profile test.icc", "-profile p3.icc -profile test.icc"}) {
    shell("convert mpo:colour.jpg " + profiles + " mpo:out.jpg; exiftool -b -MPImage2 out.jpg > map");
    BOOST_TEST(support::djpeg(bytes("map")) == decode_jpeg(encode_jpeg(scene(80, 60))));
    BOOST_TEST((text(shell("exiftool -b -ICC_Profile map")) == bytes("p3.icc")));
    BOOST_TEST((text(shell("exiftool -b -ICC_Profile out.jpg")) == icc_profile()));
  }
}

BOOST_AUTO_TEST_SUITE_END()
