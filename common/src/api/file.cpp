#include "api/data_check.h"
#include "codecs/jpeg/jpeg_encoder.h"
#include "containers/jpeg_metadata.h"
#include "formats/carried/previews.h"
#include "formats/file_state.h"
#include "formats/registry.h"
#include "io/text.h"
#include "views/views.h"

namespace polyframe {
namespace {

/// As "Departures" with "Departure1" and so on.
void add_findings(Document& document, Format format, std::string_view name, const std::vector<std::string>& findings) {
  const bool few = findings.size() * document.images.size() <= 1 << 16;
  for (Image& image : document.images) {
    image.add(format, concat(name, "s"), concat(findings.size()));
    if (few || &image == &document.images[document.representative])
      for (std::size_t i = 0; i < findings.size(); ++i)
        image.add(format, concat(name, i + 1), findings[i]);
  }
}

/// Counts what hosts will hold: each frame's own metadata, and what it inherits.
void enforce_totals(const Document& document, const Limits& limits) {
  enforce(limits, &Limits::frames, document.images.size(), "frames");
  Budget handed_out(limits);
  for (const Image& image : document.images)
    handed_out.spend(image.metadata_size + image.property_size());
}

} // namespace

File FileAccess::open(const SourcePtr& source, std::optional<Format> asked, const OpenOptions& options) {
  return open(naming_errors("", [&] { return std::make_shared<const Content>(source); }), asked, options);
}

File FileAccess::open(const std::shared_ptr<const Content>& content, std::optional<Format> asked,
                      const OpenOptions& options) {
  const SourcePtr& source = content->source();
  const std::string name = naming_errors("", [&] { return source->name(); });
  return naming_errors(name, [&] {
    Budget budget(options.limits);
    Reading reading(probe(source, budget), options, budget);
    if (reading.probe().head.empty())
      throw Error(ErrorKind::damaged, "the file is empty");
    const Format format = choose_format(reading.probe(), asked, options.layout);
    Document document = describe_as(format, reading);
    if (options.previews == PreviewSet::all)
      carried::add_previews(reading, document);
    return show(std::move(document), name, format, reading, content);
  });
}

File FileAccess::show(Document document, const std::string& name, Format format, Reading& reading,
                      std::shared_ptr<const Content> content) {
  const auto state = std::make_shared<File::State>(File::State{name, format, reading.options(), std::move(content)});
  document.arrange();
  for (std::size_t number = 0; Image & image : document.images)
    image.number = number++;
  enforce_totals(document, reading.limits());
  state->views = fitting_views(document);
  const DataCheck checked = reading.options().check_data ? check_data(document, reading) : DataCheck{};
  apply_view(document, format, reading);
  if (reading.options().check_data)
    add_findings(document, format, "Damage", checked.damage);
  if (!checked.omissions.empty())
    add_findings(document, format, "Omission", checked.omissions);
  if (reading.options().check)
    add_findings(document, format, "Departure", reading.departures());
  for (Image& image : document.images)
    state->frames.push_back(std::move(image.frame));
  state->images = std::move(document.images);
  state->representative = document.representative;
  state->warning = reading.warning();
  return File(state);
}

const Image& File::State::image(std::size_t frame) const {
  if (frame >= images.size())
    throw Error(ErrorKind::option, name,
                concat("there is no frame ", frame, "; the frames are 0 to ", images.size() - 1));
  return images[frame];
}

File File::open(std::shared_ptr<const Source> source, Format format, const OpenOptions& options) {
  return FileAccess::open(SourcePtr(std::move(source)), format, options);
}

File File::open(std::shared_ptr<const Source> source, const OpenOptions& options) {
  return FileAccess::open(SourcePtr(std::move(source)), std::nullopt, options);
}

Format File::format() const {
  return state_->format;
}

std::span<const Frame> File::frames() const {
  return state_->frames;
}

std::size_t File::representative() const {
  return state_->representative;
}

std::optional<std::string> File::warning() const {
  return state_->warning;
}

std::span<const View> File::views() const {
  return state_->views;
}

Metadata File::metadata(std::size_t frame) const {
  const Image& image = state_->image(frame);
  return naming_errors(state_->name, [&] { return image.metadata ? image.metadata() : Metadata{}; });
}

Metadata File::whole_metadata(std::size_t frame) const {
  Metadata whole = metadata(frame);
  if (const auto& jpeg = state_->image(frame).jpeg)
    naming_errors(state_->name, [&] {
      Budget budget(state_->options.limits);
      add_jpeg_metadata(whole, *jpeg->source, jpeg->late_segments(budget));
    });
  return whole;
}

std::optional<File> File::exif_thumbnail(std::size_t frame) const {
  const SourcePtr& source = state_->image(frame).exif_thumbnail;
  if (!source)
    return std::nullopt;
  return naming_errors(state_->name, [&]() -> std::optional<File> {
    const OpenOptions options{.limits = state_->options.limits};
    Budget budget(options.limits);
    Reading reading({source}, options, budget);
    const auto state = std::make_shared<State>(State{state_->name, state_->format, options});
    reading.try_frame("", [&] { state->images.push_back(reading.jpeg_image(source, {0, source->size()})); });
    if (state->images.empty())
      return std::nullopt;
    Frame& thumbnail = state->frames.emplace_back(state->images[0].frame);
    thumbnail.role = Role::thumbnail;
    thumbnail.label = "Thumbnail";
    thumbnail.orientation = state_->frames[frame].orientation;
    state->views = {View::frames};
    return File(state);
  });
}

std::optional<Bytes> File::jpeg_stream(std::size_t frame) const {
  const auto& jpeg = state_->image(frame).jpeg;
  if (!jpeg || jpeg->header.size != state_->frames[frame].size)
    return std::nullopt;
  return naming_errors(state_->name, [&]() -> std::optional<Bytes> {
    Bytes bytes{0xFF, marker::soi};
    for (const Segment& segment : jpeg->header.segments)
      if (segment.kind != SegmentKind::mpf)
        append(bytes, read_all(*jpeg->source, segment.whole, "the JPEG header"));
    append(bytes, read_some(*jpeg->source, jpeg->scans()));
    return ByteView(bytes).text().ends_with("\xFF\xD9") ? std::optional(std::move(bytes)) : std::nullopt;
  });
}

std::optional<Bytes> File::jpeg_header(std::size_t frame) const {
  const auto& jpeg = state_->image(frame).jpeg;
  if (!jpeg)
    return std::nullopt;
  return naming_errors(state_->name, [&] { return jpeg->coding_header(jpeg->header.size.height); });
}

Bytes metadata_as_jpeg(const Metadata& metadata) {
  return naming_errors("", [&] {
    const auto pixel = std::make_shared<PixelBuffer>(Size{1, 1}, PixelFormat{3, 8});
    std::fill_n(pixel->row(0), 3, 128);
    const MetadataSegments segments = make_segments(metadata);
    Bytes jpeg{0xFF, marker::soi};
    append(jpeg, segments.exif);
    append(jpeg, segments.others);
    append(jpeg, ByteView(encode_jpeg(Bands(pixel), 50, Sampling::s444)).from(2).bytes());
    return jpeg;
  });
}

} // namespace polyframe
