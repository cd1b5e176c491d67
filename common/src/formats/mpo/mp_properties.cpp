#include "formats/mpo/mp_properties.h"

#include "formats/mpo/panorama.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

void add_tags(Image& image, const Ifd& ifd, std::span<const TagInfo> table) {
  for (const TagInfo& tag : table)
    if (tag.shown != TagInfo::Shown::custom && !image.frame.property(tag.name))
      if (const auto value = ifd.value(tag.id))
        image.add(Format::mpo, tag.name, show(tag, *value));
}

void add_entry(Image& image, std::size_t number, const Entry& entry) {
  const auto add = [&](std::string_view name, std::string value) { image.add(Format::mpo, name, std::move(value)); };
  const auto yes_no = [&](std::uint32_t flag) { return entry.has(flag) ? "yes" : "no"; };
  constexpr std::array<Word, 1> data_formats{{{0, "JPEG"}}};
  add("EntryNumber", concat(number + 1));
  add("MPType", word_for(types, entry.type()));
  add("MPTypeCode", hex(entry.type(), 6));
  add("DependentParentImageFlag", yes_no(parent_flag));
  add("DependentChildImageFlag", yes_no(child_flag));
  add("RepresentativeImageFlag", yes_no(representative_flag));
  add("ImageDataFormat", word_for(data_formats, entry.data_format()));
  add("IndividualImageSize", concat(entry.size));
  add("IndividualImageDataOffset", concat(entry.offset));
  add("DependentImage1EntryNumber", concat(entry.dependents[0]));
  add("DependentImage2EntryNumber", concat(entry.dependents[1]));
}

} // namespace

PropertyMaker::PropertyMaker(const Extensions& index) {
  if (!index.index)
    return;
  add_tags(shared_, *index.index, index_tags());
  if (const auto list = index.index->value(uid_list))
    for (ByteView rest = list->view(); rest.size() >= uid_size; rest = rest.from(uid_size))
      unique_ids_.push_back(clean_text(rest.sub(0, uid_size).text()));
}

void PropertyMaker::add_to(Image& image, const Located& located) const {
  image.frame.properties = shared_.frame.properties;
  if (located.number) {
    add_entry(image, *located.number, located.entry);
    if (*located.number < unique_ids_.size() && !unique_ids_[*located.number].empty())
      image.add(Format::mpo, "ImageUniqueID", unique_ids_[*located.number]);
  }
  if (located.header.start == 0 && !unique_ids_.empty()) {
    std::vector<std::string> list = unique_ids_;
    std::ranges::replace(list, std::string(), std::string("unknown"));
    image.add(Format::mpo, "ImageUIDList", join(list, " "));
  }
  if (located.extensions.attributes)
    add_tags(image, *located.extensions.attributes, attribute_tags());
  if (const auto code = located.attribute(pan_orientation)) {
    image.add(Format::mpo, "PanOrientation", PanOrientation(*code).words());
    image.add(Format::mpo, "PanOrientationCode", hex(*code, 8));
  }
}

} // namespace polyframe::mp
