#include "write/recipe.h"

#include <gdal_utils.h>
#include <polyframe/error.h>
#include <polyframe/format.h>

#include <cmath>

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

constexpr const char* overview_option = "OVERVIEW_LEVEL";

/// The dataset that a step reads.
struct StepInput {
  std::string name;
  CPLStringList options;
  std::optional<Affine> geometry;
};

std::optional<Affine> geometry_of(CPLXMLNode* source) {
  const CPLXMLNode* from = CPLGetXMLNode(source, "SrcRect");
  const CPLXMLNode* to = CPLGetXMLNode(source, "DstRect");
  if (from == nullptr || to == nullptr)
    return std::nullopt;
  const auto number = [](const CPLXMLNode* rect, const char* name) { return CPLAtof(CPLGetXMLValue(rect, name, "0")); };
  const Affine scale{number(to, "xSize") / number(from, "xSize"),
                     0,
                     number(to, "xOff"),
                     0,
                     number(to, "ySize") / number(from, "ySize"),
                     number(to, "yOff")};
  return std::isnormal(scale.determinant())
             ? std::optional(Affine::shift(-number(from, "xOff"), -number(from, "yOff")).then(scale))
             : std::nullopt;
}

std::optional<StepInput> input_of_vrt(const char* xml, const char* description) {
  const CPLXMLTreeCloser tree(CPLParseXMLString(xml));
  const std::vector<CPLXMLNode*> sources = sources_in(tree);
  if (sources.empty())
    return std::nullopt;
  const std::string folder = STARTS_WITH(description, "<") ? "" : CPLGetPath(description);
  StepInput input{name_of(sources.front(), folder), {}, geometry_of(sources.front())};
  for (CPLXMLNode* source : sources) {
    if (name_of(source, folder) != input.name)
      return std::nullopt;
    if (geometry_of(source) != input.geometry)
      input.geometry.reset();
  }
  for (CPLXMLNode* item = CPLGetXMLNode(sources.front(), "OpenOptions.OOI"); item != nullptr; item = item->psNext)
    input.options.SetNameValue(CPLGetXMLValue(item, "key", ""), CPLGetXMLValue(item, nullptr, ""));
  return input;
}

GDALDatasetUniquePtr open_step_input(const StepInput& input, const char* driver = nullptr) {
  const std::array<const char*, 2> drivers{driver, nullptr};
  return GDALDatasetUniquePtr(GDALDataset::Open(input.name.c_str(), GDAL_OF_RASTER | GDAL_OF_INTERNAL,
                                                driver != nullptr ? drivers.data() : nullptr, input.options.List()));
}

const char* vrt_text(GDALDataset& dataset) {
  CSLConstList xml = has_driver(dataset, "VRT") ? dataset.GetMetadata("xml:VRT") : nullptr;
  return xml != nullptr ? *xml : nullptr;
}

/// The text of a VRT that does to `input` what `xml` does to its own. A VRT takes another's text as a file name.
std::string vrt_around(const std::string& xml, const StepInput& input) {
  const CPLXMLTreeCloser tree(CPLParseXMLString(xml.c_str()));
  for (CPLXMLNode* source : sources_in(tree)) {
    CPLSetXMLValue(source, "SourceFilename", input.name.c_str());
    CPLSetXMLValue(source, "SourceFilename.#relativeToVRT", "0");
    if (CPLXMLNode* options = CPLGetXMLNode(source, "OpenOptions"); options != nullptr && input.options.empty()) {
      CPLRemoveXMLChild(source, options);
      CPLDestroyXMLNode(options);
    }
  }
  const OwnedText text(CPLSerializeXMLTree(tree.get()));
  return text ? text.get() : "";
}

/// Another frame need not have the same overviews, so it is averaged to that size.
std::string vrt_of_size(Size size, const StepInput& input) {
  const GDALDatasetUniquePtr full = open_step_input(input);
  CPLStringList arguments(CSLTokenizeString(CPLSPrintf("-of VRT -r average -outsize %d %d", size.width, size.height)));
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(arguments.List(), nullptr), GDALTranslateOptionsFree);
  const GDALDatasetUniquePtr small(
      full ? GDALDataset::FromHandle(GDALTranslate("", GDALDataset::ToHandle(full.get()), options.get(), nullptr))
           : nullptr);
  const char* xml = small ? vrt_text(*small) : nullptr;
  return xml != nullptr ? vrt_around(xml, input) : "";
}

} // namespace

std::optional<Recipe> Recipe::of(GDALDataset& dataset) {
  constexpr std::size_t most_steps = 16;
  const Quiet quiet;
  Recipe recipe;
  for (GDALDataset* made = &dataset; recipe.steps_.size() < most_steps; made = recipe.input_.get()) {
    const bool is_overview = CSLFetchNameValue(made->GetOpenOptions(), overview_option) != nullptr;
    const char* xml = is_overview ? nullptr : vrt_text(*made);
    std::optional<StepInput> input = xml != nullptr ? input_of_vrt(xml, made->GetDescription()) : std::nullopt;
    if (is_overview) {
      input = StepInput{made->GetDescription(), CPLStringList(CSLDuplicate(made->GetOpenOptions()))};
      input->options.SetNameValue(overview_option, nullptr);
    }
    GDALDatasetUniquePtr opened = input ? open_step_input(*input) : nullptr;
    if (!input || !opened)
      break;
    // A VRT does not record `-if MPO`, but it has the metadata that only we give.
    if (has_driver(*opened, "JPEG") && dataset.GetMetadataItem("FRAME_ROLE") != nullptr &&
        opened->GetMetadataItem("FRAME_ROLE") == nullptr) {
      const bool is_ssi = dataset.GetMetadataItem("SSI_ImageArrangement") != nullptr;
      if (GDALDatasetUniquePtr ours =
              open_step_input(*input, format_info(is_ssi ? Format::ssi : Format::mpo).name.data()))
        opened = std::move(ours);
    }
    const Size size{made->GetRasterXSize(), made->GetRasterYSize()};
    if (is_overview)
      input->geometry = Affine::resize({opened->GetRasterXSize(), opened->GetRasterYSize()}, size);
    recipe.geometry_ =
        input->geometry && recipe.geometry_ ? std::optional(input->geometry->then(*recipe.geometry_)) : std::nullopt;
    recipe.steps_.insert(recipe.steps_.begin(), {xml != nullptr ? xml : "", size});
    recipe.open_options_ = input->options;
    recipe.input_ = std::move(opened);
  }
  return recipe.input_ ? std::optional(std::move(recipe)) : std::nullopt;
}

GDALDatasetUniquePtr Recipe::applied_to(const std::string& name) const {
  StepInput input{name, open_options_};
  for (const Step& step : steps_)
    input = {step.xml.empty() ? vrt_of_size(step.size, input) : vrt_around(step.xml, input)};
  GDALDatasetUniquePtr result = open_step_input(input);
  if (!result)
    throw Error(ErrorKind::io, name, "cannot be given the same changes as the first frame");
  return result;
}

} // namespace polyframe::driver
