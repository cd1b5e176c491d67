#include "vsi.h"

#include <cpl_conv.h>
#include <cpl_vsi_error.h>
#include <polyframe/write.h>

#include <atomic>
#include <cerrno>
#include <mutex>
#include <utility>

#include "compat/gdal_versions.h"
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
  /// `file` shares the ownership of whatever closes it.
  VsiSource(std::string path, std::shared_ptr<VSILFILE> file)
      // Over a network, PRead passes by the cache which joins small reads into few requests.
      : path_(std::move(path)), file_(std::move(file)),
        reads_in_parallel_(handle_of(file_.get()).HasPRead() && VSIIsLocal(path_.c_str())) {
    const Quiet quiet;
    forget_failures();
    if (VSIFSeekL(file_.get(), 0, SEEK_END) != 0)
      throw io_error(path_, "cannot seek (read a pipe as /vsistdin/)");
    size_ = VSIFTellL(file_.get());
  }

  /// GDAL promises this for files on a disk or in its memory. Any other file system may wait for a lock that our
  /// caller holds, as one written in Python does, or need the caller's thread-local settings.
  [[nodiscard]] bool reads_in_parallel() const { return reads_in_parallel_; }

  [[nodiscard]] std::string name() const override { return path_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    if (offset >= size_ || into.empty())
      return 0;
    const std::size_t count = std::min<std::uint64_t>(into.size(), size_ - offset);
    const Quiet quiet;
    forget_failures();
    if (!fill(offset, into.first(count)))
      throw io_error(path_, "cannot read at byte " + std::to_string(offset));
    return count;
  }

  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override {
    const Quiet quiet;
    VsiFile file(VSIFOpenL(path.c_str(), "rb"));
    return file ? std::make_shared<VsiSource>(path, std::move(file)) : nullptr;
  }

private:
  [[nodiscard]] bool fill(std::uint64_t offset, std::span<std::uint8_t> into) const {
    if (reads_in_parallel_)
      return handle_of(file_.get()).PRead(into.data(), into.size(), offset) == into.size();
    const std::lock_guard lock(mutex_);
    return VSIFSeekL(file_.get(), offset, SEEK_SET) == 0 &&
           VSIFReadL(into.data(), 1, into.size(), file_.get()) == into.size();
  }

  std::string path_;
  std::shared_ptr<VSILFILE> file_;
  bool reads_in_parallel_;
  std::uint64_t size_ = 0;
  mutable std::mutex mutex_;
};

std::shared_ptr<const Source> source_on(const std::string& path, std::shared_ptr<VSILFILE> file) {
  const auto source = std::make_shared<VsiSource>(path, std::move(file));
  return source->reads_in_parallel() ? source : calling_thread_source(source);
}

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

bool is_regular_file(const std::string& path) {
  const Quiet quiet;
  VSIStatBufL status{};
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG | VSI_STAT_NATURE_FLAG) == 0 &&
         VSI_ISREG(status.st_mode);
}

std::shared_ptr<const Source> vsi_source(const std::string& path) {
  // Frames are read in any order, and GDAL keeps only the first MiB of standard input unless told otherwise.
  const bool keep_all = path == "/vsistdin/" && CPLGetConfigOption("CPL_VSISTDIN_BUFFER_LIMIT", nullptr) == nullptr;
  const Quiet quiet;
  forget_failures();
  VsiFile file(VSIFOpenExL(keep_all ? "/vsistdin?buffer_limit=-1" : path.c_str(), "rb", TRUE));
  if (!file)
    throw io_error(path, "cannot open the file");
  return source_on(path, std::move(file));
}

BorrowedFile::BorrowedFile(GDALOpenInfo& info) : info_(info) {
  if (info.fpL == nullptr || is_standard_input(info.pszFilename)) { // All handles share standard input's buffer.
    source_ = vsi_source(info.pszFilename);
    return;
  }
  owner_ = std::make_shared<VsiFile>();
  source_ = source_on(info.pszFilename, {owner_, info.fpL});
}

BorrowedFile::~BorrowedFile() {
  if (owner_ && info_.fpL != nullptr)
    VSIRewindL(info_.fpL);
}

void BorrowedFile::keep() {
  if (owner_)
    owner_->reset(std::exchange(info_.fpL, nullptr));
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
