#include <regex>

#include "fixtures/ciff_builder.h"
#include "fixtures/editing.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

struct Guarded : Workspace {
  /// What to put before a command for it to run under this policy too.
  [[nodiscard]] std::string denying(const std::string& domain, const std::string& pattern,
                                    const std::string& rights = "none") const {
    write("policy.xml", text("<policymap>\n<policy domain=\"" + domain + "\" rights=\"" + rights + "\" pattern=\"" +
                             pattern + "\"/>\n</policymap>\n"));
    return "MAGICK_CONFIGURE_PATH=\"$PWD\" ";
  }
};

BOOST_FIXTURE_TEST_SUITE(limits, Guarded)

BOOST_AUTO_TEST_CASE(every_kind_of_pixel_cache_gets_the_same_pixels) {
  for (const Sample& sample : {stereo_mpo(1400, 1000, {.restart_interval = 8}), stereo_ssi(), phone_jpeg()}) {
    write(sample);
    for (const std::string limits : {"-limit thread 1", "-limit memory 0", "-limit memory 0 -limit map 0"})
      BOOST_TEST_CONTEXT(sample.name << ' ' << limits) {
        check_frames(frames(limits + " " + sample.format + ":" + sample.name), sample.frames);
      }
  }
}

BOOST_AUTO_TEST_CASE(resource_limits_are_obeyed) {
  write(multi_view_mpo(5));
  refuses("convert -limit width 95 views.mpo null:", "exceeds limit");
  refuses("MAGICK_LIST_LENGTH_LIMIT=3 convert views.mpo null:", "ist length exceeds");
  refuses("convert -limit memory 0 -limit map 0 -limit disk 1KB views.mpo null:", "cache resources exhausted");
  // One frame fits, and only one is claimed.
  shell("convert -limit memory 100KB -limit map 0 -limit disk 0 'views.mpo[4]' null:");
  shell("identify -ping -limit memory 0 -limit map 0 -limit disk 0 views.mpo");
}

BOOST_AUTO_TEST_CASE(our_own_limits_say_how_to_raise_them) {
  write(multi_view_mpo(5));
  refuses("POLYFRAME_MAX_FRAMES=4 convert views.mpo null:", "max-frames");
  shell("POLYFRAME_MAX_FRAMES=4 convert -define mpo:max-frames=5 views.mpo null:");
}

BOOST_AUTO_TEST_CASE(the_policy_is_obeyed) {
  const Sample sample = add(stereo_mpo());
  write(stereo_ssi());
  write("raw.mpo", add(raw_crw()).bytes);
  const std::string refusal = "security policy";
  refuses(denying("coder", "MPO") + "convert stereo.mpo null:", refusal);
  refuses(denying("coder", "CRW") + "convert raw.crw null:", refusal);
  refuses(denying("coder", "CIFF") + "convert raw.mpo null:", refusal);
  refuses(denying("module", "SSI") + "convert raw.crw ssi:stereo.ssi null:", refusal);
  refuses(denying("path", "*stereo.mpo") + "convert stereo.mpo null:", refusal);
  refuses(denying("path", "*stereo.mpo", "read") + "convert stereo.ssi stereo.mpo", refusal);
  refuses(denying("coder", "MPO", "read") + "convert stereo.ssi stereo.mpo", refusal);
  BOOST_TEST((bytes("stereo.mpo") == sample.bytes));

  write("raw.thm", encode_jpeg(scene(64, 48)));
  BOOST_TEST(attempt(denying("path", "*.thm") + "identify -define crw:companions=yes -format x raw.crw").out == "xxx");
}

BOOST_AUTO_TEST_CASE(another_name_does_not_get_round_the_policy) {
  const Sample raw = add(raw_crw());
  write("raw.mpo", raw.bytes);
  for (const std::string name : {"kodak.kdc", "kodak.ssi"})
    write(name, cfa_tiffep().bytes);
  for (const std::string name : {"raw.mpo", "ciff:raw.crw", "kdc:raw.crw"})
    refuses(denying("coder", "CRW") + "convert " + name + " null:", "security policy `CRW'");
  for (const std::string name : {"kodak.ssi", "tiffep:kodak.kdc"})
    refuses(denying("coder", "KDC") + "convert " + name + " null:", "security policy `KDC'");
  refuses(denying("module", "{DNG,CRW}") + "convert raw.mpo null:", "security policy");
  shell("convert rose: png:rose.mpo");
  refuses(denying("coder", "PNG") + "convert rose.mpo null:", "security policy `PNG'");
}

BOOST_AUTO_TEST_CASE(the_rules_of_the_manual_do_what_it_says) {
  const Sample pair = add(stereo_mpo());
  write(raw_crw());
  write(burst_tiffep());
  const std::string no_raw = denying("coder", "{TIFF,DNG,TIFFEP,KDC,CIFF,CRW}");
  for (const char* name : {"raw.crw", "mpo:raw.crw", "tiffep:burst.tif", "mpo:burst.tif"})
    refuses(no_raw + "convert " + name + " null:", "security policy");
  shell(no_raw + "convert stereo.mpo null:");

  write("blur.mpo", lens_blur_photo(scene(160, 120), encode_png(scene(80, 60)), scene(160, 120)));
  BOOST_TEST(shell(denying("coder", "PNG") + "identify -format %wx%h 'blur.mpo[1]'") == "80x60");
  refuses(denying("coder", "{PNG,MPO}") + "convert blur.mpo null:", "security policy");

  write("policy.xml", text(R"(<policymap>
    <policy domain="coder" rights="none" pattern="*"/>
    <policy domain="coder" rights="read|write" pattern="{JPEG,PNG,MPO,SSI}"/>
    </policymap>)"));
  const std::string listed = "MAGICK_CONFIGURE_PATH=\"$PWD\" ";
  shell(listed + "convert stereo.mpo copy.mpo");
  check_frames(frames("copy.mpo"), pair.frames);
  refuses(listed + "convert mpo:raw.crw out.png", "security policy");
}

BOOST_AUTO_TEST_CASE(path_rules_apply_to_output_as_for_jpeg) {
  const Sample pair = add(stereo_mpo());
  write("out.mpo", text("old"));
  shell(denying("path", "*out.mpo", "write") + "convert stereo.mpo out.mpo");
  check_frames(frames("out.mpo"), pair.frames);
  refuses(denying("path", "*part-0.mpo") + "convert 'stereo.mpo[0]' part-%d.mpo", "security policy");
  shell("test ! -e part-0.mpo; ln -s out.mpo link.mpo; touch out.jpg; ln -s out.jpg link.jpg");

  // Not every release knows this rule.
  write("policy.xml", text(R"(<policymap><policy domain="system" name="symlink" rights="none" pattern="follow"/>
    </policymap>)"));
  const std::string command = "MAGICK_CONFIGURE_PATH=\"$PWD\" convert rose: link.";
  BOOST_TEST(attempt(command + "mpo").status == attempt(command + "jpg").status);
}

BOOST_AUTO_TEST_CASE(the_writer_keeps_to_the_memory_limit) {
  write("out.mpo", text("old"));
  const std::string large = " -size 2400x2000 xc:gold out.mpo";
  refuses("convert -limit memory 16MiB -interlace Plane" + large, "memory limit of 16 MiB; raise it in policy.xml");
  BOOST_TEST((bytes("out.mpo") == text("old")));
  // The pixels fill most of this limit, or all that there is goes to disk.
  shell("convert -limit memory 60MiB" + large + "; convert -limit memory 0 rose: small.mpo");
  BOOST_TEST(support::djpeg(bytes("out.mpo")).width == 2400);
}

BOOST_AUTO_TEST_CASE(a_picture_larger_than_the_memory_limit_is_copied_and_compressed) {
  const Picture picture = scene(3000, 2002);
  const Bytes photo = gain_map_photo(picture, ruler_map(300, 200), Hdr::iso);
  write("a.jpg", photo);
  const Picture stored = support::djpeg(photo);
  const std::string convert = "convert -limit memory 16MiB ";
  for (const std::string copy : {"mpo:a.jpg", "mpo:a.jpg -strip", "jpeg:a.jpg", "-limit map 0 mpo:a.jpg"}) {
    shell(convert + copy + " out.mpo");
    BOOST_TEST(support::djpeg(bytes("out.mpo")) == stored, copy);
  }
  // The last band differs, and the thumbnail must show it.
  write("b.jpg",
        with_segments(encode_jpeg(picture), {exif_segment(exif({.thumbnail = encode_jpeg(scene(160, 107))}))}));
  for (const std::string edit : {"mpo:b.jpg -gamma 1.2", "jpeg:b.jpg -fill red -draw 'rectangle 0,1900 3000,2002'"})
    BOOST_TEST_CONTEXT(edit) {
      shell(convert + edit + " banded.mpo");
      shell("convert " + edit + " whole.mpo");
      BOOST_TEST(support::djpeg(bytes("banded.mpo")) == support::djpeg(bytes("whole.mpo")));
      const auto thumbnail = [&](const std::string& name) {
        return support::djpeg(text(shell("exiftool -b -ThumbnailImage " + name)));
      };
      BOOST_TEST(mean_difference(thumbnail("banded.mpo"), thumbnail("whole.mpo")) < 1.5);
    }
  refuses(convert + "mpo:a.jpg -flop out.mpo", "memory limit of 16 MiB"); // Its map needs the edit traced.
}

BOOST_AUTO_TEST_CASE(messages_name_the_line_that_raised_them) {
  write(stereo_mpo());
  write("empty.mpo", {});
  const std::map<std::string, std::string> lines{{"empty.mpo null:", "job.fail(severity_of("},
                                                 {"stereo.mpo -sampling-factor 3x3 a.mpo", "the sampling factor"},
                                                 {"stereo.mpo a.crw", "job.fail(CoderError"},
                                                 {"stereo.mpo -duplicate 1 a.ssi", "encode("}};
  for (const auto& [arguments, code] : lines) {
    const std::string message = attempt("convert " + arguments).err;
    std::smatch place;
    BOOST_TEST_REQUIRE(std::regex_search(message, place, std::regex(R"(@ error/(\w+\.cpp)/Polyframe\w+/(\d+))")),
                       message);
    const std::string line = support::output_of({"find", support::source_dir() / "magick-coder", "-name", place[1],
                                                 "-exec", "sed", "-n", place.str(2) + "p", "{}", ";"});
    BOOST_TEST(contains(line, code), message << line);
  }
}

BOOST_AUTO_TEST_CASE(unreadable_files_are_errors_that_name_the_file) {
  shell("mkdir folder.mpo");
  for (const std::string extension : {"mpo", "ssi", "crw", "kdc"}) {
    write("empty." + extension, {});
    write("words." + extension, text("These are no pixels."));
    for (const std::string& name : {"empty." + extension, "words." + extension, "missing." + extension})
      refuses("convert " + name + " null:", name);
  }
  refuses("convert folder.mpo null:", "folder.mpo");
}

BOOST_AUTO_TEST_CASE(a_lost_frame_is_one_warning_and_the_rest_opens) {
  Sample sample = stereo_mpo();
  sample.bytes.resize(sample.bytes.size() / 2 + 300);
  write(sample);
  const support::Outcome outcome = attempt("convert stereo.mpo ppm:-");
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(std::ranges::count(outcome.err, '\n') == 1);
  BOOST_TEST(contains(outcome.err, "@ warning"));
  check_frames(support::parse_pnm(outcome.out), {sample.frames[0]});
  refuses("convert -regard-warnings stereo.mpo null:", "stereo.mpo");
}

BOOST_AUTO_TEST_CASE(a_preview_does_not_pass_for_a_picture_that_cannot_be_decoded) {
  const Bytes preview = encode_jpeg(scene(160, 120));
  Bytes crw = build_crw(scene(320, 240), {{0x2007, preview}}).bytes;
  // The marker that ends coded data, early in the raw record.
  overwrite(crw, crw.size() / 4, {0xFF, 0xD9});
  write("a.crw", crw);
  for (const std::string scenes : {"", "[0]", "[0,1]"})
    refuses("convert 'a.crw" + scenes + "' null:", "a.crw");
  BOOST_TEST(frames("'a.crw[1]'").at(0) == decode_jpeg(preview));
}

BOOST_AUTO_TEST_CASE(no_truncation_crashes_the_host_or_passes_in_silence) {
  for (const Sample& sample : {stereo_mpo(), stereo_ssi(), raw_crw(), burst_tiffep()}) {
    for (std::size_t eighths = 1; eighths < 8; eighths += 2) {
      write(sample.name, slice(sample.bytes, 0, sample.bytes.size() * eighths / 8));
      const support::Outcome outcome = attempt("convert " + sample.format + ":" + sample.name + " null:");
      BOOST_TEST((outcome.status <= 1 && contains(outcome.err, sample.name)), sample.name << " at " << eighths << "/8");
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
