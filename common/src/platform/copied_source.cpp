#include <algorithm>

#include "platform/pages.h"
#include "polyframe/error.h"
#include "polyframe/pixels.h"
#include "polyframe/source.h"

namespace polyframe {
namespace {

class CopiedSource final : public Source {
public:
  explicit CopiedSource(const Source& original) : name_(original.name()), pages_(pages_for(original)) {
    prepare_to_fill(pages_.get(), original.size());
    size_ = original.read(0, {pages_.get(), static_cast<std::size_t>(original.size())});
  }

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    const std::uint64_t start = std::min(offset, size_);
    const std::size_t count = std::min<std::uint64_t>(into.size(), size_ - start);
    std::copy_n(pages_.get() + start, count, into.data());
    return count;
  }

private:
  struct Unmap {
    std::size_t size;
    void operator()(std::uint8_t* pages) const { unmap_pages(pages, size); }
  };
  using Pages = std::unique_ptr<std::uint8_t, Unmap>;

  static Pages pages_for(const Source& original) {
    const std::size_t size = std::max<std::uint64_t>(original.size(), 1);
    void* pages = map_pages(size);
    if (pages == nullptr)
      throw Error(ErrorKind::limit, original.name(), "out of memory");
    return {static_cast<std::uint8_t*>(pages), Unmap{size}};
  }

  std::string name_;
  Pages pages_;
  std::uint64_t size_ = 0;
};

} // namespace

std::shared_ptr<const Source> copied_source(const Source& original) {
  return std::make_shared<CopiedSource>(original);
}

} // namespace polyframe
