#include "platform/input_file.h"
#include "polyframe/console.h"
#include "polyframe/error.h"

namespace polyframe {
namespace {

class FileSource final : public Source {
public:
  FileSource(InputFile file, std::string path) : file_(std::move(file)), path_(std::move(path)) {}

  [[nodiscard]] std::string name() const override { return path_; }
  [[nodiscard]] std::uint64_t size() const override { return file_.size.value_or(0); }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    std::size_t done = 0;
    while (done < into.size() && offset + done < size()) {
      const std::size_t count = file_.read_some(offset + done, into.subspan(done));
      if (count == 0)
        break;
      done += count;
    }
    return done;
  }

  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override {
    return is_plain_file(path) ? file_source(path) : nullptr;
  }

private:
  InputFile file_;
  std::string path_;
};

std::shared_ptr<const Source> drained(const InputFile& pipe, const std::string& name) {
  constexpr std::size_t step = 1 << 16;
  constexpr std::uint64_t largest = std::uint64_t{1} << 32; // No offset in these formats reaches further.
  Bytes bytes;
  for (std::size_t filled = 0; filled <= largest;) {
    bytes.resize(filled + step);
    const std::size_t count = pipe.read_some(filled, std::span(bytes).subspan(filled));
    if (count == 0) {
      bytes.resize(filled);
      return memory_source(std::move(bytes), name);
    }
    filled += count;
  }
  throw Error(ErrorKind::unsupported, name, "the stream is longer than 4 GB");
}

} // namespace

std::shared_ptr<const Source> file_source(const std::string& path) {
  try {
    InputFile file = open_input(path);
    return file.size ? std::make_shared<FileSource>(std::move(file), path) : drained(file, path);
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::limit, path, "out of memory");
  }
}

std::shared_ptr<const Source> standard_input() {
  return drained(open_standard_input(), "-");
}

} // namespace polyframe
