#pragma once

#include "options.h"
#include "read/metadata.h"
#include "read/world_file.h"

namespace polyframe::driver {

/// What was asked for.
struct Opening {
  Format driver = Format::mpo;
  std::string description;
  std::string path;
  std::optional<std::size_t> index; ///< Unset for the file itself, which shows its representative frame.
  Settings settings;
  bool before_overwrite = false; ///< See overwrite.h.
};

/// An opened file or subdataset. Nothing but the frame list and the .aux.xml file is read until it is asked for.
class Dataset final : public Raster {
public:
  /// `siblings` is the folder's listing, or null if there is none.
  Dataset(const File& file, Opening opening, char** siblings);
  ~Dataset() override;

  [[nodiscard]] const Opening& opening() const { return opening_; }

  // In dataset_metadata.cpp.
  char** GetMetadataDomainList() override;
  char** GetMetadata(const char* domain) override;
  const char* GetMetadataItem(const char* name, const char* domain) override;
  CPLErr SetMetadata(char** items, const char* domain) override;
  CPLErr SetMetadataItem(const char* name, const char* value, const char* domain) override;

  CPLErr GetGeoTransform(double* transform) override;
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
  const std::vector<std::unique_ptr<Raster>>* internal_overviews() override;
  GDALRasterBand* internal_mask() override;
  bool owns_sidecars() const override {
    return pam_name_.empty();
  }

private:
  /// The file as the JPEG or GTiff driver shows it, if this dataset stands in for that one.
  GDALDataset* stock();
  /// The same, if it has our size and bands too.
  GDALDataset* matching_stock();
  const WorldFile& world_file();
  /// What the file says, under what the .aux.xml file and the caller have set.
  Domains& domains();
  CPLStringList& structure();
  /// The list that stands in for GDAL's own in `domain`, if any.
  CPLStringList* own_list(const char* domain);

  Opening opening_;
  /// The entry in the .aux.xml file. Empty for the file itself with its pixels as stored.
  std::string pam_name_;
  bool building_overviews_ = false;
  std::optional<std::vector<std::unique_ptr<Raster>>> overviews_;
  std::optional<GDALDatasetUniquePtr> stock_;
  std::optional<CPLStringList> structure_;
  std::optional<CPLStringList> subdatasets_;
  std::optional<WorldFile> world_file_;
  std::optional<Domains> domains_;
};

} // namespace polyframe::driver
