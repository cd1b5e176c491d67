#include "write/tag_edits.h"

#include <glib/gstdio.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <map>

#include "metadata.h"
#include "polyframe/write.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

using Values = std::vector<std::string>;
using Tags = std::map<std::string, Values>;

/// Leaves out maker notes, thumbnails, and the tags that GIMP keeps up to date or rewrites by itself.
bool is_editable(const std::string& tag) {
  constexpr std::array groups{"Exif.Image.", "Exif.Photo.", "Exif.GPSInfo.", "Xmp.", "Iptc."};
  constexpr std::array parts_left_out{"Xmp.xmpMM.",      "Xmp.GIMP.",      ".Orientation",        ".ImageWidth",
                                      ".ImageLength",    "Dimension",      ".XResolution",        ".YResolution",
                                      ".ResolutionUnit", ".BitsPerSample", ".ColorSpace",         ".MakerNote",
                                      ".ExifTag",        ".GPSTag",        ".InteroperabilityTag"};
  return std::ranges::any_of(groups, [&](const char* group) { return tag.starts_with(group); }) &&
         std::ranges::none_of(parts_left_out, [&](const char* part) { return tag.find(part) != std::string::npos; }) &&
         gimp_metadata_is_tag_supported(tag.c_str(), "image/jpeg");
}

bool has_one_value(const std::string& tag) {
  return tag.starts_with("Exif.") || g_strcmp0(gexiv2_metadata_try_get_tag_type(tag.c_str(), nullptr), "XmpText") == 0;
}

Tags editable_tags(GimpMetadata* from) {
  GExiv2Metadata* metadata = GEXIV2_METADATA(from);
  Tags tags;
  for (const auto list : {gexiv2_metadata_get_exif_tags, gexiv2_metadata_get_xmp_tags, gexiv2_metadata_get_iptc_tags})
    for (const std::string& tag : take_strings(list(metadata)))
      if (is_editable(tag))
        tags[tag] = has_one_value(tag)
                        ? Values{take_string(gexiv2_metadata_try_get_tag_string(metadata, tag.c_str(), nullptr))}
                        : take_strings(gexiv2_metadata_try_get_tag_multiple(metadata, tag.c_str(), nullptr));
  return tags;
}

/// Exiv2 writes "a[1]/b" only after it has been told that "a" is an array.
void declare_arrays(GExiv2Metadata* metadata, const std::string& tag) {
  for (std::size_t at = tag.find('['); at != std::string::npos; at = tag.find('[', at + 1)) {
    const std::string array = tag.substr(0, at);
    if (gexiv2_metadata_try_has_tag(metadata, array.c_str(), nullptr))
      continue;
    const bool ordered = g_strcmp0(gexiv2_metadata_try_get_tag_type(array.c_str(), nullptr), "XmpSeq") == 0;
    gexiv2_metadata_try_set_xmp_tag_struct(metadata, array.c_str(),
                                           ordered ? GEXIV2_STRUCTURE_XA_SEQ : GEXIV2_STRUCTURE_XA_BAG, nullptr);
  }
}

void set_tag(GExiv2Metadata* metadata, const std::string& tag, const Values& values) {
  gexiv2_metadata_try_clear_tag(metadata, tag.c_str(), nullptr);
  if (values.empty())
    return;
  declare_arrays(metadata, tag);
  if (has_one_value(tag)) {
    gexiv2_metadata_try_set_tag_string(metadata, tag.c_str(), values.front().c_str(), nullptr);
    return;
  }
  std::vector<const gchar*> list;
  for (const std::string& value : values)
    list.push_back(value.c_str());
  list.push_back(nullptr);
  gexiv2_metadata_try_set_tag_multiple(metadata, tag.c_str(), list.data(), nullptr);
}

/// Exiv2 gives its bytes only to a file.
class TemporaryFile {
public:
  TemporaryFile() {
    gchar* path = nullptr;
    const int descriptor = g_file_open_tmp("polyframe-XXXXXX.jpg", &path, nullptr);
    if (descriptor < 0)
      throw Error(ErrorKind::io, _("cannot create a temporary file for the metadata"));
    g_close(descriptor, nullptr);
    path_ = take_string(path);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { g_remove(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

private:
  std::string path_;
};

} // namespace

TagEdits::TagEdits(const Metadata& as_loaded, Image image, Image scratch) {
  // Tags pass to GIMP as text, which alters some and drops XMP namespaces that it does not know. Those are no edits,
  // so the loaded tags make the same trip before they are compared.
  Owned<GimpMetadata> loaded(gimp_metadata_new());
  load_tags(loaded.get(), as_loaded);
  gimp_image_set_metadata(scratch, loaded.get());
  loaded.reset(gimp_image_get_metadata(scratch));
  const Owned<GimpMetadata> now(gimp_image_get_metadata(image));
  if (!loaded || !now)
    return;

  const Tags before = editable_tags(loaded.get());
  const Tags after = editable_tags(now.get());
  for (const auto& [tag, values] : before)
    if (!after.contains(tag))
      edits_.push_back({tag, {}});
  for (const auto& [tag, values] : after)
    if (const auto old = before.find(tag); old == before.end() || old->second != values)
      edits_.push_back({tag, values});
  // Item 2 of an array must come before item 10.
  std::ranges::sort(edits_, [](const Edit& a, const Edit& b) { return strverscmp(a.tag.c_str(), b.tag.c_str()) < 0; });
}

bool TagEdits::touches(std::string_view family) const {
  return std::ranges::any_of(edits_, [&](const Edit& edit) { return edit.tag.starts_with(family); });
}

bool TagEdits::apply(Metadata& metadata) const {
  if (edits_.empty())
    return true;
  const Owned<GimpMetadata> tags(gimp_metadata_new());
  if (!load_tags(tags.get(), metadata))
    return false;
  for (const Edit& edit : edits_)
    set_tag(GEXIV2_METADATA(tags.get()), edit.tag, edit.values);

  const TemporaryFile file;
  replace_file(file.path(), metadata_as_jpeg({.exif = metadata.exif, .xmp = metadata.xmp, .iptc = metadata.iptc}));
  if (!gexiv2_metadata_save_file(GEXIV2_METADATA(tags.get()), file.path().c_str(), nullptr))
    return false;
  const Metadata edited = File::open(file_source(file.path())).metadata(0);
  if (touches("Exif."))
    metadata.exif = edited.exif;
  if (touches("Xmp."))
    metadata.xmp = edited.xmp;
  if (touches("Iptc."))
    metadata.iptc = edited.iptc;
  return true;
}

} // namespace polyframe::gimp
