#include "io/sources.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "io/text.h"
#include "polyframe/error.h"

namespace polyframe {
namespace {

std::size_t copy_from(std::span<const std::uint8_t> bytes, std::uint64_t offset, std::span<std::uint8_t> into) {
  if (offset >= bytes.size())
    return 0;
  const std::size_t count = std::min<std::size_t>(into.size(), bytes.size() - offset);
  std::ranges::copy(bytes.subspan(offset, count), into.begin());
  return count;
}

class MemorySource final : public Source {
public:
  MemorySource(Bytes bytes, std::string name) : owned_(std::move(bytes)), bytes_(owned_), name_(std::move(name)) {}
  MemorySource(std::span<const std::uint8_t> bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::uint64_t size() const override { return bytes_.size(); }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    return copy_from(bytes_, offset, into);
  }

private:
  Bytes owned_;
  std::span<const std::uint8_t> bytes_;
  std::string name_;
};

class SubSource final : public Source {
public:
  SubSource(SourcePtr whole, Extent part) : whole_(std::move(whole)), part_(part) {}

  [[nodiscard]] std::string name() const override { return whole_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return part_.size; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    if (offset >= part_.size)
      return 0;
    return whole_->read(part_.offset + offset, into.first(std::min<std::uint64_t>(into.size(), part_.size - offset)));
  }

private:
  SourcePtr whole_;
  Extent part_;
};

class JoinedSource final : public Source {
public:
  JoinedSource(SourcePtr whole, std::span<const Extent> parts) : whole_(std::move(whole)) {
    for (const Extent& part : parts)
      if (const std::uint64_t end = std::min(part.end(), whole_->size()); end > part.offset)
        by_end_[size_ += end - part.offset] = end;
  }

  [[nodiscard]] std::string name() const override { return whole_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    std::size_t done = 0;
    for (auto part = by_end_.upper_bound(offset); part != by_end_.end() && done < into.size(); ++part) {
      const std::uint64_t rest = part->first - offset - done;
      const std::size_t wanted = std::min<std::uint64_t>(rest, into.size() - done);
      const std::size_t count = whole_->read(part->second - rest, into.subspan(done, wanted));
      done += count;
      if (count < wanted)
        break;
    }
    return done;
  }

private:
  SourcePtr whole_;
  std::map<std::uint64_t, std::uint64_t> by_end_; ///< Where each part ends here, and in the whole.
  std::uint64_t size_ = 0;
};

class CachedSource final : public Source {
public:
  explicit CachedSource(SourcePtr source) : source_(std::move(source)) {}

  [[nodiscard]] std::string name() const override { return source_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return source_->size(); }
  [[nodiscard]] SourcePtr open_companion(const std::string& path) const override {
    return source_->open_companion(path);
  }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    if (into.size() >= 4 * block_size)
      return source_->read(offset, into);
    const std::lock_guard lock(mutex_);
    std::size_t done = 0;
    while (done < into.size()) {
      const std::uint64_t at = offset + done;
      const std::size_t count = copy_from(block(at / block_size), at % block_size, into.subspan(done));
      if (count == 0)
        break;
      done += count;
    }
    return done;
  }

private:
  static constexpr std::size_t block_size = 1024; // What GDAL has read of a file before it asks whose it is.
  static constexpr std::size_t most_blocks = 2048;

  const Bytes& block(std::uint64_t number) const {
    if (const auto found = blocks_.find(number); found != blocks_.end())
      return found->second;
    if (blocks_.size() == most_blocks)
      blocks_.clear();
    return blocks_.emplace(number, read_some(*source_, {number * block_size, block_size})).first->second;
  }

  SourcePtr source_;
  mutable std::mutex mutex_;
  mutable std::map<std::uint64_t, Bytes> blocks_;
};

} // namespace

SourcePtr memory_source(Bytes bytes, std::string name) {
  return std::make_shared<MemorySource>(std::move(bytes), std::move(name));
}

SourcePtr borrowed_source(std::span<const std::uint8_t> bytes, std::string name) {
  return std::make_shared<MemorySource>(bytes, std::move(name));
}

SourcePtr sub_source(SourcePtr source, Extent part) {
  return std::make_shared<SubSource>(std::move(source), part);
}

SourcePtr joined_source(SourcePtr source, std::span<const Extent> parts) {
  return std::make_shared<JoinedSource>(std::move(source), parts);
}

SourcePtr cached_source(SourcePtr source) {
  return std::make_shared<CachedSource>(std::move(source));
}

void append_some(Bytes& to, const Source& source, Extent part) {
  // Small reads do not ask for the size, which costs a stream all of its data.
  if (part.size > 1 << 20)
    part.size = std::min(part.size, source.size() - std::min(part.offset, source.size()));
  const std::size_t start = to.size();
  to.resize(start + part.size);
  if (part.size > 0)
    to.resize(start + source.read(part.offset, std::span(to).subspan(start)));
}

Bytes read_some(const Source& source, Extent part) {
  Bytes bytes;
  append_some(bytes, source, part);
  return bytes;
}

Bytes read_all(const Source& source, Extent part, std::string_view what) {
  Bytes bytes = read_some(source, part);
  if (bytes.size() < part.size)
    throw Error(ErrorKind::damaged, concat(what, " is cut off"));
  return bytes;
}

std::string extension_of(const Source& source) {
  std::string name = source.name();
  if (name.find("://") != std::string::npos)
    name = name.substr(0, name.find('?'));
  const std::size_t dot = name.find_last_of("./");
  return dot != std::string::npos && name[dot] == '.' ? lower_case(name.substr(dot + 1)) : "";
}

} // namespace polyframe
