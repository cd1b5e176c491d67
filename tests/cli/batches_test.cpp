#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(batches, Shelf)

BOOST_AUTO_TEST_CASE(one_bad_file_is_named_and_the_rest_go_on) {
  const Bytes pair = stereo_mpo().bytes;
  put("[2010]/a.mpo", pair);
  put("[2010]/b.mpo", spoiled(pair));
  put("[2010]/notes.txt", text("holiday"));
  put("[2010]/süd/A.MPO;1", pair);
  put("[2010]/süd/recovered", stereo_ssi().bytes);
  for (const std::string limit : {"--jobs 1", "--jobs 4", "--jobs 4 --memory 1"}) {
    const support::Outcome outcome =
        attempt("rm -rf out; polyframe convert '[2010]' --view anaglyph -o 'out/{name}.jpg' " + limit);
    BOOST_TEST((outcome.status == 1 && outcome.err.starts_with("polyframe: [2010]/b.mpo: ")), outcome.err);
    BOOST_TEST(outcome.err.ends_with("4 files: 3 done, 1 failed; 1 of another kind passed over\n"));
    BOOST_TEST(listing("out") == "a.jpg süd/A.jpg süd/recovered.jpg ");
  }
}

BOOST_AUTO_TEST_CASE(reports_come_in_the_order_of_the_names) {
  put("in/00.mpo", stereo_mpo(1600, 1200).bytes);
  std::string wanted = "in/00.mpo\n";
  for (int i = 10; i < 40; ++i) {
    write("in/" + std::to_string(i) + ".jpg", encode_jpeg(scene(16, 16)));
    wanted += "in/" + std::to_string(i) + ".jpg\n";
  }
  BOOST_TEST(shell("polyframe info --jobs 4 in | grep ^in | cut -d : -f 1") == wanted);
}

BOOST_AUTO_TEST_CASE(inputs_of_one_name_do_not_overwrite_each_other) {
  const Bytes first = encode_jpeg(scene(32, 24));
  put("in/x.aae", text("<plist/>"));
  put("in/x.jpg", first);
  put("in/x.mpo", stereo_mpo().bytes);
  put("more/X.jpg", encode_jpeg(scene(16, 16)));
  put("more/x.mpo", stereo_mpo().bytes);
  BOOST_TEST(attempt("polyframe convert in more --frames main --force -o 'out/{name}.png'").status == 0);
  BOOST_TEST(listing("out") == "X.jpg.png x.mpo-2.png x.mpo.png x.png ");
  BOOST_TEST(pages("out/x.png").at(0) == support::djpeg(first));

  put("raws/y.crw", raw_crw().bytes);
  put("raws/y.jpg", first);
  refuses("polyframe convert raws --force -o 'raws/{name}.jpg'", "another of the inputs");
  BOOST_TEST((bytes("raws/y.jpg") == first));
}

/// A shot whose width tells its scene.
void shoot(const Shelf& shelf, const std::string& name, int width, const std::string& time = "") {
  Bytes tags = exif();
  overwrite(tags, find(tags, text("04:05:06")), text(time));
  for (std::size_t at = 0; !time.empty() && carries(tags, text("04:05:06")); overwrite(tags, at, text(time)))
    at = find(tags, text("04:05:06"));
  shelf.put(name, with_segments(encode_jpeg(scene(width, 16)), {time.empty() ? Bytes() : exif_segment(tags)}));
}

std::string widths_of_pairs(const Shelf& shelf) {
  return shelf.shell("for pair in out/*; do exiftool -ee -s3 -File:ImageWidth $pair; done | xargs");
}

BOOST_AUTO_TEST_CASE(two_cameras_are_paired_by_time_whatever_their_clocks_and_names) {
  shoot(*this, "L/1.jpg", 16, "10:00:00");
  shoot(*this, "L/2.jpg", 24, "10:00:40"); // The right camera missed this one.
  shoot(*this, "L/3.jpg", 32, "10:02:05");
  shoot(*this, "L/4.jpg", 40, "10:09:30");
  shoot(*this, "R/2.jpg", 16, "11:03:00");
  shoot(*this, "R/3.jpg", 32, "11:05:06");
  shoot(*this, "R/4.jpg", 40, "11:12:30");
  shoot(*this, "R/5.jpg", 48, "11:20:00");
  const support::Outcome outcome = attempt("polyframe convert --left L --right R -o 'out/{name}.mpo'");
  BOOST_TEST((outcome.status == 1 && contains(outcome.err, "L/2.jpg: the other") &&
              contains(outcome.err, "R/5.jpg: the other")));
  BOOST_TEST(listing("out") == "1.mpo 3.mpo 4.mpo ");
  BOOST_TEST(widths_of_pairs(*this) == "16 16 32 32 40 40\n");
}

BOOST_AUTO_TEST_CASE(without_times_they_are_paired_by_order_or_by_name) {
  shoot(*this, "L/a.jpg", 16);
  shoot(*this, "L/b.jpg", 24);
  shoot(*this, "R/b.jpg", 24);
  refuses("polyframe convert --left L --right R -o 'out/{name}.mpo'", "L/a.jpg: the other");
  BOOST_TEST(widths_of_pairs(*this) == "24 24\n");
  shoot(*this, "R/0.jpg", 16);
  shell("rm -r out; polyframe convert --left L --right R -o 'out/{name}.mpo'");
  BOOST_TEST(widths_of_pairs(*this) == "16 16 24 24\n");
}

#ifndef _WIN32 // These are about Unix's signals, terminals and kinds of file.
BOOST_AUTO_TEST_CASE(ctrl_c_leaves_only_whole_files) {
  put("in/0.mpo", stereo_mpo(800, 600).bytes);
  shell("for i in $(seq 400); do ln in/0.mpo in/$i.mpo; done; polyframe convert in/0.mpo -o whole.tif");
  write("try", text(R"(set -m; polyframe convert in -o 'out/{name}.tif' & until [ -e out/10.tif ]; do sleep 0.01; done
kill -INT $!; wait $!; echo $?)"));
  BOOST_TEST(attempt("bash try").out == "130\n");
  BOOST_TEST(
      shell("for file in $(ls -A out); do cmp out/$file whole.tif; done; test $(ls out | wc -l) -lt 400").empty());
}

BOOST_AUTO_TEST_CASE(a_terminal_gets_a_progress_bar_and_no_picture) {
  put("in/a.mpo", stereo_mpo().bytes);
  put("in/b.mpo", stereo_mpo().bytes);
  BOOST_TEST(contains(shell("script -qec 'polyframe check in' /dev/null"), "] 1/2"));
  BOOST_TEST(contains(attempt("script -qec 'polyframe convert in/a.mpo -o -' /dev/null").out, "terminal"));
}

BOOST_AUTO_TEST_CASE(odd_names_links_and_pipes_do_no_harm) {
  const Bytes jpeg = encode_jpeg(scene(16, 16));
  put("in/...jpg", jpeg);
  put("in/\x1B[2J\xFF\".jpg", jpeg);
  shell("mkfifo in/pipe; ln -s .. in/loop; ln -s nowhere link.jpg");
  const support::Outcome outcome =
      attempt("polyframe info in; polyframe info --json in; polyframe convert in -o 'out/{name}/a.png'");
  BOOST_TEST((outcome.status == 0 && outcome.out.find_first_of("\x1B\xFF") == std::string::npos));
  BOOST_TEST(listing("out") == "\x1B[2J\xFF\"/a.png ...jpg/a.png ");
  refuses("polyframe convert in/...jpg -o link.jpg", "exists");
  refuses("polyframe info in >/dev/full", "standard output");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
