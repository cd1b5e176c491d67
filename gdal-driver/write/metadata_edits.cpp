#include "write/metadata_edits.h"

#include <algorithm>
#include <cstring>

#include "stock.h"

namespace polyframe::driver {
namespace {

bool is_resolution(const std::string& key) {
  return key.starts_with("TIFFTAG_") && key.find("RESOLUTION") != std::string::npos;
}

std::string_view first_of(CSLConstList list) {
  return list != nullptr && *list != nullptr ? *list : "";
}

int integer_item(const CPLStringList& items, const char* key, int fallback) {
  const char* value = items.FetchNameValue(key);
  return value != nullptr ? static_cast<int>(std::clamp<GIntBig>(CPLAtoGIntBig(value), 0, INT_MAX)) : fallback;
}

std::optional<Resolution> resolution_of(const CPLStringList& items) {
  const double x = CPLAtof(items.FetchNameValueDef("TIFFTAG_XRESOLUTION", "0"));
  const double y = CPLAtof(items.FetchNameValueDef("TIFFTAG_YRESOLUTION", "0"));
  const int unit = std::clamp(integer_item(items, "TIFFTAG_RESOLUTIONUNIT", 2), 1, 3);
  return x > 0 && y > 0 ? std::optional(Resolution{x, y, static_cast<Resolution::Unit>(unit - 1)}) : std::nullopt;
}

} // namespace

bool is_written_to_file(const std::string& key) {
  return key.starts_with("EXIF_") || key.starts_with("FRAME_") || key == "COMMENT" ||
         key == "original_EXIF_Orientation" || is_resolution(key) || property_for(key, "");
}

MetadataEdits::MetadataEdits(Domains before, GDALDataset& after) {
  for (const auto& [key, value] : pairs_of(before[""].List()))
    items_[key] = std::nullopt;
  for (const char* domain : {"EXIF", ""})
    for (const auto& [key, value] : pairs_of(after.GetMetadata(domain)))
      items_[key] = value;
  std::erase_if(items_, [&](const auto& item) {
    const char* old = before[""].FetchNameValue(item.first.c_str());
    // A VRT file loses the blanks around a value, and an item that has nothing else.
    return old != nullptr && CPLString(as_text(item.second.value_or(""))).Trim() == CPLString(old).Trim();
  });

  if (const std::string_view xmp = first_of(after.GetMetadata("xml:XMP")); xmp != first_of(before["xml:XMP"].List()))
    xmp_.emplace(xmp.begin(), xmp.end());
  // A missing profile is no edit: gdal_translate passes none on.
  const char* profile = after.GetMetadataItem("SOURCE_ICC_PROFILE", "COLOR_PROFILE");
  if (profile != nullptr &&
      std::string_view(profile) != before["COLOR_PROFILE"].FetchNameValueDef("SOURCE_ICC_PROFILE", "")) {
    Bytes& icc = icc_.emplace(profile, profile + std::strlen(profile) + 1);
    icc.resize(CPLBase64DecodeInPlace(icc.data()));
  }
}

std::vector<Property> MetadataEdits::properties() const {
  std::vector<Property> set;
  for (const auto& [key, value] : items_)
    if (const std::optional<Property> property = value ? property_for(key, *value) : std::nullopt)
      set.push_back(*property);
  return set;
}

void MetadataEdits::apply(FrameToWrite& frame, CPLStringList items, Losses& losses) const {
  bool exif_changed = false;
  bool resolution_changed = false;
  for (const auto& [key, value] : items_) {
    items.SetNameValue(key.c_str(), value ? value->c_str() : nullptr);
    if (const std::optional<Property> property = property_for(key, value.value_or("")))
      (value ? set_property : remove_property)(frame.frame, *property);
    else if (key == "COMMENT")
      frame.metadata.comment = clean_text(value.value_or(""));
    else if (key == "FRAME_ROLE")
      frame.frame.role = parse_role(value.value_or("")).value_or(Role::picture);
    else if (key == "EXIF_Orientation") // The writer puts this one into the Exif data.
      frame.frame.orientation = std::clamp(integer_item(items, key.c_str(), 1), 1, 8);
    else
      exif_changed |= key.starts_with("EXIF_");
    resolution_changed |= is_resolution(key);
  }
  if (resolution_changed)
    frame.frame.resolution = resolution_of(items);
  if (exif_changed && !frame.metadata.exif.empty() && items.FetchNameValue("EXIF_MakerNote") != nullptr)
    losses.emplace_back(frame.frame.label, "the maker note is left out, because EXIF_ items were changed");
  if (exif_changed)
    frame.metadata.exif = exif_from_items(items);
  if (xmp_)
    frame.metadata.xmp = *xmp_;
  if (icc_)
    frame.metadata.icc = *icc_;
}

} // namespace polyframe::driver
