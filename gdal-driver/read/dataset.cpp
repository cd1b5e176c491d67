#include "read/dataset.h"

#include <algorithm>

#include "errors.h"
#include "read/overviews.h"
#include "stock.h"
#include "write/overwrite.h"

namespace polyframe::driver {
namespace {

Selection select(const File& file, const Opening& opening) {
  const std::size_t index = opening.index.value_or(file.representative());
  return {file, opening.path, index, 1, opening.settings.apply_orientation ? file.frames()[index].orientation : 1};
}

/// Statistics and overviews hold for one set of pixels, so each frame, view and orientation has its own entry.
std::string pam_name_of(const Raster& raster, const Opening& opening) {
  const std::string variant = opening.settings.variant + (raster.orientation().turns() ? ",APPLY_ORIENTATION=yes" : "");
  return opening.index || !variant.empty() ? std::to_string(raster.index() + 1) + variant : "";
}

void copy_subdataset_entries(const char* pam_path, CPLXMLNode* to) {
  const Quiet quiet;
  const CPLXMLTreeCloser saved(CPLParseXMLFile(pam_path));
  CPLXMLNode* root = saved ? CPLGetXMLNode(saved.get(), "=PAMDataset") : nullptr;
  while (CPLXMLNode* entry = root != nullptr ? CPLGetXMLNode(root, "Subdataset") : nullptr) {
    CPLRemoveXMLChild(root, entry);
    CPLAddXMLChild(to, entry);
  }
}

} // namespace

Dataset::Dataset(const File& file, Opening opening, char** siblings)
    : Raster(select(file, opening)), opening_(std::move(opening)), pam_name_(pam_name_of(*this, opening_)) {
  SetDescription(opening_.description.c_str());
  if (!pam_name_.empty()) {
    SetPhysicalFilename(opening_.path.c_str());
    SetSubdatasetName(pam_name_.c_str());
  }
  GDALPamDataset::TryLoadXML(siblings);
  oOvManager.Initialize(this, pam_name_.empty() ? opening_.path.c_str() : ":::VIRTUAL:::", siblings);
  if (!pam_name_.empty()) {
    // GDAL remembers its first answer, and so never finds the file's own mask.
    std::array<char*, 1> no_siblings{};
    oOvManager.HaveMaskFile(no_siblings.data(), opening_.path.c_str());
  }
}

Dataset::~Dataset() {
  GDALPamDataset::FlushCache(true); // The base class would save without our SerializeToXML.
}

// Left alone, GDAL drops the subdatasets' entries when it saves the file's, and deletes them all to save an empty one.
CPLXMLNode* Dataset::SerializeToXML(const char* vrt_path) {
  CPLXMLNode* own = GDALPamDataset::SerializeToXML(vrt_path);
  if (psPam == nullptr || psPam->pszPamFilename == nullptr)
    return own;
  CPLXMLTreeCloser tree(own != nullptr ? own : CPLCreateXMLNode(nullptr, CXT_Element, "PAMDataset"));
  if (pam_name_.empty())
    copy_subdataset_entries(psPam->pszPamFilename, tree.get());
  return tree->psChild != nullptr || !pam_name_.empty() ? tree.release() : nullptr;
}

GDALDataset* Dataset::stock() {
  if (!stock_)
    stock_ = pam_name_.empty() ? open_with_stock_driver(opening_.path) : nullptr;
  return stock_->get();
}

GDALDataset* Dataset::matching_stock() {
  GDALDataset* other = stock();
  const bool matches = other != nullptr && Size{other->GetRasterXSize(), other->GetRasterYSize()} == size() &&
                       other->GetRasterCount() == nBands;
  return matches ? other : nullptr;
}

// GDAL appends a mask to a plain JPEG, which then comes to us if it is named .mpo.
GDALRasterBand* Dataset::internal_mask() {
  return guarded<GDALRasterBand*>(nullptr, [&]() -> GDALRasterBand* {
    GDALDataset* other = file().frames().size() == 1 ? matching_stock() : nullptr;
    if (other == nullptr)
      return nullptr;
    const Quiet quiet;
    GDALRasterBand& band = *other->GetRasterBand(1);
    return band.GetMaskFlags() == GMF_PER_DATASET ? band.GetMaskBand() : nullptr;
  });
}

const std::vector<std::unique_ptr<Raster>>* Dataset::internal_overviews() {
  if (building_overviews_)
    return nullptr;
  // An .ovr file of another shape is of what another driver shows, such as both halves of an SSI.
  if (GDALRasterBand* external = oOvManager.IsInitialized() != FALSE ? oOvManager.GetOverview(1, 0) : nullptr)
    if (has_same_shape({external->GetXSize(), external->GetYSize()}, size()))
      return nullptr;
  if (!overviews_) {
    overviews_.emplace();
    if (opening_.settings.internal_overviews)
      guarded(false, [&] {
        overviews_ = make_overviews(*this, opening_.settings.variant.empty());
        return true;
      });
  }
  return &*overviews_;
}

CPLErr Dataset::IBuildOverviews(const char* resampling, int level_count, const int* levels, int band_count,
                                const int* bands, GDALProgressFunc progress, void* progress_data,
                                CSLConstList options) {
  if (!pam_name_.empty() && psPam == nullptr) {
    CPLError(CE_Failure, CPLE_NotSupported,
             "%s: the overviews of a frame or view are listed in the .aux.xml file, which GDAL_PAM_ENABLED forbids",
             GetDescription());
    return CE_Failure;
  }
  building_overviews_ = true; // GDAL would try to refresh ours.
  const CPLErr result = GDALPamDataset::IBuildOverviews(resampling, level_count, levels, band_count, bands, progress,
                                                        progress_data, options);
  building_overviews_ = false;
  return result;
}

// A world file describes the pixels that the JPEG or GTiff driver showed: one picture, or an SSI as stored.
const WorldFile& Dataset::world_file() {
  if (!world_file_) {
    const View view = opening_.settings.core.view;
    const bool applies = index() == file().representative() && !orientation().turns() &&
                         (opening_.settings.variant.empty() || view == View::stored || view == View::sensor);
    const bool has_read = applies && guarded(false, [&] {
                            world_file_.emplace(opening_.path, oOvManager.GetSiblingFiles());
                            return true;
                          });
    if (!has_read)
      world_file_.emplace();
  }
  return *world_file_;
}

CPLErr Dataset::GetGeoTransform(double* transform) {
  const CPLErr saved = GDALPamDataset::GetGeoTransform(transform);
  if (saved == CE_None || !world_file().transform())
    return saved;
  std::ranges::copy(*world_file().transform(), transform);
  return CE_None;
}

const OGRSpatialReference* Dataset::GetSpatialRef() const {
  if (const OGRSpatialReference* saved = GDALPamDataset::GetSpatialRef())
    return saved;
  auto& self = const_cast<Dataset&>(*this); // GDAL's const getters load lazily.
  if (self.GetGCPCount() > 0)
    return nullptr;
  if (const OGRSpatialReference* crs = self.world_file().crs())
    return crs;
  return self.domains().crs.IsEmpty() ? nullptr : &self.domains().crs;
}

int Dataset::GetGCPCount() {
  const int saved = GDALPamDataset::GetGCPCount();
  return saved > 0 ? saved : world_file().gcp_count();
}

const GDAL_GCP* Dataset::GetGCPs() {
  return GDALPamDataset::GetGCPCount() > 0 ? GDALPamDataset::GetGCPs() : world_file().gcps();
}

const OGRSpatialReference* Dataset::GetGCPSpatialRef() const {
  auto& self = const_cast<Dataset&>(*this);
  if (self.GDALPamDataset::GetGCPCount() > 0 || self.world_file().gcp_count() == 0)
    return GDALPamDataset::GetGCPSpatialRef();
  return self.world_file().crs();
}

char** Dataset::GetFileList() {
  return guarded<char**>(nullptr, [&] {
    CPLStringList files(GDALPamDataset::GetFileList());
    if (files.FindString(opening_.path.c_str()) < 0)
      files.InsertString(0, opening_.path.c_str());
    // If the source of a copy shares a world file with the target, GDAL unlinks the target without asking us.
    if (opening_.before_overwrite)
      expect_overwrite(opening_.path);
    else if (!world_file().path().empty())
      files.AddString(world_file().path().c_str());
    return files.StealList();
  });
}

} // namespace polyframe::driver
