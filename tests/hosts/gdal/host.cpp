#include "host.h"

#include <cpl_string.h>
#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <stdexcept>

namespace host {
namespace {

std::atomic<int> thread_count;

CPLStringList list_of(const Words& words) {
  CPLStringList list;
  for (const std::string& word : words)
    list.AddString(word.c_str());
  return list;
}

void require(bool succeeded) {
  if (!succeeded)
    throw std::runtime_error(CPLGetLastErrorMsg());
}

void install_watch() {
  VSIFilesystemPluginCallbacksStruct* callbacks = VSIAllocFilesystemPluginCallbacksStruct();
  callbacks->open = [](void*, const char* path, const char* mode) -> void* { return VSIFOpenL(path, mode); };
  callbacks->stat = [](void*, const char* path, VSIStatBufL* status, int) { return VSIStatL(path, status); };
  callbacks->tell = [](void* file) { return VSIFTellL(static_cast<VSILFILE*>(file)); };
  callbacks->eof = [](void* file) { return VSIFEofL(static_cast<VSILFILE*>(file)); };
  callbacks->close = [](void* file) { return VSIFCloseL(static_cast<VSILFILE*>(file)); };
  callbacks->seek = [](void* file, vsi_l_offset offset, int from) {
    return VSIFSeekL(static_cast<VSILFILE*>(file), offset, from);
  };
  callbacks->read = [](void* file, void* into, std::size_t size, std::size_t count) -> std::size_t {
    if (Watch::reads_until_failure == 0)
      return 0;
    --Watch::reads_until_failure;
    Watch::reads_off_main_thread += gettid() != getpid() ? 1 : 0;
    ++Watch::reads;
    const std::size_t got = VSIFReadL(into, size, count, static_cast<VSILFILE*>(file));
    Watch::bytes += got * size;
    return got;
  };
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 10, 0)
  callbacks->error = [](void*) { return Watch::reads_until_failure == 0 ? 1 : 0; };
  callbacks->clear_err = [](void*) {};
#endif
  VSIInstallPluginHandler("/vsiwatch/", callbacks);
  VSIFreeFilesystemPluginCallbacksStruct(callbacks);
}

const bool registered = (GDALAllRegister(), install_watch(), true);

fixtures::Picture read_bands(const std::vector<GDALRasterBandH>& bands, const Window& window) {
  const int count = static_cast<int>(bands.size());
  fixtures::Picture picture(window.width, window.height, count,
                            GDALGetDataTypeSizeBits(GDALGetRasterDataType(bands.front())));
  for (int i = 0; i < count; ++i)
    require(GDALRasterIO(bands[i], GF_Read, window.x, window.y, window.width, window.height, &picture.samples[i],
                         window.width, window.height, GDT_UInt16, 2 * count, 0) == CE_None);
  return picture;
}

} // namespace

Dataset::Dataset(const std::string& name, const Words& options, const Words& drivers) {
  GDALDatasetH handle = GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, list_of(drivers).List(),
                                   list_of(options).List(), nullptr);
  require(registered && handle != nullptr);
  handle_.reset(handle, GDALClose);
}

std::string Dataset::driver() const {
  return GDALGetDriverShortName(GDALGetDatasetDriver(*this));
}

Items Dataset::items(const char* domain) const {
  Items items;
  for (const char* const* item = GDALGetMetadata(*this, domain); item != nullptr && *item != nullptr; ++item) {
    const std::string text = *item;
    const std::size_t equals = STARTS_WITH(domain, "xml:") ? std::string::npos : text.find('=');
    items[equals == std::string::npos ? "" : text.substr(0, equals)] = text.substr(equals + 1);
  }
  return items;
}

Words Dataset::files() const {
  CPLStringList files(GDALGetFileList(*this));
  return {files.List(), files.List() + files.size()};
}

std::vector<int> Dataset::overview_widths() const {
  std::vector<int> widths(GDALGetOverviewCount(band()));
  for (int level = 0; level < std::ssize(widths); ++level)
    widths[level] = GDALGetRasterBandXSize(GDALGetOverview(band(), level));
  return widths;
}

std::vector<double> Dataset::transform() const {
  std::vector<double> transform(6);
  return GDALGetGeoTransform(*this, transform.data()) == CE_None ? transform : std::vector<double>();
}

fixtures::Picture Dataset::picture() const {
  return picture({0, 0, GDALGetRasterXSize(*this), GDALGetRasterYSize(*this)});
}

fixtures::Picture Dataset::picture(const Window& window) const {
  const GDALDataType type = GDALGetRasterDataType(band());
  const int count = GDALGetRasterCount(*this);
  const int size = GDALGetDataTypeSizeBytes(type);
  fixtures::Bytes rows(std::size_t{1} * window.width * window.height * count * size);
  require(GDALDatasetRasterIO(*this, GF_Read, window.x, window.y, window.width, window.height, rows.data(),
                              window.width, window.height, type, count, nullptr, count * size, 0, size) == CE_None);
  return fixtures::Picture::unpack(rows, window.width, window.height, count, 8 * size);
}

fixtures::Picture Dataset::overview(int level) const {
  std::vector<GDALRasterBandH> bands;
  for (int number = 1; number <= GDALGetRasterCount(*this); ++number)
    bands.push_back(GDALGetOverview(band(number), level));
  require(bands.front() != nullptr);
  return read_bands(bands, {0, 0, GDALGetRasterBandXSize(bands.front()), GDALGetRasterBandYSize(bands.front())});
}

std::string open_error(const std::string& name, const Words& options, const Words& drivers) {
  const Messages silence;
  try {
    const Dataset opened(name, options, drivers);
    return "";
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

std::string frame_name(const std::string& format, std::size_t index, const std::string& path) {
  return format + ":" + std::to_string(index + 1) + ":" + path;
}

std::vector<fixtures::Picture> frames_of(const std::string& format, const std::string& path) {
  std::vector<fixtures::Picture> frames(
      std::max<std::size_t>(1, Dataset(path, {}, {format}).items("SUBDATASETS").size() / 2));
  for (std::size_t i = 0; i < frames.size(); ++i)
    frames[i] = Dataset(frame_name(format, i, path)).picture();
  return frames;
}

support::Outcome translate(const Words& arguments, const fixtures::Bytes& input) {
  support::Command command{"gdal_translate", "-q"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return support::run(command, input);
}

support::Command without_plugin(const support::Command& command) {
  support::Command stock{"env", "GDAL_DRIVER_PATH=disable"};
  stock.insert(stock.end(), command.begin(), command.end());
  return stock;
}

Messages::Messages() {
  CPLPushErrorHandlerEx(
      [](CPLErr kind, CPLErrorNum, const char* text) {
        if (kind != CE_Debug)
          static_cast<Messages*>(CPLGetErrorHandlerUserData())->texts.emplace_back(text);
      },
      this);
}

Messages::~Messages() {
  CPLPopErrorHandler();
}

Config::Config(const char* key, const char* value) : key_(key) {
  CPLSetConfigOption(key, value);
}

Config::~Config() {
  CPLSetConfigOption(key_, nullptr);
}

std::string Watch::path(const std::string& local) {
  return "/vsiwatch/" + local;
}

int threads_started() {
  return thread_count;
}

} // namespace host

extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                              void* argument) noexcept {
  ++host::thread_count;
  return reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, start,
                                                                                         argument);
}
