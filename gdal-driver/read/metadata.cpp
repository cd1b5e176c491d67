#include "read/metadata.h"

#include <algorithm>

#include "errors.h"
#include "names.h"
#include "stock.h"

namespace polyframe::driver {
namespace {

std::size_t domain_index(const char* domain) {
  const auto is_it = [&](const char* name) { return EQUAL(name, domain != nullptr ? domain : ""); };
  return std::ranges::find_if(Domains::names, is_it) - Domains::names.begin();
}

void add_missing(CPLStringList& to, CSLConstList from) {
  for (const auto& [key, value] : pairs_of(from))
    if (to.FetchNameValue(key.c_str()) == nullptr)
      to.AddNameValue(as_text(key).c_str(), as_text(value).c_str());
}

void add_jpeg_items(Domains& domains, const Metadata& metadata) {
  const Quiet quiet; // The JPEG driver's complaints would name a file that the user has never seen.
  if (const GDALDatasetUniquePtr carrier = open_with_stock_driver(memory_source(metadata_as_jpeg(metadata), ""))) {
    add_missing(domains[""], carrier->GetMetadata());
    add_missing(domains["FLIR"], carrier->GetMetadata("FLIR"));
    domains["xml:XMP"] = CSLConstList{carrier->GetMetadata("xml:XMP")};
    if (const OGRSpatialReference* crs = carrier->GetSpatialRef())
      domains.crs = *crs;
  }
  // These may be longer than a JPEG segment.
  if (!metadata.xmp.empty())
    domains["xml:XMP"].Clear().AddString(std::string(metadata.xmp.begin(), metadata.xmp.end()).c_str());
  if (!metadata.icc.empty()) {
    const OwnedText profile(CPLBase64Encode(static_cast<int>(metadata.icc.size()), metadata.icc.data()));
    domains["COLOR_PROFILE"].SetNameValue("SOURCE_ICC_PROFILE", profile.get());
  }
}

/// In the GTiff driver's spelling, which is the one that GDAL's writers know.
void add_resolution(CPLStringList& items, const Resolution& resolution) {
  static constexpr std::array units{"1 (unitless)", "2 (pixels/inch)", "3 (pixels/cm)"};
  if (resolution.unit == Resolution::Unit::none && resolution.x == resolution.y)
    return;
  items.SetNameValue("TIFFTAG_XRESOLUTION", CPLSPrintf("%.8g", resolution.x));
  items.SetNameValue("TIFFTAG_YRESOLUTION", CPLSPrintf("%.8g", resolution.y));
  items.SetNameValue("TIFFTAG_RESOLUTIONUNIT", units.at(static_cast<std::size_t>(resolution.unit)));
}

void add_frame_items(CPLStringList& items, const Frame& frame, std::size_t index) {
  items.AddNameValue("FRAME_NUMBER", std::to_string(index + 1).c_str());
  items.AddNameValue("FRAME_ROLE", std::string(role_name(frame.role)).c_str());
  items.AddNameValue("FRAME_LABEL", frame.label.c_str());
  if (frame.parent)
    items.AddNameValue("FRAME_PARENT", std::to_string(*frame.parent + 1).c_str());
  if (frame.position)
    items.AddNameValue("FRAME_POSITION", CPLSPrintf("%d,%d", frame.position->x, frame.position->y));
  for (const Property& property : frame.properties)
    items.AddNameValue(property_key(property).c_str(), property.value.c_str());
  if (frame.resolution)
    add_resolution(items, *frame.resolution);
}

} // namespace

bool Domains::has(const char* domain) {
  return domain_index(domain) < names.size();
}

CPLStringList& Domains::operator[](const char* domain) {
  return lists.at(domain_index(domain));
}

std::string as_text(const std::string& value) {
  const bool has_controls = std::ranges::any_of(value, [](unsigned char c) { return c < 0x20 || c == 0x7F; });
  return has_controls || CPLIsUTF8(value.c_str(), -1) == FALSE ? clean_text(value) : value;
}

std::string property_key(const Property& property) {
  return std::string(format_info(property.format).name) + "_" + property.name;
}

std::optional<Property> property_for(const std::string& key, const std::string& value) {
  for (const FormatInfo& info : formats())
    if (const std::string prefix = property_key({info.format}); key.starts_with(prefix))
      return Property{info.format, key.substr(prefix.size()), clean_text(value)};
  return std::nullopt;
}

std::vector<std::pair<std::string, std::string>> pairs_of(CSLConstList items) {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (; items != nullptr && *items != nullptr; ++items) {
    const std::string_view item = *items;
    if (const std::size_t equals = item.find('='); equals != std::string_view::npos)
      pairs.emplace_back(item.substr(0, equals), item.substr(equals + 1));
  }
  return pairs;
}

Domains frame_domains(const File& file, std::size_t index, const Metadata& metadata, bool turned) {
  const Frame& frame = file.frames()[index];
  Domains domains;
  CPLStringList& items = domains[""];
  add_frame_items(items, frame, index);
  if (metadata != Metadata())
    add_jpeg_items(domains, metadata);
  if (frame.orientation != 1) {
    const std::string orientation = std::to_string(frame.orientation);
    items.SetNameValue("EXIF_Orientation", turned ? nullptr : orientation.c_str());
    items.SetNameValue("original_EXIF_Orientation", turned ? orientation.c_str() : nullptr);
  }
  return domains;
}

void add_tiff_items(Domains& domains, GDALDataset& tiff) {
  const Quiet quiet;
  add_missing(domains[""], tiff.GetMetadata());
  add_missing(domains["COLOR_PROFILE"], tiff.GetMetadata("COLOR_PROFILE"));
  if (domains["xml:XMP"].empty())
    domains["xml:XMP"] = CSLConstList{tiff.GetMetadata("xml:XMP")};
  if (CSLConstList exif = tiff.GetMetadata("EXIF")) {
    // Writers take this domain instead of the default one, so it has to be complete.
    for (const auto& [key, value] : pairs_of(domains[""].List()))
      if (key.starts_with("EXIF_"))
        domains["EXIF"].AddNameValue(key.c_str(), value.c_str());
    add_missing(domains["EXIF"], exif);
  }
}

CPLStringList subdataset_list(const File& file, Format driver, const std::string& path) {
  CPLStringList list;
  for (std::size_t i = 0; i < file.frames().size(); ++i) {
    const Frame& frame = file.frames()[i];
    const std::string key = "SUBDATASET_" + std::to_string(i + 1);
    const std::string description = frame.label + " (" + std::string(role_name(frame.role)) + ", " +
                                    std::to_string(frame.size.width) + "x" + std::to_string(frame.size.height) + ")";
    list.AddNameValue((key + "_NAME").c_str(), frame_name(driver, i, path).c_str());
    list.AddNameValue((key + "_DESC").c_str(), description.c_str());
  }
  return list;
}

void add_jpeg_subdatasets(CPLStringList& list, GDALDataset& jpeg, const std::string& path) {
  const Quiet quiet;
  const CPLStringList theirs(CSLConstList{jpeg.GetMetadata("SUBDATASETS")});
  const int before = list.size() / 2;
  for (int number = 1; number <= theirs.size() / 2; ++number)
    for (const char* part : {"NAME", "DESC"}) {
      CPLString value = theirs.FetchNameValueDef(CPLSPrintf("SUBDATASET_%d_%s", number, part), "");
      list.AddNameValue(CPLSPrintf("SUBDATASET_%d_%s", before + number, part),
                        value.replaceAll(jpeg.GetDescription(), path));
    }
}

} // namespace polyframe::driver
