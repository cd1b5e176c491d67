#include "write/vrt_step.h"

#include <gdal_proxy.h>

#include <cmath>

#include "compat/vrt_sources.h"
#include "stock.h"
#include "xml.h"

namespace polyframe::driver {
namespace {

/// Of all bands. Empty if some pixels come from anything but a band of another dataset.
std::vector<VRTSimpleSource*> simple_sources(GDALDataset& vrt) {
  std::vector<VRTSimpleSource*> found;
  for (GDALRasterBand* band : vrt.GetBands()) {
    auto* sourced = dynamic_cast<VRTSourcedRasterBand*>(band);
    if (sourced == nullptr)
      return {};
    for (VRTSource* source : sources_of(*sourced))
      found.push_back(dynamic_cast<VRTSimpleSource*>(source));
  }
  return std::ranges::count(found, nullptr) == 0 ? found : std::vector<VRTSimpleSource*>();
}

/// The same in a VRT's XML.
std::vector<CPLXMLNode*> source_elements(const CPLXMLTreeCloser& tree) {
  std::vector<CPLXMLNode*> found;
  for (CPLXMLNode* band : children_named(tree.get(), "VRTRasterBand"))
    for (CPLXMLNode* node = band->psChild; node != nullptr; node = node->psNext)
      if (CPLGetXMLNode(node, "SourceBand") != nullptr && !EQUAL(node->pszValue, "Overview"))
        found.push_back(node);
  return found;
}

void remove_children(CPLXMLNode* parent, std::initializer_list<const char*> names) {
  for (const char* name : names)
    for (CPLXMLNode* child : children_named(parent, name)) {
      CPLRemoveXMLChild(parent, child);
      CPLDestroyXMLNode(child);
    }
}

GDALDataset* dataset_of(VRTSimpleSource& source) {
  GDALRasterBand* band =
      source.GetMaskBandMainBand() != nullptr ? source.GetMaskBandMainBand() : source.GetRasterBand();
  return band != nullptr ? band->GetDataset() : nullptr;
}

/// A VRT that was read from a file may have a proxy for each mention of a name.
bool is_same_input(GDALDataset* a, GDALDataset* b) {
  if (a == b || dynamic_cast<GDALProxyPoolDataset*>(a) == nullptr || dynamic_cast<GDALProxyPoolDataset*>(b) == nullptr)
    return a == b;
  const auto options = [](GDALDataset* each) {
    return std::vector<std::string>(each->GetOpenOptions(), each->GetOpenOptions() + CSLCount(each->GetOpenOptions()));
  };
  return std::string_view(a->GetDescription()) == b->GetDescription() && options(a) == options(b);
}

std::optional<Affine> geometry_of(const CPLXMLNode* source) {
  const auto placement = [&](const std::string& rect) {
    const auto number = [&](const char* name, const char* unset) {
      return CPLAtof(CPLGetXMLValue(source, (rect + name).c_str(), unset));
    };
    return Affine{number(".xSize", "1"), 0, number(".xOff", "0"), 0, number(".ySize", "1"), number(".yOff", "0")};
  };
  const Affine from = placement("SrcRect");
  const Affine to = placement("DstRect");
  const Affine scale{to.xx / from.xx, 0, to.x0, 0, to.yy / from.yy, to.y0};
  return std::isnormal(scale.determinant()) ? std::optional(Affine::shift(-from.x0, -from.y0).then(scale))
                                            : std::nullopt;
}

} // namespace

std::optional<VrtStep> VrtStep::of(VRTDataset& vrt) {
  const std::vector<VRTSimpleSource*> sources = simple_sources(vrt);
  VrtStep step{sources.empty() ? nullptr : dataset_of(*sources.front())};
  const auto reads_input = [&](VRTSimpleSource* each) { return is_same_input(dataset_of(*each), step.input); };
  if (sources.empty() || !std::ranges::all_of(sources, reads_input))
    return std::nullopt;

  const CPLXMLTreeCloser tree(vrt.SerializeToXML(""));
  remove_children(tree.get(), {"Metadata", "MaskBand", "OverviewList"});
  for (CPLXMLNode* band : children_named(tree.get(), "VRTRasterBand"))
    remove_children(band, {"MaskBand", "Overview"});
  const std::vector<CPLXMLNode*> elements = source_elements(tree);
  if (elements.size() != sources.size())
    return std::nullopt;
  step.geometry = geometry_of(elements.front());
  for (CPLXMLNode* element : elements) {
    if (geometry_of(element) != step.geometry)
      step.geometry.reset();
    remove_children(element, {"VRTDataset", "SourceFilename", "OpenOptions"});
    CPLSetXMLValue(element, "SourceFilename", "unset"); // GDAL wants a name, but opens none that has got a band.
  }
  step.xml = text_of(tree);
  return step;
}

VrtStep VrtStep::averaging(Size full, GDALDataset& overview) {
  const Size size = size_of(overview);
  VRTDataset vrt(size.width, size.height);
  for (GDALRasterBand* band : overview.GetBands()) {
    vrt.AddBand(band->GetRasterDataType());
    auto& added = dynamic_cast<VRTSourcedRasterBand&>(*vrt.GetRasterBand(band->GetBand()));
    added.AddSimpleSource("unset", band->GetBand(), 0, 0, full.width, full.height, 0, 0, size.width, size.height);
    dynamic_cast<VRTSimpleSource&>(*sources_of(added).front()).SetResampling("average");
  }
  return {&overview, Affine::resize(full, size), text_of(CPLXMLTreeCloser(vrt.SerializeToXML("")))};
}

HeldDataset VrtStep::applied_to(GDALDataset& other) const {
  HeldDataset vrt(GDALDataset::Open(xml.c_str(), GDAL_OF_RASTER | GDAL_OF_INTERNAL));
  const CPLXMLTreeCloser tree(CPLParseXMLString(xml.c_str()));
  const std::vector<CPLXMLNode*> elements = source_elements(tree);
  const std::vector<VRTSimpleSource*> sources = vrt ? simple_sources(*vrt) : std::vector<VRTSimpleSource*>();
  if (sources.size() != elements.size())
    return nullptr;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const char* name = CPLGetXMLValue(elements[i], "SourceBand", ""); // "2", or "mask,2"
    const bool is_mask = STARTS_WITH(name, "mask,");
    GDALRasterBand* band = other.GetRasterBand(static_cast<int>(CPLAtoGIntBig(is_mask ? name + 5 : name)));
    if (band == nullptr)
      return nullptr;
    is_mask ? sources[i]->SetSrcMaskBand(band) : sources[i]->SetSrcBand(band);
    other.Reference(); // The source releases it.
  }
  return vrt;
}

} // namespace polyframe::driver
