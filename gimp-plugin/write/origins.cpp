#include "write/origins.h"

#include <algorithm>
#include <filesystem>

#include "host.h"
#include "write/layer_pixels.h"

namespace polyframe::gimp {
namespace {

namespace fs = std::filesystem;

bool has_writable_extension(const std::string& path) {
  return is_named_as(Format::mpo, path) || is_named_as(Format::ssi, path);
}

std::string original_parasite(std::size_t number, const char* part) {
  return "polyframe-original-" + std::to_string(number) + part;
}

} // namespace

Origins::Origins(Image image, const std::string& target) : parasites_(Parasites::of_image(image)), target_(target) {
  for (std::string path; !(path = parasites_.text(original_parasite(kept_, "-path"))).empty(); ++kept_)
    add_place(memory_source(parasites_.bytes(original_parasite(kept_, "-bytes")), path));
  if (path_of(image).empty())
    return;
  const fs::path own = fs::absolute(path_of(image));
  std::error_code error;
  for (fs::directory_iterator entry(own.parent_path(), error); !error && entry != end(entry); entry.increment(error)) {
    neighbours_.push_back(entry->path());
    // GIMP proposes to save photo.mpo as photo.xcf.
    if (entry->path().stem() == own.stem() && has_writable_extension(entry->path()))
      namesakes_.push_back(entry->path());
  }
}

void Origins::add_place(const std::shared_ptr<const Source>& source) {
  places_.push_back({source, File::open(source), Candidate(source)});
}

std::vector<Origins::Place*> Origins::look_at(const std::string& path) {
  std::error_code missing;
  const std::string whole = fs::weakly_canonical(path, missing);
  try {
    if (looked_at_.insert(whole).second && fs::is_regular_file(whole, missing))
      add_place(file_source(whole));
  } catch (const Error&) {
    // The core names what it must leave out for want of an origin.
  }
  std::vector<Place*> found;
  for (Place& place : places_)
    if (place.source->name() == whole)
      found.push_back(&place);
  return found;
}

std::optional<Origin> Origins::first_proof(const Provenance& provenance) {
  for (Place& place : places_)
    if (std::optional<Origin> origin = place.candidate.prove(provenance)) {
      place.used = true;
      return origin;
    }
  return std::nullopt;
}

std::optional<Origin> Origins::proven(const LayerSource& source) {
  if (!source.provenance)
    return std::nullopt;
  look_at(target_);
  look_at(source.path);
  if (std::optional<Origin> origin = first_proof(*source.provenance))
    return origin;
  for (const std::string& path : neighbours_)
    if (std::error_code missing; fs::file_size(path, missing) == source.provenance->digest.size)
      look_at(path);
  return first_proof(*source.provenance);
}

std::vector<Origin> Origins::of_frame(const FrameToWrite& frame, const LayerSource& source, std::size_t position) {
  if (const std::optional<Origin> origin = proven(source))
    return {*origin};
  // The core checks each of these against the pixels, which is all that a layer without a provenance can offer. For
  // one that has it, these are other files, and serve only where they hold the very pixels.
  std::vector<std::string> paths{source.path, target_};
  paths.insert(paths.end(), namesakes_.begin(), namesakes_.end());
  std::vector<Origin> origins;
  std::set<std::pair<Place*, std::size_t>> tried;
  for (const std::string& path : paths)
    for (Place* place : look_at(path))
      // An earlier export may have put the frames in the layers' order.
      for (const std::size_t index : {source.index, position})
        if (index < place->file.frames().size() && tried.emplace(place, index).second &&
            (!source.provenance || same_pixels(frame, copy_frame(place->file, index)))) {
          origins.push_back({place->file, index});
          place->used = true;
        }
  return origins;
}

std::optional<File> Origins::ordinary_jpeg(const std::string& path) {
  for (const Place* place : look_at(path))
    if (place->file.format() == Format::mpo && !has_writable_extension(path) && !identify(*place->source))
      return place->file;
  return std::nullopt;
}

std::string Origins::neighbour_named(const std::string& layer_name) const {
  const auto found = std::ranges::find(neighbours_, layer_name, display_name);
  return found != neighbours_.end() ? *found : "";
}

void Origins::keep_target() {
  constexpr std::uint64_t most_bytes = 256 << 20;
  const std::vector<Place*> versions = look_at(target_);
  if (versions.size() != 1 || !versions[0]->used || versions[0]->source->size() > most_bytes)
    return;
  const Source& original = *versions[0]->source;
  Bytes bytes(original.size());
  bytes.resize(original.read(0, bytes));
  parasites_.set_bytes(original_parasite(kept_, "-bytes"), bytes, Lifetime::session);
  parasites_.set_text(original_parasite(kept_, "-path"), original.name(), Lifetime::session);
}

} // namespace polyframe::gimp
