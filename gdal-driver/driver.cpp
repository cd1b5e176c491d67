#include <polyframe/modules.h>

#include <utility>

#include "aux_file.h"
#include "codec.h"
#include "compat/gdal_versions.h"
#include "errors.h"
#include "options.h"

namespace polyframe::driver {
namespace {

std::string codec_path;

/// Loads it on first use, or throws.
const Codec& codec() {
  static const Codec& loaded = *reinterpret_cast<decltype(&PolyframeGdalCodec)>(
      module_function(codec_path, "PolyframeGdalCodec"))(open_lent_source);
  return loaded;
}

template <auto rename_or_copy>
CPLErr move_files(const char* new_path, const char* old_path) {
  return guarded(CE_Failure, [&] {
    const CPLErr result = rename_or_copy(new_path, old_path);
    return result == CE_None ? relink_subdataset_overviews(new_path, old_path) : result;
  });
}

/// GDAL's callbacks are plain functions, so each row of the format table gets its own.
template <std::size_t row>
void set_callbacks(GDALDriver& driver) {
  driver.pfnIdentify = [](GDALOpenInfo* info) {
    return guarded<int>(GDAL_IDENTIFY_FALSE, [&] {
      const Claim claimed = claim(formats()[row].format, *info);
      if (claimed == Claim::by_extension || claimed == Claim::by_driver_list)
        return GDAL_IDENTIFY_UNKNOWN;
      return claimed == Claim::none ? GDAL_IDENTIFY_FALSE : GDAL_IDENTIFY_TRUE;
    });
  };
  driver.pfnOpen = [](GDALOpenInfo* info) {
    return guarded<GDALDataset*>(nullptr, [&] {
      const Claim claimed = claim(formats()[row].format, *info);
      return claimed == Claim::none ? nullptr : codec().open(formats()[row].format, *info, claimed);
    });
  };
  driver.pfnRename = move_files<GDALDriver::DefaultRename>;
  driver.pfnCopyFiles = move_files<GDALDriver::DefaultCopyFiles>;
  if (!formats()[row].writable)
    return;
  driver.pfnCreateCopy = [](const char* path, GDALDataset* source, int strict, auto options, GDALProgressFunc progress,
                            void* progress_data) {
    return guarded<GDALDataset*>(nullptr, [&] {
      return codec().create_copy(formats()[row].format, path, *source, options, strict != FALSE, progress,
                                 progress_data);
    });
  };
}

template <std::size_t... rows>
constexpr auto callback_setters(std::index_sequence<rows...> /*rows*/) {
  return std::array{&set_callbacks<rows>...};
}

void describe(GDALDriver& driver, const FormatInfo& info) {
  driver.SetDescription(info.name.data());
  driver.SetMetadataItem(GDAL_DMD_LONGNAME, info.description.data());
  driver.SetMetadataItem(GDAL_DMD_MIMETYPE, info.mime_type.data());
  std::string extensions;
  for (const std::string_view extension : info.extensions)
    extensions.append(extensions.empty() ? "" : " ").append(extension);
  if (!extensions.empty()) {
    driver.SetMetadataItem(GDAL_DMD_EXTENSIONS, extensions.c_str());
    driver.SetMetadataItem(GDAL_DMD_EXTENSION, info.extensions.front().data());
  }
  for (const char* capability : {GDAL_DCAP_RASTER, GDAL_DCAP_VIRTUALIO, GDAL_DMD_SUBDATASETS})
    driver.SetMetadataItem(capability, "YES");
  driver.SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, open_option_list().c_str());
  if (info.writable) {
    driver.SetMetadataItem(GDAL_DMD_CREATIONDATATYPES, "Byte");
    driver.SetMetadataItem(GDAL_DMD_CREATIONOPTIONLIST, creation_option_list().c_str());
  }
}

void register_drivers() {
  constexpr std::size_t most_formats = 8;
  constexpr auto setters = callback_setters(std::make_index_sequence<most_formats>());
  if (codec_path.empty())
    codec_path = path_beside_module(&codec_path, "polyframe/codec.so");
  install_lending_file_system();
  for (std::size_t row = 0; row < formats().size(); ++row) {
    if (GDALGetDriverByName(formats()[row].name.data()) != nullptr)
      continue;
    auto driver = std::make_unique<GDALDriver>();
    describe(*driver, formats()[row]);
    setters.at(row)(*driver);
    offer_subdataset_info(*driver);
    GetGDALDriverManager()->RegisterDriver(driver.release());
  }
}

} // namespace
} // namespace polyframe::driver

extern "C" [[gnu::visibility("default")]] void GDALRegister_Polyframe() {
  polyframe::driver::guarded(false, [] {
    if (GDAL_CHECK_VERSION("Polyframe") != FALSE)
      polyframe::driver::register_drivers();
    return true;
  });
}
