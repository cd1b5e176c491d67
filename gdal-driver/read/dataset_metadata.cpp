// The file's own metadata is kept apart from GDAL's store, so that it is never copied into the .aux.xml file.

#include "errors.h"
#include "read/dataset.h"
#include "stock.h"

namespace polyframe::driver {
namespace {

constexpr const char* structure_domain = "IMAGE_STRUCTURE";
constexpr const char* subdatasets_domain = "SUBDATASETS";

// GDAL's proxies do not give away their dataset, but they pass on a request for an item. It is answered here, and not
// in the item's text, which any file could imitate.
constexpr const char* open_frame_item = "POLYFRAME_OPEN_FRAME";
thread_local std::optional<OpenFrame>* open_frame_answer = nullptr;

bool is(const char* domain, const char* name) {
  return domain != nullptr && EQUAL(domain, name);
}

void overlay(CPLStringList& list, CSLConstList saved, const char* domain) {
  if (STARTS_WITH(domain, "xml:") && saved != nullptr)
    list = saved;
  else
    for (const auto& [key, value] : pairs_of(saved))
      list.SetNameValue(key.c_str(), value.c_str());
}

/// Whether it is left to the JPEG or GTiff driver to know a domain. GDAL fills or asks for some on its own.
bool is_further(const char* domain) {
  const auto is_it = [&](const char* name) { return is(domain, name); };
  return (!Domains::has(domain) || is_it("FLIR")) &&
         std::ranges::none_of(std::array{structure_domain, subdatasets_domain, "DERIVED_SUBDATASETS", "OVERVIEWS"},
                              is_it);
}

Metadata readable_metadata(const Raster& raster) {
  try {
    return raster.file().metadata(raster.index());
  } catch (const Error& error) {
    warn(raster.selection().path, std::string("Exif, XMP and ICC data are left out: ") + error.cause());
    return {};
  }
}

} // namespace

std::optional<OpenFrame> Dataset::behind(GDALDataset& dataset) {
  std::optional<OpenFrame> answer;
  open_frame_answer = &answer;
  guarded(false, [&] { return dataset.GetMetadataItem(open_frame_item, "") != nullptr; });
  open_frame_answer = nullptr;
  // A dataset that is computed from ours may pass the request on too, but it does not show our driver.
  return answer && has_driver(dataset, format_info(answer->opening.driver).name.data()) ? answer : std::nullopt;
}

Domains& Dataset::domains() {
  if (domains_)
    return *domains_;
  Domains& all = domains_.emplace();
  guarded(false, [&] {
    all = frame_domains(file(), index(), readable_metadata(*this), orientation().turns());
    if (is_representative_in_place() && stock() != nullptr && has_driver(*stock(), "GTiff"))
      add_tiff_items(all, *stock());
    for (const char* domain : Domains::names)
      overlay(all[domain], GDALPamDataset::GetMetadata(domain), domain);
    return true;
  });
  return all;
}

CPLStringList& Dataset::structure() {
  if (structure_)
    return *structure_;
  CPLStringList& items = structure_.emplace();
  if (GDALDataset* other = matching_stock()) {
    const Quiet quiet;
    for (const char* key : {"COMPRESSION", "JPEG_QUALITY", "SOURCE_COLOR_SPACE"})
      items.SetNameValue(key, other->GetMetadataItem(key, structure_domain));
  }
  if (nBands > 1)
    items.SetNameValue("INTERLEAVE", "PIXEL");
  overlay(items, GDALPamDataset::GetMetadata(structure_domain), structure_domain);
  return items;
}

GDALDataset* Dataset::stock_with_extras() {
  GDALDataset* other = stock();
  if (other == nullptr || jpeg_driver_stays_in_header || !has_driver(*other, "JPEG"))
    return other;
  const Quiet quiet;
  return readable_metadata(*this).segments.empty() ? nullptr : other;
}

CPLStringList& Dataset::subdatasets() {
  if (subdatasets_)
    return *subdatasets_;
  CPLStringList& list = subdatasets_.emplace();
  if (file().frames().size() > 1)
    list = subdataset_list(file(), opening_.driver, opening_.path);
  // The GTiff driver's are among our frames.
  if (GDALDataset* other = stock_with_extras(); other != nullptr && has_driver(*other, "JPEG"))
    add_jpeg_subdatasets(list, *other, opening_.path);
  return list;
}

std::map<CPLString, CPLStringList>& Dataset::further_domains() {
  if (further_domains_)
    return *further_domains_;
  std::map<CPLString, CPLStringList>& all = further_domains_.emplace();
  const Quiet quiet;
  const CPLStringList names(stock_with_extras() != nullptr ? stock()->GetMetadataDomainList() : nullptr);
  for (int i = 0; i < names.size(); ++i)
    if (is_further(names[i]) && (!is(names[i], "RPC") || is_representative_in_place()))
      all[names[i]] = CSLConstList{stock()->GetMetadata(names[i])};
  // Polynomials are georeferencing too.
  if (Dataset* other = georeferenced_like(); other != nullptr && other->GetMetadata("RPC") != nullptr)
    all["RPC"] = CSLConstList{other->GetMetadata("RPC")};
  for (auto& [name, items] : all)
    overlay(items, GDALPamDataset::GetMetadata(name), name);
  return all;
}

CPLStringList* Dataset::own_list(const char* domain) {
  return guarded<CPLStringList*>(nullptr, [&]() -> CPLStringList* {
    if (is(domain, structure_domain))
      return &structure();
    if (is(domain, subdatasets_domain))
      return opening_.index ? nullptr : &subdatasets();
    if (is_further(domain))
      for (auto& [name, items] : further_domains())
        if (is(domain, name))
          return &items;
    return Domains::has(domain) ? &domains()[domain] : nullptr;
  });
}

char** Dataset::GetMetadataDomainList() {
  CPLStringList names(GDALPamDataset::GetMetadataDomainList());
  const auto add_if_filled = [&](const char* domain) {
    if (names.FindString(domain) < 0 && GetMetadata(domain) != nullptr)
      names.AddString(domain);
  };
  std::ranges::for_each(Domains::names, add_if_filled);
  add_if_filled(structure_domain);
  add_if_filled(subdatasets_domain);
  guarded(false, [&] {
    for (const auto& domain : further_domains())
      add_if_filled(domain.first);
    return true;
  });
  return names.StealList();
}

MetadataList Dataset::GetMetadata(const char* domain) {
  CPLStringList* list = own_list(domain);
  if (list == nullptr)
    return GDALPamDataset::GetMetadata(domain);
  return list->empty() ? nullptr : list->List();
}

const char* Dataset::GetMetadataItem(const char* name, const char* domain) {
  if (open_frame_answer != nullptr && is(name, open_frame_item))
    return guarded<const char*>(nullptr, [&] {
      *open_frame_answer = {selection(), opening_};
      return nullptr;
    });
  const CPLStringList* list = name != nullptr ? own_list(domain) : nullptr;
  return list != nullptr ? list->FetchNameValue(name) : GDALPamDataset::GetMetadataItem(name, domain);
}

CPLErr Dataset::SetMetadata(MetadataList items, const char* domain) {
  CPLStringList* list = own_list(domain);
  const CPLErr result = GDALPamDataset::SetMetadata(items, domain);
  if (list != nullptr)
    list->Assign(CSLDuplicate(items));
  return result;
}

CPLErr Dataset::SetMetadataItem(const char* name, const char* value, const char* domain) {
  CPLStringList* list = name != nullptr ? own_list(domain) : nullptr;
  const CPLErr result = GDALPamDataset::SetMetadataItem(name, value, domain);
  if (list != nullptr) // `value` may point into the list, so GDAL's copy is the one to use.
    list->SetNameValue(name, GDALPamDataset::GetMetadataItem(name, domain));
  return result;
}

} // namespace polyframe::driver
