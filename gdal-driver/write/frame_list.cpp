#include "write/frame_list.h"

#include "errors.h"
#include "names.h"
#include "stock.h"
#include "vsi.h"
#include "write/metadata_edits.h"

namespace polyframe::driver {
namespace {

Size size_of(GDALDataset& dataset) {
  return {dataset.GetRasterXSize(), dataset.GetRasterYSize()};
}

bool is_reduction(Role role) {
  return role == Role::preview || role == Role::thumbnail;
}

PixelFormat pixel_format_of(GDALDataset& dataset) {
  const int bands = dataset.GetRasterCount();
  if (bands != 1 && bands != 3)
    throw Error(ErrorKind::unsupported,
                "a frame has 1 band (grey) or 3 (RGB), not " + std::to_string(bands) + "; choose them with -b");
  if (dataset.GetRasterBand(1)->GetColorTable() != nullptr)
    throw Error(ErrorKind::unsupported, "a frame cannot have a colour table; use -expand rgb");
  const GDALDataType type = dataset.GetRasterBand(1)->GetRasterDataType();
  for (GDALRasterBand* band : dataset.GetBands())
    if (band->GetRasterDataType() != type || (type != GDT_Byte && type != GDT_UInt16))
      throw Error(ErrorKind::unsupported, std::string("a frame's bands are all Byte or all UInt16, not ") +
                                              GDALGetDataTypeName(band->GetRasterDataType()) + "; use -ot Byte -scale");
  return {bands, GDALGetDataTypeSizeBits(type)};
}

void take_pixels(FrameToWrite& frame, GDALDataset& dataset) {
  const PixelFormat format = pixel_format_of(dataset);
  frame.frame.size = size_of(dataset);
  frame.frame.pixels = format;
  frame.read_rows = [&dataset, format](int first_row, int row_count, std::uint8_t* into) {
    const int width = dataset.GetRasterXSize();
    if (dataset.RasterIO(GF_Read, 0, first_row, width, row_count, into, width, row_count,
                         format.bits == 8 ? GDT_Byte : GDT_UInt16, format.channels, nullptr, format.pixel_bytes(),
                         format.pixel_bytes() * width, format.bits / 8, nullptr) != CE_None)
      throw Error(ErrorKind::io, std::string("cannot read the source: ") + CPLGetLastErrorMsg());
  };
}

/// The frame that the JPEG driver shows of a file.
std::optional<Origin> jpeg_origin(GDALDataset& jpeg) {
  if (!is_regular_file(jpeg.GetDescription()) && !is_standard_input(jpeg.GetDescription()))
    return std::nullopt;
  try {
    const File file = File::open(vsi_source(jpeg.GetDescription()), Format::mpo);
    if (file.frames()[file.representative()].size == size_of(jpeg))
      return Origin{file, file.representative()};
  } catch (const Error& error) {
    CPLDebug("Polyframe", "No lossless copy: %s", error.what()); // GDAL still has its pixels and metadata.
  }
  return std::nullopt;
}

/// For a dataset that is made from a file of ours in a way that cannot be repeated for its other frames, as by
/// gdalwarp.
void warn_of_other_frames(GDALDataset& source) {
  const char* count = source.GetMetadataItem("MPO_NumberOfImages");
  const bool had_others =
      (count != nullptr && CPLAtoGIntBig(count) > 1) || source.GetMetadataItem("SSI_ImageArrangement") != nullptr;
  const CPLStringList files(had_others && has_driver(source, "VRT") ? source.GetFileList() : nullptr);
  for (int i = 0; i < files.size(); ++i)
    if (const GDALDriverH driver = GDALIdentifyDriver(files[i], nullptr);
        driver != nullptr && format_prefix(std::string(GDALGetDescription(driver)) + ":"))
      return warn(files[i], "only one of its frames is written, because the same changes cannot be made to the others");
}

} // namespace

GDALDataset& FrameList::keep(GDALDatasetUniquePtr dataset) {
  return *opened_.emplace_back(std::move(dataset));
}

void FrameList::add(const char* name) {
  GDALDatasetUniquePtr dataset(GDALDataset::Open(name, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
  if (!dataset)
    throw Error(ErrorKind::io, name, std::string("cannot be opened for ") + add_frame_option);
  const std::size_t first = frames_.size();
  add(keep(std::move(dataset)));
  for (FrameToWrite& frame : std::span(frames_).subspan(first))
    for (const Property& tag : frame.frame.role == Role::picture ? shared_tags_ : std::vector<Property>())
      set_property(frame.frame, tag, true);
}

void FrameList::add(GDALDataset& source) {
  const std::optional<Recipe> recipe = Recipe::of(source);
  GDALDataset* base = recipe ? &recipe->input() : &source;
  if (const auto* ours = dynamic_cast<const Dataset*>(base))
    add_ours(source, *ours, recipe);
  else
    add_foreign(source, base);
}

void FrameList::add_ours(GDALDataset& source, const Dataset& base, const std::optional<Recipe>& recipe) {
  const File& file = base.file();
  const Opening& opening = base.opening();
  const bool turned = base.orientation().turns();
  const MetadataEdits edits(frame_domains(file, base.index(), file.metadata(base.index()), turned), source);
  note_shared_tags(edits);

  for (std::size_t i = 0; i < file.frames().size(); ++i) {
    if (opening.index && opening.index != i)
      continue;
    const Frame& stored = file.frames()[i];
    const int orientation = opening.settings.apply_orientation ? stored.orientation : 1;
    const bool like_base = stored.size == base.frame().size && stored.pixels == base.frame().pixels &&
                           orientation == base.orientation().exif();
    FrameToWrite frame = copy_frame(file, i, thread_count());
    const Affine upright = Affine::upright(stored.size, orientation);
    if (i == base.index() ? recipe || turned : recipe && like_base && stored.role == base.frame().role) {
      take_pixels(frame,
                  i == base.index() ? source : keep(recipe->applied_to(frame_name(opening.driver, i, opening.path))));
      if (const std::optional<Affine> geometry = recipe ? recipe->geometry() : Affine{})
        frame.geometry = upright.then(*geometry);
    } else if (recipe && stored.role == Role::picture && size_of(source) != base.size()) {
      warn(opening.path,
           "\"" + stored.label + "\" is left out: its size or kind differs from the frame that was cropped or resized");
      continue;
    } else if (orientation != 1) {
      take_pixels(frame, keep(GDALDatasetUniquePtr(new Raster({file, opening.path, i, 1, orientation}))));
      frame.geometry = upright;
    }
    if (orientation != 1)
      frame.frame.orientation = 1;
    if (stored.role == base.frame().role)
      edits.apply(frame, frame_domains(file, i, frame.metadata, orientation != 1)[""]);
    if (opening.index)
      add_single(std::move(frame));
    else
      frames_.push_back(std::move(frame));
  }
}

void FrameList::add_foreign(GDALDataset& source, GDALDataset* base) {
  FrameToWrite frame;
  Domains before;
  if (const auto origin = base != nullptr && has_driver(*base, "JPEG") ? jpeg_origin(*base) : std::nullopt) {
    frame = copy_frame(origin->file, origin->frame);
    frame.frame.properties.clear(); // The JPEG driver shows none, and they describe a file that is not being copied.
    const Domains shown = frame_domains(origin->file, origin->frame, frame.metadata, false);
    before = shown;
    before[""].Clear();
    for (const auto& [key, value] : pairs_of(shown.lists.front().List()))
      if (key.starts_with("EXIF_") || key == "COMMENT")
        before[""].AddNameValue(key.c_str(), value.c_str());
  }
  take_pixels(frame, source);
  const MetadataEdits edits(before, source);
  note_shared_tags(edits);
  edits.apply(frame, before[""]);
  warn_of_other_frames(source);
  add_single(std::move(frame));
}

void FrameList::note_shared_tags(const MetadataEdits& edits) {
  const std::vector<Property> tags = edits.properties();
  // A copy of one frame in another format has all that frame's tags, which no user has set.
  const auto is_from_file = [](const Property& tag) {
    return tag.name == "EntryNumber" || tag.name == "StimVersion" || tag.name == "JPSLayout";
  };
  if (frames_.empty() && std::ranges::none_of(tags, is_from_file))
    shared_tags_ = tags;
}

void FrameList::add_single(FrameToWrite frame) {
  // The writer would drop or redraw a reduction, and a map needs a picture before it.
  if (is_reduction(frame.frame.role) || (frames_.empty() && frame.frame.role != Role::picture)) {
    frame.frame.role = Role::picture;
    frame.frame.parent.reset();
    frame.frame.properties.clear();
  }
  frames_.push_back(std::move(frame));
}

} // namespace polyframe::driver
