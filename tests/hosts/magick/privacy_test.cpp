#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "library.h"

using namespace magick_api;

namespace {

Bytes named_segment(std::uint8_t marker, const std::string& name, const std::string& data) {
  return segment(marker, join({text(name), {0}, text(data)}));
}

} // namespace

struct PrivateData : Library {
  [[nodiscard]] Bytes pair_with(const std::vector<Bytes>& segments) const {
    MpImage first = disparity_image(jpeg, 1);
    first.segments.insert(first.segments.end(), segments.begin(), segments.end());
    return build_mpo({first, disparity_image(jpeg, 2)});
  }

  const Bytes jpeg = encode_jpeg(scene(160, 120));
};

BOOST_FIXTURE_TEST_SUITE(privacy, PrivateData)

BOOST_AUTO_TEST_CASE(a_file_that_took_the_name_gives_nothing) {
  const std::filesystem::path start = std::filesystem::current_path();
  // The same pixels in a file of the same size are the hardest case.
  const auto upload = [&](const std::string& owner) {
    return join({with_segments(jpeg, {named_segment(0xE5, "Maker", owner)}), text("Behind " + owner)});
  };
  shell("mkdir other");
  write("other/upload.jpg", upload("Mallory"));
  for (const std::string coder : {"jpeg:", "mpo:"}) {
    for (const std::string swap : {"cp other/upload.jpg new; mv new upload.jpg", "cp -p other/upload.jpg .", "cd"}) {
      write("upload.jpg", upload("Alice A"));
      shell("touch -r other/upload.jpg upload.jpg");
      std::filesystem::current_path(path());
      Images images;
      Magick::readImages(&images, coder + "upload.jpg");
      if (swap == "cd")
        std::filesystem::current_path(path("other"));
      else
        shell(swap);
      images[0].quiet(true);
      const Bytes written = write_blob("MPO", images);
      std::filesystem::current_path(start);
      BOOST_TEST(!carries(written, text("Mallory")), coder << ' ' << swap);
      BOOST_TEST((coder == "jpeg:" || carries(written, text("Alice"))), swap);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_change_of_folder_costs_no_quality) {
  const Sample sample = add(stereo_mpo());
  const std::filesystem::path start = std::filesystem::current_path();
  std::filesystem::current_path(path());
  Images images;
  Magick::readImages(&images, "stereo.mpo");
  std::filesystem::current_path(start);
  write("out.mpo", write_blob("MPO", images));
  check_frames(frames("out.mpo"), sample.frames);
}

BOOST_AUTO_TEST_CASE(segments_are_profiles_and_go_with_them) {
  write("x.xmp", text(xmp_packet("xmp:Rating='2'")));
  for (const std::size_t size : {10, 30000}) {
    write("a.mpo",
          pair_with({named_segment(0xE6, "Secret", std::string(size, 'x')), named_segment(0xE7, "Other", "")}));
    for (const std::string kept : {"-quality 50 mpo:-", "+profile app7 mpo:-", "ssi:-", "-delete 1 jpg:-",
                                   "miff:- | convert miff:- -delete 1 jpg:-"})
      BOOST_TEST(contains(shell("convert a.mpo " + kept), "Secret"), kept);
    for (const std::string unproven : {"-negate mpo:-", "miff:- | convert miff:- mpo:-"}) {
      const support::Outcome outcome = attempt("convert a.mpo " + unproven);
      BOOST_TEST((contains(outcome.out, "Secret") == (size == 10) && contains(outcome.err, "APP6") == (size > 10)),
                 unproven);
    }
    for (const std::string gone :
         {"a.mpo -strip", "a.mpo -thumbnail 50%", "a.mpo +profile app6", "a.mpo +profile '!exif,*'",
          "a.mpo +profile '*' -profile x.xmp", "-define profile:skip=APP a.mpo", "-define profile:skip=app6 a.mpo"})
      BOOST_TEST(!contains(shell("convert " + gone + " mpo:-"), "Secret"), gone);
    BOOST_TEST(contains(shell("convert a.mpo +profile app6 mpo:-"), "Other"));
  }
}

BOOST_AUTO_TEST_CASE(segments_keep_their_bounds) {
  const Bytes unlike = join({segment(0xE5, text("one")), segment(0xE9, text("two")), segment(0xE5, text("three"))});
  const Bytes series =
      join({named_segment(0xE4, "Series", std::string(65000, 'a')),
            named_segment(0xE4, "Series", std::string(60000, 'b')), named_segment(0xE4, "Series", "c")});
  write("a.mpo", pair_with({unlike, series}));
  BOOST_TEST(carries(text(shell("convert a.mpo -quality 50 mpo:-")), join({unlike, series})));
  const Bytes small = join({named_segment(0xE4, "Series", "a"), named_segment(0xE4, "Series", "bc")});
  write("b.mpo", pair_with({small}));
  BOOST_TEST(carries(text(shell("convert b.mpo miff:- | convert -quiet miff:- mpo:-")), small));
}

BOOST_AUTO_TEST_CASE(extended_xmp_goes_with_its_packet) {
  const std::string guid(32, 'A');
  const std::string more = xmp_packet("xmp:Label='" + std::string(70000, 'x') + "' xmp:Nickname='Secret'");
  std::vector<Bytes> segments{
      xmp_segment(xmp_packet("xmlns:xmpNote='http://ns.adobe.com/xmp/note/' xmpNote:HasExtendedXMP='" + guid + "'"))};
  for (std::size_t at = 0; at < more.size(); at += 30000)
    segments.push_back(segment(0xE1, join({text("http://ns.adobe.com/xmp/extension/"),
                                           {0},
                                           text(guid),
                                           number(more.size(), 4, Order::big),
                                           number(at, 4, Order::big),
                                           text(more.substr(at, 30000))})));
  write("a.jpg", with_segments(jpeg, segments));
  for (const std::string input : {"mpo:a.jpg", "jpeg:a.jpg", "mpo:a.jpg miff:- | convert miff:-"}) {
    shell("convert " + input + " out.mpo");
    BOOST_TEST(tags("out.mpo")["XMP-xmp:Nickname"] == "Secret", input);
  }
  BOOST_TEST(!contains(shell("convert mpo:a.jpg +profile xmp mpo:-"), "Secret"));
}

BOOST_AUTO_TEST_CASE(a_plain_jpeg_gets_no_flashpix_preview) {
  write("a.mpo", pair_with({named_segment(0xE2, "FPXR", "Unedited")}));
  BOOST_TEST(contains(shell("convert a.mpo mpo:-"), "Unedited"));
  BOOST_TEST(!contains(shell("convert 'a.mpo[0]' -negate jpg:-"), "Unedited"));
}

BOOST_AUTO_TEST_CASE(strip_reaches_segments_among_the_scans) {
  const Bytes plain = encode_jpeg(scene(160, 120), {.progressive = true});
  const std::size_t at = find(plain, {0xFF, 0xC4}, find(plain, {0xFF, 0xDA}));
  write("a.jpg", join({slice(plain, 0, at),
                       segment(0xE6, text("Secret 1")),
                       slice(plain, at, plain.size() - at - 2),
                       segment(0xFE, text("Secret 2")),
                       {0xFF, 0xD9}}));
  for (const std::string input : {"mpo:a.jpg", "jpeg:a.jpg"}) {
    const std::string stripped = shell("convert " + input + " -strip mpo:-");
    BOOST_TEST(!contains(stripped, "Secret"), input);
    BOOST_TEST(support::djpeg(text(stripped)) == decode_jpeg(plain));
  }
  const std::string copy = shell("convert mpo:a.jpg mpo:-");
  BOOST_TEST((contains(copy, "Secret 1") && contains(copy, "Secret 2")));
  BOOST_TEST(!contains(shell("convert mpo:a.jpg +profile app6 mpo:-"), "Secret 1"));
}

BOOST_AUTO_TEST_CASE(descriptions_tell_nothing_of_a_stripped_file) {
  // Three in a row, so that one shows in Base64 wherever it starts.
  write("a.mpo", pair_with({segment(0xE6, text("Secret.Secret.Secret."))}));
  const std::string inode = shell("stat --printf %i a.mpo");
  for (const std::string output : {"json:-", "-verbose info:-"}) {
    const std::string description = shell("convert a.mpo -strip " + output + " 2>&1");
    for (const std::string& part : {std::string("Secret"), std::string("U2VjcmV0"), path(), ' ' + inode + ' '})
      BOOST_TEST(!contains(description, part), output << ' ' << part);
  }
  for (const std::string format : {"png", "miff", "tiff", "jpg", "gif"})
    BOOST_TEST(!contains(shell("convert 'a.mpo[0]' " + format + ":-"), "polyframe"), format);
}

BOOST_AUTO_TEST_SUITE_END()
