#include "read/build_image.h"

#include <algorithm>
#include <deque>

#include "frame_record.h"
#include "host.h"
#include "metadata.h"
#include "orientation.h"
#include "read/layer_destination.h"
#include "roles.h"

namespace polyframe::gimp {
namespace {

/// The one pixel format of all layers: the least that holds every frame.
PixelFormat common_format(std::span<const Frame> frames) {
  PixelFormat format{1, 8};
  for (const Frame& frame : frames)
    format = {std::max(format.channels, frame.pixels.channels), std::max(format.bits, frame.pixels.bits)};
  return format;
}

class ImageBuilder {
public:
  ImageBuilder(const File& file, const std::string& path)
      : file_(file), frames_(file.frames()), path_(path), format_(common_format(frames_)), progress_("Opening", path),
        image_(new_image()) {
    if (const std::optional<std::string> warning = file.warning())
      warnings_.push_back(*warning);
  }

  Image build(GimpMetadata* tags, bool interactive) {
    gimp_image_undo_disable(image_.get());
    describe_image(tags);
    create_layers();
    drop_failed(decode(), interactive);
    arrange_layers();
    progress_.set(1);
    finish_loading(image_.get(), path_, tags, interactive);
    gimp_image_undo_enable(image_.get());
    gimp_image_clean_all(image_.get());
    warn(path_, warnings_);
    return image_.release();
  }

private:
  [[nodiscard]] GimpImageBaseType base_type() const { return format_.channels == 1 ? GIMP_GRAY : GIMP_RGB; }

  /// Where a frame lies before GIMP turns the whole image by the first frame's orientation.
  [[nodiscard]] Rect place_of(const Frame& frame) const {
    return Rect::of(upright_size(upright_size(frame.size, frame.orientation), frames_.front().orientation),
                    frame.position.value_or(Point{}));
  }

  [[nodiscard]] Image new_image() const {
    Size canvas = place_of(frames_.front()).size();
    for (const Frame& frame : frames_) {
      const Rect place = place_of(frame);
      if (std::max(place.right(), place.bottom()) > GIMP_MAX_IMAGE_SIZE)
        throw Error(ErrorKind::limit, "GIMP's images end at " + std::to_string(GIMP_MAX_IMAGE_SIZE) + " pixels a side");
      if (frame.role == Role::picture)
        canvas = {std::max(canvas.width, place.right()), std::max(canvas.height, place.bottom())};
    }
    GimpPrecision precision = format_.bits == 8 ? precision_8 : precision_16;
    if (std::ranges::all_of(frames_, &Frame::sensor_values) && format_.bits == 16)
      precision = GIMP_PRECISION_U16_LINEAR;
    const Image image = gimp_image_new_with_precision(canvas.width, canvas.height, base_type(), precision);
    if (image == no_image)
      throw Error(ErrorKind::limit, "GIMP could not create the image");
    return image;
  }

  [[nodiscard]] Metadata metadata_of(std::size_t index) {
    try {
      return file_.metadata(index);
    } catch (const Error& error) {
      warnings_.push_back(frames_[index].label + " has no readable metadata: " + error.cause());
      return {};
    }
  }

  /// The image takes after the first frame. Its record lets an export tell what the user has changed since.
  void describe_image(GimpMetadata* tags) {
    const Image image = image_.get();
    const Parasites parasites = Parasites::of_image(image);
    FrameRecord record{0, frames_.front(), metadata_of(0)};
    first_metadata_ = record.metadata;
    if (const auto profile = profile_for(base_type(), record.metadata.icc))
      gimp_image_set_color_profile(image, profile.get());
    if (record.frame.resolution)
      set_resolution(image, *record.frame.resolution);
    if (!record.metadata.comment.empty())
      parasites.set_text(comment_parasite, record.metadata.comment, Lifetime::saved);
    if (!load_tags(tags, record.metadata)) {
      load_tags(tags, {});
      warnings_.emplace_back("GIMP cannot read its Exif, XMP or IPTC data");
    }
    gexiv2_metadata_try_set_orientation(GEXIV2_METADATA(tags), static_cast<GExiv2Orientation>(record.frame.orientation),
                                        nullptr);

    record.frame.resolution = resolution_of(image);
    record.frame.properties.clear();
    record.metadata.segments.clear();
    write_record(parasites, record);
    parasites.set_text(source_parasite, path_, Lifetime::session);
  }

  void create_layers() {
    const GimpImageType type = format_.channels == 1 ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE;
    const GimpLayerMode mode = gimp_image_get_default_new_layer_mode(image_.get());
    for (const Frame& frame : frames_) {
      const Layer layer =
          gimp_layer_new(image_.get(), frame.label.c_str(), frame.size.width, frame.size.height, type, 100, mode);
      if (layer == no_layer)
        throw Error(ErrorKind::limit, "GIMP could not create a layer for " + frame.label);
      layers_.push_back(layer);
    }
  }

  /// The layers are not in the image yet, so GIMP does no work for the pixels beyond storing them.
  [[nodiscard]] std::vector<DecodeResult> decode() {
    std::mutex connection;
    std::deque<LayerDestination> destinations;
    std::vector<DecodeRequest> requests;
    for (std::size_t i = 0; i < frames_.size(); ++i)
      requests.push_back({.frame = i, .destination = &destinations.emplace_back(layers_[i], format_, connection)});
    return file_.decode(requests, {thread_count(), [&](double fraction) {
                                     const std::lock_guard lock(connection);
                                     progress_.set(fraction);
                                     return true;
                                   }});
  }

  void drop_failed(const std::vector<DecodeResult>& results, bool interactive) {
    std::optional<std::size_t> first_readable;
    for (std::size_t i = 0; i < results.size(); ++i) {
      if (const std::optional<Error>& error = results[i].error) {
        warnings_.emplace_back(error->cause());
        gimp_item_delete(as_item(std::exchange(layers_[i], no_layer)));
        continue;
      }
      first_readable = first_readable.value_or(i);
      if (const std::optional<std::string>& warning = results[i].warning)
        warnings_.push_back(*warning);
    }
    const std::optional<Error>& first_error = results.front().error;
    if (!first_error || (first_readable && frames_[*first_readable].role == Role::picture))
      return;
    // A script would take the preview of a damaged picture for the picture. A person reads the warning.
    if (!first_readable || (!interactive && first_error->kind() != ErrorKind::unsupported))
      throw Error(*first_error);
    const Size size = place_of(frames_[*first_readable]).size();
    gimp_image_resize(image_.get(), size.width, size.height, 0, 0);
  }

  void arrange_layers() {
    int position = 0;
    for (std::size_t i = 0; i < frames_.size(); ++i) {
      const Layer layer = layers_[i];
      const Frame& frame = frames_[i];
      if (layer == no_layer)
        continue;
      FrameRecord record{i, frame, i == 0 ? first_metadata_ : metadata_of(i)};
      if (shows_picture(frame.role) && record.metadata.icc == first_metadata_.icc)
        record.metadata.icc.clear(); // It follows the image's profile, wherever the layer is taken.
      const Parasites parasites = Parasites::of_layer(layer);
      write_record(parasites, record);
      parasites.set_text(source_parasite, path_, Lifetime::session);
      if (frame.role != Role::picture && position > 0)
        gimp_item_set_visible(as_item(layer), FALSE);
      if (frame.position)
        gimp_layer_set_offsets(layer, frame.position->x, frame.position->y);
      gimp_image_insert_layer(image_.get(), layer, no_layer, position++);
      reorient(layer, frame.orientation, frames_.front().orientation);
    }
    select_layer(image_.get(), layers_of(image_.get()).front());
  }

  const File& file_;
  std::span<const Frame> frames_;
  std::string path_;
  PixelFormat format_;
  ProgressBar progress_;
  OwnedImage image_;
  Metadata first_metadata_;
  std::vector<Layer> layers_; ///< By frame; `no_layer` for one that failed.
  std::vector<std::string> warnings_;
};

} // namespace

Image build_image(const File& file, const std::string& path, GimpMetadata* tags, bool interactive) {
  return ImageBuilder(file, path).build(tags, interactive);
}

} // namespace polyframe::gimp
