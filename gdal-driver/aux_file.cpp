#include "aux_file.h"

#include <algorithm>
#include <vector>

#include "errors.h"
#include "vsi.h"
#include "xml.h"

namespace polyframe::driver {
namespace {

std::string aux_path_of(const std::string& image_path) {
  return image_path + ".aux.xml";
}

CPLXMLTreeCloser read_aux_file(const std::string& path) {
  const Quiet quiet;
  return CPLXMLTreeCloser(CPLParseXMLFile(path.c_str()));
}

std::vector<CPLXMLNode*> subdataset_entries(const CPLXMLTreeCloser& tree) {
  return children_named(CPLGetXMLNode(tree.get(), "=PAMDataset"), "Subdataset");
}

/// How GDAL writes a name that is relative to the image's folder.
std::string relative_name(const std::string& image_path) {
  return std::string(":::BASE:::") + CPLGetFilename(image_path.c_str());
}

struct OverviewLink {
  CPLXMLNode* item;
  std::string suffix; ///< "_0.ovr"
};

/// An entry may name any file. Only those that GDAL named after the image are the image's to delete or move.
std::vector<OverviewLink> overview_links(const CPLXMLTreeCloser& tree, const std::string& image_path) {
  constexpr int most_files = 100; // As many as GDAL makes.
  const std::string start = relative_name(image_path) + "_";
  std::vector<OverviewLink> links;
  for (CPLXMLNode* entry : subdataset_entries(tree))
    for (CPLXMLNode* domain : children_named(CPLGetXMLNode(entry, "PAMDataset"), "Metadata"))
      for (CPLXMLNode* item : children_named(domain, "MDI")) {
        const std::string name = CPLGetXMLValue(item, nullptr, "");
        if (!EQUAL(CPLGetXMLValue(item, "key", ""), "OVERVIEW_FILE") || !name.starts_with(start))
          continue;
        const GIntBig number = std::clamp<GIntBig>(CPLAtoGIntBig(&name[start.size()]), 0, most_files);
        if (const std::string end = std::to_string(number) + ".ovr"; name == start + end)
          links.push_back({item, "_" + end});
      }
  return links;
}

} // namespace

void copy_subdataset_entries(const char* aux_path, CPLXMLNode* to) {
  const CPLXMLTreeCloser saved = read_aux_file(aux_path);
  for (CPLXMLNode* entry : subdataset_entries(saved)) {
    CPLRemoveXMLChild(CPLGetXMLNode(saved.get(), "=PAMDataset"), entry);
    CPLAddXMLChild(to, entry);
  }
}

CPLStringList subdataset_overview_files(const std::string& image_path) {
  CPLStringList files;
  for (const OverviewLink& link : overview_links(read_aux_file(aux_path_of(image_path)), image_path))
    if (const std::string path = image_path + link.suffix; is_regular_file(path))
      files.AddString(path.c_str());
  return files;
}

CPLErr relink_subdataset_overviews(const std::string& new_path, const std::string& old_path) {
  const CPLXMLTreeCloser tree = read_aux_file(aux_path_of(new_path));
  const std::vector<OverviewLink> links = overview_links(tree, old_path);
  for (const OverviewLink& link : links)
    CPLSetXMLValue(link.item, "", (relative_name(new_path) + link.suffix).c_str());
  const bool saved = links.empty() || CPLSerializeXMLTreeToFile(tree.get(), aux_path_of(new_path).c_str()) != FALSE;
  return saved ? CE_None : CE_Failure;
}

} // namespace polyframe::driver
