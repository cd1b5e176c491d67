#include "write/recipe.h"

#include <polyframe/error.h>

#include "compat/gdal_versions.h"
#include "errors.h"
#include "stock.h"

namespace polyframe::driver {
namespace {

/// The elements that have a SourceFilename.
void find_sources(CPLXMLNode* node, std::vector<CPLXMLNode*>& found) {
  for (; node != nullptr; node = node->psNext) {
    if (node->eType != CXT_Element)
      continue;
    if (CPLGetXMLNode(node, "SourceFilename") != nullptr)
      found.push_back(node);
    else
      find_sources(node->psChild, found);
  }
}

std::vector<CPLXMLNode*> sources_in(const CPLXMLTreeCloser& tree) {
  std::vector<CPLXMLNode*> found;
  find_sources(tree.get(), found);
  return found;
}

std::string name_of(const CPLXMLNode* source, const std::string& folder) {
  const char* name = CPLGetXMLValue(source, "SourceFilename", "");
  const bool relative = CPLTestBool(CPLGetXMLValue(source, "SourceFilename.relativeToVRT", "0"));
  return relative ? CPLProjectRelativeFilename(folder.c_str(), name) : name;
}

} // namespace

std::optional<Recipe> Recipe::of(GDALDataset& dataset) {
  const Quiet quiet;
  CSLConstList xml = has_driver(dataset, "VRT") ? dataset.GetMetadata("xml:VRT") : nullptr;
  if (xml == nullptr || *xml == nullptr)
    return std::nullopt;
  const CPLXMLTreeCloser tree(CPLParseXMLString(*xml));
  const std::vector<CPLXMLNode*> sources = sources_in(tree);
  if (sources.empty())
    return std::nullopt;

  const std::string folder = STARTS_WITH(dataset.GetDescription(), "<") ? "" : CPLGetPath(dataset.GetDescription());
  Recipe recipe;
  recipe.xml_ = *xml;
  recipe.input_ = name_of(sources.front(), folder);
  for (const CPLXMLNode* source : sources)
    if (name_of(source, folder) != recipe.input_)
      return std::nullopt;
  for (CPLXMLNode* item = CPLGetXMLNode(sources.front(), "OpenOptions.OOI"); item != nullptr; item = item->psNext)
    recipe.open_options_.SetNameValue(CPLGetXMLValue(item, "key", ""), CPLGetXMLValue(item, nullptr, ""));
  return recipe;
}

GDALDatasetUniquePtr Recipe::open_input(const char* driver) const {
  const Quiet quiet;
  const std::array<const char*, 2> drivers{driver, nullptr};
  return GDALDatasetUniquePtr(GDALDataset::Open(input_.c_str(), GDAL_OF_RASTER | GDAL_OF_INTERNAL,
                                                driver != nullptr ? drivers.data() : nullptr, open_options_.List()));
}

GDALDatasetUniquePtr Recipe::applied_to(const std::string& name) const {
  const CPLXMLTreeCloser tree(CPLParseXMLString(xml_.c_str()));
  for (CPLXMLNode* source : sources_in(tree)) {
    CPLSetXMLValue(source, "SourceFilename", name.c_str());
    CPLSetXMLValue(source, "SourceFilename.#relativeToVRT", "0");
  }
  const OwnedText xml(CPLSerializeXMLTree(tree.get()));
  GDALDatasetUniquePtr result(xml ? GDALDataset::Open(xml.get(), GDAL_OF_RASTER) : nullptr);
  if (!result)
    throw Error(ErrorKind::io, name, "cannot be given the same changes as the first frame");
  return result;
}

} // namespace polyframe::driver
