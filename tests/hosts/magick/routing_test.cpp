#include <regex>

#include "support/workspace.h"

namespace {

const std::string without_plugin = "env -u MAGICK_CODER_MODULE_PATH ";

std::string in_quotes(const std::string& path) {
  return "'" + std::regex_replace(path, std::regex("'"), "'\\''") + "'";
}

} // namespace

/// A copy of ImageMagick's folder of coders with ours installed in it, and a dpkg database of its own.
struct FakeSystem : Workspace {
  FakeSystem() {
    // An installed Polyframe must not come along.
    shell("mkdir coders dpkg; touch dpkg/status; cp " + in_quotes(MAGICK_STOCK_DIR) + "/*.la* coders\n" +
          R"(for file in coders/*.stock; do if [ -e "$file" ]; then mv "$file" "${file%.stock}"; fi; done)" +
          "\ncp -r " + in_quotes(support::binary_dir() / "magick-coder/coders") + " .; cp " +
          in_quotes(support::source_dir() / "magick-coder/divert") + " coders/polyframe");
  }

  [[nodiscard]] std::string state() const { return shell("cksum coders/*.*; " + dpkg + "dpkg-divert --list"); }

  const std::string dpkg = "DPKG_ADMINDIR=\"$PWD/dpkg\" ";
  const std::string activate = dpkg + "coders/polyframe/divert activate\n";
  const std::string deactivate = dpkg + "coders/polyframe/divert deactivate\n";
  const std::string list_frames = "MAGICK_CODER_MODULE_PATH=\"$PWD/coders\" identify -format '%l ' ";
};

BOOST_FIXTURE_TEST_SUITE(routing, Workspace)

BOOST_AUTO_TEST_CASE(the_formats_are_listed_with_all_the_others) {
  const std::string ours = shell("identify -list format");
  for (const std::string row : {R"(MPO\*? +(MPO +)?rw\+)", R"(SSI\*? +(SSI +)?rw\+)", R"(CIFF\*? .*read only)",
                                R"(TIFFEP\*? .*read only)", R"(CRW\*? .*read only)", R"(KDC\*? .*read only)"})
    BOOST_TEST(std::regex_search(ours, std::regex(" " + row)), row);
  const std::string others = " identify -list format | grep -Ev '^ *(MPO|SSI|CIFF|TIFFEP|CRW|KDC|MIAF)[* ]' | cksum";
  BOOST_TEST(shell(others) == shell(without_plugin + others));
}

BOOST_AUTO_TEST_CASE(extensions_need_no_prefix_whatever_was_read_before) {
  write(plain_jpeg());
  write("A.MPO", stereo_mpo().bytes);
  write("a.Ssi", stereo_ssi().bytes);
  write("A.CRW", raw_crw().bytes);
  write("a.kdc", cfa_tiffep().bytes);
  BOOST_TEST(shell("identify -format '%m ' plain.jpg A.MPO a.Ssi A.CRW a.kdc plain.jpg") ==
             "JPEG MPO MPO SSI SSI CRW CRW CRW KDC KDC JPEG ");
  BOOST_TEST(shell("identify -format '%l ' a.Ssi A.MPO") == "Left Right Left Right ");
}

BOOST_AUTO_TEST_CASE(a_wrong_extension_among_ours_does_no_harm) {
  const Sample plain = plain_jpeg();
  const Sample ssi = stereo_ssi();
  write("plain.mpo", plain.bytes);
  write("ssi.mpo", ssi.bytes);
  check_frames(frames("plain.mpo"), plain.frames);
  check_frames(frames("ssi.mpo"), ssi.frames);
  BOOST_TEST(shell("identify -format '%m ' ssi.mpo") == "SSI SSI ");
}

BOOST_AUTO_TEST_CASE(other_files_convert_byte_for_byte_as_before) {
  for (const Sample& sample : {plain_jpeg(), plain_tiff(), phone_jpeg(), stereo_jps(), ciff_jpeg(), burst_tiffep()}) {
    write(sample);
    for (const char* output : {"jpg:-", "tiff:-", "miff:-"}) {
      const std::string command = "convert -quiet " + sample.name + " +set date:timestamp " + output;
      BOOST_TEST((shell(command) == shell(without_plugin + command)), command);
    }
  }
}

BOOST_AUTO_TEST_CASE(raw_files_of_other_kinds_open_if_they_did_before) {
  // LibRaw knows the bare dump of a CHDK camera by its size.
  write("dump.crw", Bytes(7710960, 0x55));
  const std::string command = "identify -format %wx%h dump.crw";
  const support::Outcome ours = attempt(command);
  BOOST_TEST(ours.out == attempt(without_plugin + command).out);
  BOOST_TEST((ours.status == 0 || contains(ours.err, "sensor dump")), ours.err);
}

BOOST_AUTO_TEST_CASE(an_ordinary_jpeg_loads_neither_the_core_nor_its_libraries) {
  write(plain_jpeg());
  const std::string loaded = "LD_DEBUG=files convert plain.jpg out.jpg 2>&1 | sed -n 's|.*calling init: .*/||p' |"
                             "grep -v registrar.so | sort";
  const std::string ours = shell(loaded);
  BOOST_TEST(contains(ours, "jpeg.so"));
  BOOST_TEST(ours == shell(without_plugin + loaded));
}

BOOST_AUTO_TEST_CASE(sourcing_the_environment_again_changes_nothing) {
  const std::string show = "echo \"$MAGICK_CODER_MODULE_PATH\"";
  BOOST_TEST(shell(". " + in_quotes(support::binary_dir() / "env.sh") + "; " + show) == shell(show));
}

BOOST_FIXTURE_TEST_CASE(diverting_can_be_repeated_and_undone, FakeSystem) {
  write(raw_crw());
  write(stereo_mpo());
  const std::string before = state();
  shell(activate);
  const std::string active = state();
  BOOST_TEST(contains(active, "dng.la.stock by polyframe-magick"));
  BOOST_TEST(shell(list_frames + "raw.crw stereo.mpo") == "Picture Preview Thumbnail Left Right ");
  shell(activate);
  BOOST_TEST(state() == active);
  shell(deactivate + deactivate);
  BOOST_TEST(state() == before);
}

BOOST_FIXTURE_TEST_CASE(an_upgrade_of_the_host_is_what_comes_back, FakeSystem) {
  shell(activate + "echo upgraded >new; mv new coders/dng.la.stock\n" + activate + deactivate);
  BOOST_TEST(shell("cat coders/dng.la*") == "upgraded\n");
}

BOOST_FIXTURE_TEST_CASE(a_diversion_of_someone_else_is_left_alone, FakeSystem) {
  shell(dpkg + R"sh(dpkg-divert --quiet --package other --no-rename --add "$(pwd -P)/coders/dng.la")sh");
  const std::string before = state();
  BOOST_TEST(attempt(activate).status != 0);
  shell(deactivate);
  BOOST_TEST(state() == before);
}

BOOST_AUTO_TEST_SUITE_END()
