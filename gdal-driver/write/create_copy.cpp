#include "write/create_copy.h"

#include "errors.h"
#include "vsi.h"
#include "write/frame_list.h"
#include "write/metadata_edits.h"
#include "write/overwrite.h"

namespace polyframe::driver {
namespace {

bool is_regular_file(const std::string& path) {
  const Quiet quiet;
  VSIStatBufL status{};
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG | VSI_STAT_NATURE_FLAG) == 0 &&
         VSI_ISREG(status.st_mode);
}

void remove_unless_shared(const CPLStringList& sidecars, GDALDataset& source, const std::string& target) {
  if (sidecars.empty())
    return;
  const CPLStringList in_use(source.GetFileList());
  for (int i = 0; i < sidecars.size(); ++i)
    if (in_use.FindString(sidecars[i]) < 0 || STARTS_WITH(sidecars[i], (target + ".").c_str()))
      VSIUnlink(sidecars[i]);
}

/// What the format has no place for goes into sidecar files, as it does for a JPEG.
void copy_to_sidecars(GDALDataset& source, Dataset& result) {
  if (Size{source.GetRasterXSize(), source.GetRasterYSize()} == result.size() &&
      source.GetRasterCount() == result.GetRasterCount())
    result.CloneInfo(&source, GCIF_PAM_DEFAULT & ~GCIF_METADATA & ~GCIF_COLORINTERP);
  for (const auto& [key, value] : pairs_of(source.GetMetadata()))
    if (!is_written_to_file(key))
      result.SetMetadataItem(key.c_str(), value.c_str(), "");
  if (char** rpc = source.GetMetadata("RPC"))
    result.SetMetadata(rpc, "RPC");
}

} // namespace

std::unique_ptr<Dataset> create_copy(Format format, const std::string& path, GDALDataset& source, CSLConstList options,
                                     Progress progress) {
  WriteOptions write_options = parse_creation_options(options);
  write_options.jps = format == Format::ssi && EQUAL(CPLGetExtension(path.c_str()), "jps");

  Encoded encoded;
  {
    FrameList list;
    list.add(source);
    const CPLStringList further(CSLFetchNameValueMultiple(options, add_frame_option));
    for (int i = 0; i < further.size(); ++i)
      list.add(further[i]);
    encoded = encode(format, list.frames(), write_options, make_control(progress.function, progress.data));
  }

  const CPLStringList stale = is_regular_file(path) ? sidecars_of(path) : CPLStringList();
  write_vsi_file(path, encoded.bytes);
  remove_unless_shared(stale, source, path);
  for (const std::string& warning : encoded.warnings)
    warn(path, warning);

  const Opening opening{format, path, path};
  if (!is_regular_file(path)) { // A stream cannot be read back, and has no sidecars.
    const Opening unnamed{format};
    return std::make_unique<Dataset>(File::open(memory_source(std::move(encoded.bytes), path), format), unnamed,
                                     nullptr);
  }
  auto result = std::make_unique<Dataset>(File::open(vsi_source(path), format), opening, nullptr);
  copy_to_sidecars(source, *result);
  return result;
}

} // namespace polyframe::driver
