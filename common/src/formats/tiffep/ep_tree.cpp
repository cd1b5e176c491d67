#include "formats/tiffep/ep_tree.h"

#include <set>

#include "containers/exif.h"
#include "formats/tiffep/ep_tags.h"
#include "io/text.h"

namespace polyframe::ep {
namespace {

class TreeReader {
public:
  explicit TreeReader(Reading& reading) : reading_(reading), first_(Ifd::first(reading.source())) {}

  std::vector<Node> run() {
    std::vector<Ifd> chain;
    for (std::uint64_t offset = first_.offset(); offset != 0; offset = chain.back().next()) {
      if (seen_.contains(offset)) {
        reading_.warn("the chain of IFDs loops");
        reading_.depart("ISO 12234-2 4.1.2", "the chain of IFDs loops");
        break;
      }
      auto ifd = read(offset, concat("IFD ", chain.size()));
      if (!ifd)
        break;
      chain.push_back(std::move(*ifd));
    }
    for (std::size_t i = 0; i < chain.size(); ++i) {
      nodes_.push_back({chain[i], nodes_.size(), concat("IFD ", i)});
      read_children(chain[i], Node(nodes_.back()), 2);
    }
    return std::move(nodes_);
  }

private:
  std::optional<Ifd> read(std::uint64_t offset, const std::string& name) {
    seen_.insert(offset);
    enforce(reading_.limits(), &Limits::frames, seen_.size(), "frames");
    auto ifd = first_.at(offset);
    if (ifd) {
      reading_.budget().spend(ifd->fields().size() * 4 * sizeof(Field));
    } else {
      reading_.warn(concat(name, " is cut off or missing"));
      reading_.depart("ISO 12234-2 4.1.2", concat(name, " is not in the file"));
    }
    return ifd;
  }

  /// A SubIFD may be both listed and chained.
  void read_children(const Ifd& parent, const Node& head, std::uint32_t depth) {
    const auto pointers = parent.value(sub_ifds);
    if (!pointers)
      return;
    reading_.budget().spend(pointers->bytes.size());
    const std::string name = "a SubIFD of " + head.name;
    for (std::size_t i = 0; i < pointers->count(); ++i)
      for (std::uint64_t offset = pointers->whole(i); offset != 0 && !seen_.contains(offset);) {
        enforce(reading_.limits(), &Limits::depth, depth, "levels of nested IFDs");
        const auto ifd = read(offset, name);
        if (!ifd)
          break;
        nodes_.push_back({*ifd, head.head, name});
        read_children(*ifd, head, depth + 1);
        offset = ifd->next();
      }
  }

  Reading& reading_;
  Ifd first_;
  std::set<std::uint64_t> seen_;
  std::vector<Node> nodes_;
};

} // namespace

std::vector<Node> read_tree(Reading& reading) {
  return TreeReader(reading).run();
}

void check(Reading& reading, const Node& node) {
  const Ifd& ifd = node.ifd;
  const auto depart = [&](std::string_view clause, std::string_view text) {
    reading.depart(concat("ISO 12234-2 ", clause), concat(node.name, " ", text));
  };
  reading.check_tags(ifd, {}, "ISO 12234-2 4.1.2.3", node.name);
  if (ifd.offset() % 2 != 0)
    depart("4.1.1", "starts at an odd offset");
  if (ifd.fields().empty())
    depart("4.1.2", "has no entry");
  for (const Field& field : ifd.fields()) {
    if (field.value.size > 4 && field.value.offset % 2 != 0)
      depart("4.1.2.1", concat("has the value of tag ", field.tag, " at an odd offset"));
    if (field.value.end() > ifd.data()->size())
      depart("4.1.2.1", concat("has the value of tag ", field.tag, " outside the file"));
    else if (field.type == FieldType::ascii && field.count > 0) {
      reading.budget().spend(field.value.size);
      const Bytes text = read_some(*ifd.data(), field.value);
      if (text.empty() || text.back() != 0 || std::ranges::max(text) > 127)
        depart("4.1.2.6", concat("has text in tag ", field.tag, " that is not 7-bit ASCII ending in a NUL"));
    }
  }
  if (!ifd.has(width))
    return;
  if (!ifd.has(exif_tag::x_resolution) || !ifd.has(exif_tag::y_resolution) || !ifd.has(exif_tag::resolution_unit))
    depart("4.2", "lacks XResolution, YResolution or ResolutionUnit");
  const bool reduced = (ifd.whole(subfile_type).value_or(0) & 1) != 0;
  const bool small = ifd.whole(width) <= 256U && ifd.whole(length) <= 256U;
  if (reduced && small && ifd.has(tile_offsets))
    depart("4.3", "has a thumbnail in tiles");
  if (reduced && !small && ifd.has(sub_ifds))
    depart("4.3", "has a thumbnail of more than 256 pixels a side");
  if (ifd.has(301) || ifd.has(318) || ifd.has(319))
    depart("4.5", "has TransferFunction, WhitePoint or PrimaryChromaticities");
  if (const std::uint32_t space = ifd.whole(photometric).value_or(1); space > 2 && space != 6 && space != 32803)
    depart("4.5", concat("has the photometric interpretation ", space));
}

} // namespace polyframe::ep
