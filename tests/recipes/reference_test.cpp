// Holds the manual's tables to those of the core, and its links to its headings.

#include <boost/test/unit_test.hpp>

#include <regex>
#include <set>

#include "fixtures/ciff_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/ssi_builder.h"
#include "formats/mpo/mp_tags.h"
#include "pages.h"
#include "polyframe/polyframe.h"
#include "support/paths.h"
#include "support/process.h"
#include "tables.h"

namespace manual {
namespace {

/// A table follows its mark, and ends at an empty line.
std::string with_fresh_tables(std::string page, std::set<std::string>& found) {
  for (const auto& [name, table] : generated_tables()) {
    const std::string mark = "<!-- generated:" + name + " -->\n";
    const std::size_t at = page.find(mark);
    if (at == std::string::npos)
      continue;
    found.insert(name);
    const std::size_t last = std::min(page.find("\n\n", at), page.size() - 1);
    page.replace(at, last + 1 - at, mark + table);
  }
  return page;
}

/// The names that GitHub gives to a page's headings.
std::set<std::string> anchors_of(const std::string& page) {
  std::set<std::string> anchors;
  std::istringstream lines(page);
  bool in_code = false;
  for (std::string line; std::getline(lines, line);) {
    in_code = in_code != line.starts_with("```");
    if (in_code || !line.starts_with('#'))
      continue;
    std::string anchor;
    for (const unsigned char letter : line.substr(line.find(' ') + 1))
      if (std::isalnum(letter) != 0 || letter == ' ' || letter == '-' || letter == '_')
        anchor += letter == ' ' ? '-' : static_cast<char>(std::tolower(letter));
    anchors.insert(anchor);
  }
  return anchors;
}

} // namespace

BOOST_AUTO_TEST_SUITE(reference)

BOOST_AUTO_TEST_CASE(generated_tables_are_fresh) {
  std::set<std::string> found;
  for (const std::filesystem::path& page : pages()) {
    const std::string fresh = with_fresh_tables(text_of(page), found);
    if (std::getenv("POLYFRAME_REGENERATE") && fresh != text_of(page))
      fixtures::write_file(support::source_dir() / page, fixtures::text(fresh));
    BOOST_TEST((text_of(page) == fresh), page << " is stale. To renew it: POLYFRAME_REGENERATE=1 ctest --test-dir "
                                              << support::binary_dir() << " -R recipes.reference");
  }
  for (const auto& [name, table] : generated_tables())
    BOOST_TEST(found.contains(name), "no page has <!-- generated:" << name << " -->");
}

// The manual gives these with units and rules that no table of the core has.
BOOST_AUTO_TEST_CASE(metadata_names_are_documented) {
  std::set<std::string> names;
  for (const polyframe::TagInfo& tag : polyframe::mp::attribute_tags())
    names.emplace(tag.name);
  for (const fixtures::Sample& sample :
       {fixtures::stereo_mpo(32, 24), fixtures::panorama_mpo(), fixtures::stereo_jps(16, 16), fixtures::raw_crw()}) {
    const auto file = polyframe::File::open(polyframe::borrowed_source(sample.bytes, sample.name));
    for (const polyframe::Frame& frame : file.frames())
      for (const polyframe::Property& property : frame.properties)
        names.insert(property.name);
  }
  std::string manual;
  for (const std::filesystem::path& page : pages())
    manual += text_of(page);
  for (const std::string& name : names)
    BOOST_TEST(support::contains(manual, '`' + name + '`'), "no page names " << name);
}

BOOST_AUTO_TEST_CASE(links_lead_somewhere) {
  const std::regex link(R"(\]\(([^):#]*)#?([^):]*)\))");
  int count = 0;
  for (const std::filesystem::path& page : pages()) {
    const std::string text = text_of(page);
    for (std::sregex_iterator at(text.begin(), text.end(), link); at != std::sregex_iterator(); ++at, ++count) {
      const std::filesystem::path target = at->length(1) == 0 ? page : page.parent_path() / at->str(1);
      BOOST_TEST((std::filesystem::exists(support::source_dir() / target) &&
                  (at->length(2) == 0 || anchors_of(text_of(target)).contains(at->str(2)))),
                 page << " has a broken link: " << at->str());
    }
  }
  BOOST_TEST(count > 50);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace manual
