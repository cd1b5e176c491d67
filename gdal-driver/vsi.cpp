#include "vsi.h"

#include <cpl_conv.h>
#include <cpl_vsi_error.h>
#include <polyframe/write.h>

#include <atomic>
#include <cerrno>
#include <mutex>

#include "errors.h"

namespace polyframe::driver {
namespace {

void forget_failures() {
  errno = 0;
  VSIErrorReset();
  CPLErrorReset();
}

/// File systems report in one of three ways, or not at all.
Error io_error(const std::string& path, const std::string& what) {
  const char* why = errno != 0 ? VSIStrerror(errno) : "";
  if (CPLGetLastErrorType() >= CE_Failure)
    why = CPLGetLastErrorMsg();
  else if (errno == 0 && VSIGetLastErrorNo() != VSIE_None)
    why = VSIGetLastErrorMsg();
  return {ErrorKind::io, path, *why != '\0' ? what + ": " + why : what};
}

class VsiSource final : public Source {
public:
  VsiSource(std::string path, VsiFile file) : path_(std::move(path)), file_(std::move(file)) {
    const Quiet quiet;
    forget_failures();
    if (VSIFSeekL(file_.get(), 0, SEEK_END) != 0)
      throw io_error(path_, "cannot seek (read a pipe as /vsistdin/)");
    size_ = VSIFTellL(file_.get());
  }

  [[nodiscard]] std::string name() const override { return path_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }

  // Not PRead: over a network, that passes by the cache which joins small reads into few requests.
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    if (offset >= size_ || into.empty())
      return 0;
    const std::size_t count = std::min<std::uint64_t>(into.size(), size_ - offset);
    const std::lock_guard lock(mutex_);
    const Quiet quiet; // This may be a decoding thread, which lacks the caller's error handler.
    forget_failures();
    if (VSIFSeekL(file_.get(), offset, SEEK_SET) != 0 || VSIFReadL(into.data(), 1, count, file_.get()) != count)
      throw io_error(path_, "cannot read at byte " + std::to_string(offset));
    return count;
  }

  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override {
    const Quiet quiet;
    VsiFile file(VSIFOpenL(path.c_str(), "rb"));
    return file ? std::make_shared<VsiSource>(path, std::move(file)) : nullptr;
  }

private:
  std::string path_;
  VsiFile file_;
  std::uint64_t size_ = 0;
  mutable std::mutex mutex_;
};

void write_in_place(const std::string& path, const std::string& name, std::span<const std::uint8_t> bytes) {
  const Quiet quiet;
  forget_failures();
  VsiFile file(VSIFOpenExL(path.c_str(), "wb", TRUE));
  if (!file)
    throw io_error(name, "cannot create the file");
  if (VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || VSIFCloseL(file.release()) != 0)
    throw io_error(name, "cannot write the file");
}

} // namespace

bool is_standard_input(const std::string& path) {
  return path.starts_with("/vsistdin");
}

std::shared_ptr<const Source> vsi_source(const std::string& path) {
  // Frames are read in any order, and GDAL keeps only the first MiB of standard input unless told otherwise.
  const bool keep_all = path == "/vsistdin/" && CPLGetConfigOption("CPL_VSISTDIN_BUFFER_LIMIT", nullptr) == nullptr;
  const Quiet quiet;
  forget_failures();
  VsiFile file(VSIFOpenExL(keep_all ? "/vsistdin?buffer_limit=-1" : path.c_str(), "rb", TRUE));
  if (!file)
    throw io_error(path, "cannot open the file");
  return std::make_shared<VsiSource>(path, std::move(file));
}

void write_vsi_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  if (path.starts_with("/vsimem/")) {
    const ScratchFile scratch;
    write_in_place(scratch.path(), path, bytes);
    if (VSIRename(scratch.path(), path.c_str()) != 0)
      throw io_error(path, "cannot replace the file");
  } else if (path.starts_with("/vsi")) {
    write_in_place(path, path, bytes); // Archives and streams cannot rename; an upload is all or nothing.
  } else {
    replace_file(path, bytes);
  }
}

ScratchFile::ScratchFile() {
  static std::atomic<std::uint64_t> count;
  path_ = "/vsimem/.polyframe-" + std::to_string(++count) + ".jpg";
}

} // namespace polyframe::driver
