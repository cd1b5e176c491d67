#include "read_inputs.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <sys/mman.h>
#include <sys/stat.h>

namespace polyframe::magick {
namespace {

constexpr std::size_t most_files = 4096; ///< An MP file holds no more images.
constexpr std::size_t most_copies = 256;
constexpr std::uint64_t usual_copy_bytes = 32 << 20;
/// A few large inputs may take more, so that they can still be joined.
constexpr std::size_t few_copies = 4;
constexpr std::uint64_t most_copy_bytes = 64 << 20;

/// Pages of its own go back to the system at once. On the heap, a copy would pin the freed pixels around it.
class MappedCopy final : public Source {
public:
  explicit MappedCopy(const Source& original) : name_(original.name()), bytes_(map_pages(original.size())) {
    original.read(0, {bytes_.get(), bytes_.get_deleter().size});
  }

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::uint64_t size() const override { return bytes_.get_deleter().size; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    const std::uint64_t start = std::min(offset, size());
    const std::size_t count = std::min<std::uint64_t>(into.size(), size() - start);
    std::copy_n(bytes_.get() + start, count, into.data());
    return count;
  }

private:
  struct Unmap {
    std::size_t size;
    void operator()(std::uint8_t* pages) const { munmap(pages, size); }
  };
  using Pages = std::unique_ptr<std::uint8_t, Unmap>;

  static Pages map_pages(std::size_t size) {
    void* pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (pages == MAP_FAILED)
      throw std::bad_alloc();
    return {static_cast<std::uint8_t*>(pages), Unmap{size}};
  }

  std::string name_;
  Pages bytes_;
};

class InputStore {
public:
  std::uint64_t add(ReadInput input) {
    const std::scoped_lock lock(mutex_);
    copy_bytes_ += input.copy ? input.copy->size() : 0;
    Entries& entries = input.copy ? copies_ : files_;
    entries.emplace(++last_number_, std::move(input));
    if (files_.size() > most_files)
      files_.erase(files_.begin());
    while (copies_.size() > most_copies || copy_bytes_ > room(copies_.size())) {
      copy_bytes_ -= copies_.begin()->second.copy->size();
      copies_.erase(copies_.begin());
    }
    return last_number_;
  }

  std::optional<ReadInput> find(std::uint64_t number) {
    const std::scoped_lock lock(mutex_);
    for (const Entries* entries : {&files_, &copies_})
      if (const auto found = entries->find(number); found != entries->end())
        return found->second;
    return std::nullopt;
  }

  static std::uint64_t room(std::size_t copies) {
    return std::min<std::uint64_t>(copies <= few_copies ? most_copy_bytes : usual_copy_bytes,
                                   GetMagickResourceLimit(MemoryResource));
  }

private:
  using Entries = std::map<std::uint64_t, ReadInput>;

  std::mutex mutex_;
  Entries files_;
  Entries copies_;
  std::uint64_t copy_bytes_ = 0;
  std::uint64_t last_number_ = 0;
};

InputStore& input_store() {
  static InputStore instance;
  return instance;
}

} // namespace

std::size_t digest_of(const Source& source) {
  // Each piece is hashed behind the digest of those before it.
  std::size_t digest = 0;
  Bytes piece(sizeof digest + (64 << 10));
  for (std::uint64_t at = 0; at < source.size(); at += piece.size() - sizeof digest) {
    std::copy_n(reinterpret_cast<const std::uint8_t*>(&digest), sizeof digest, piece.begin());
    const std::size_t count = source.read(at, std::span(piece).subspan(sizeof digest));
    digest = std::hash<std::string_view>()({reinterpret_cast<const char*>(piece.data()), sizeof digest + count});
  }
  return digest;
}

std::uint64_t remember_input(const Input& input, Format format, const OpenOptions& options, bool with_content) {
  ReadInput known{format, options};
  struct stat status {};
  if (input.is_file() && stat(input.name().c_str(), &status) == 0)
    known.file = ReadFile{std::filesystem::absolute(input.name()), status.st_dev, status.st_ino,
                          with_content ? std::optional(digest_of(input)) : std::nullopt};
  else if (with_content && input.size() <= InputStore::room(1))
    known.copy = std::make_shared<MappedCopy>(input);
  else
    return 0;
  return input_store().add(std::move(known));
}

std::optional<ReadInput> recall_input(std::uint64_t number) {
  return input_store().find(number);
}

} // namespace polyframe::magick
