#pragma once

#include <map>

#include "options.h"
#include "read/metadata.h"
#include "read/variant.h"
#include "read/world_file.h"

namespace polyframe::driver {

/// What was asked for.
struct Opening {
  Format driver = Format::mpo;
  std::string description;
  std::string path;
  std::optional<std::size_t> index; ///< Unset for the file itself, which shows its representative frame.
  Settings settings;
  std::shared_ptr<const Source> source; ///< For the JPEG or GTiff driver to read; null leaves those out.
  OpenOptions options;                  ///< Those in effect, with the site's defaults.
  Variant variant;
};

/// What a `Dataset` shows. It keeps the file open.
struct OpenFrame {
  Selection selection;
  Opening opening;
};

/// An opened file or subdataset. Nothing but the frame list and the .aux.xml file is read until it is asked for.
class Dataset final : public Raster {
public:
  /// `siblings` is the folder's listing, or null if there is none.
  Dataset(const File& file, Opening opening, CSLConstList siblings);
  ~Dataset() override;

  // In dataset_metadata.cpp.
  /// Set if `dataset` is ours, or is GDAL's proxy for one of ours or for its overview.
  [[nodiscard]] static std::optional<OpenFrame> behind(GDALDataset& dataset);
  char** GetMetadataDomainList() override;
  MetadataList GetMetadata(const char* domain) override;
  const char* GetMetadataItem(const char* name, const char* domain) override;
  CPLErr SetMetadata(MetadataList items, const char* domain) override;
  CPLErr SetMetadataItem(const char* name, const char* value, const char* domain) override;

  // In dataset_sidecars.cpp.
  const OGRSpatialReference* GetSpatialRef() const override;
  int GetGCPCount() override;
  const GDAL_GCP* GetGCPs() override;
  const OGRSpatialReference* GetGCPSpatialRef() const override;
  char** GetFileList() override;

#if POLYFRAME_HAS_COMPRESSED_DATA
  CPLStringList GetCompressionFormats(int x, int y, int width, int height, int band_count, const int* bands) override;
  CPLErr ReadCompressedData(const char* format, int x, int y, int width, int height, int band_count, const int* bands,
                            void** buffer, size_t* size, char** detailed_format) override;
#endif

protected:
  CPLXMLNode* SerializeToXML(const char* vrt_path) override;
  CPLErr IBuildOverviews(const char* resampling, int level_count, const int* levels, int band_count, const int* bands,
                         GDALProgressFunc progress, void* progress_data, CSLConstList options) override;
  const Overviews* internal_overviews() override;
  GDALRasterBand* internal_mask() override;
  GDALDataset* matching_stock() override;
  std::optional<GeoTransform> geo_transform() override;
  bool owns_sidecars() const override {
    return pam_name_.empty();
  }

private:
  struct ControlPoints {
    int count = 0;
    const GDAL_GCP* points = nullptr;
    const OGRSpatialReference* crs = nullptr;
  };

  /// Whether this is the picture that the file shows by default, and is not turned, cropped or composed.
  [[nodiscard]] bool is_representative_in_place() const;
  /// The file as the JPEG or GTiff driver shows it, if this dataset is the file or its representative picture.
  GDALDataset* stock();
  /// The same, if it is worth asking for more domains and subdatasets.
  GDALDataset* stock_with_extras();
  /// The file as opened without options, for its sidecars alone.
  Dataset& plain();
  /// The same, if its georeferencing fits this dataset and this is another.
  Dataset* georeferenced_like();
  const WorldFile& world_file();
  const OGRSpatialReference* sidecar_crs();
  ControlPoints control_points();
  CPLStringList& subdatasets();
  /// Those that only the JPEG or GTiff driver knows, such as DJI.
  std::map<CPLString, CPLStringList>& further_domains();
  /// What the file says, under what the .aux.xml file and the caller have set.
  Domains& domains();
  CPLStringList& structure();
  /// The list that stands in for GDAL's own in `domain`, if any.
  CPLStringList* own_list(const char* domain);

  Opening opening_;
  /// The entry in the .aux.xml file. Empty for the file itself with its pixels as stored.
  std::string pam_name_;
  bool building_overviews_ = false;
  std::optional<GDALDatasetUniquePtr> stock_;
  std::optional<CPLStringList> structure_;
  std::optional<CPLStringList> subdatasets_;
  std::optional<std::map<CPLString, CPLStringList>> further_domains_;
  std::unique_ptr<Dataset> plain_;
  std::optional<WorldFile> world_file_;
  std::optional<Domains> domains_;
};

} // namespace polyframe::driver
