#include "read/open.h"

#include "errors.h"
#include "names.h"
#include "read/identify.h"
#include "stock.h"
#include "write/overwrite.h"

namespace polyframe::driver {
namespace {

std::unique_ptr<Dataset> make_dataset(const File& file, Opening opening, GDALOpenInfo& file_info) {
  if (const std::optional<std::string> warning = file.warning())
    warn(opening.path, *warning);
  return std::make_unique<Dataset>(file, std::move(opening), file_info.GetSiblingFiles());
}

File open_file(const Opening& opening) {
  return File::open(vsi_source(opening.path), opening.driver, opening.settings.core);
}

std::unique_ptr<Dataset> open_frame(Opening opening) {
  const std::optional<FrameName> name = parse_frame_name(opening.description);
  if (!name)
    throw Error(ErrorKind::option, opening.description,
                "a frame is named like " + frame_name(opening.driver, 0, "path") + ", counting from 1");
  opening.path = name->path;
  const File file = open_file(opening);
  if (name->number < 1 || name->number > file.frames().size())
    throw Error(ErrorKind::option, opening.path,
                "there is no frame " + std::to_string(name->number) + "; the frames are numbered from 1 to " +
                    std::to_string(file.frames().size()));
  opening.index = name->number - 1;
  GDALOpenInfo file_info(opening.path.c_str(), GDAL_OF_RASTER);
  return make_dataset(file, std::move(opening), file_info);
}

} // namespace

std::unique_ptr<Dataset> open_dataset(Format format, GDALOpenInfo& info) {
  note_open();
  const Claim claimed = claim(format, info, Step::open);
  if (claimed == Claim::none || (claimed == Claim::by_extension && another_driver_opens(info)))
    return nullptr;
  if (info.eAccess == GA_Update)
    throw Error(ErrorKind::unsupported, info.pszFilename,
                "the " + std::string(format_info(format).name) + " driver cannot update a file in place");

  const bool before_overwrite =
      claimed == Claim::by_driver_list && format_info(format).writable && may_precede_overwrite(info);
  const Settings settings = parse_open_options(info.papszOpenOptions);
  const Opening opening{format, info.pszFilename, info.pszFilename, std::nullopt, settings, before_overwrite};
  try {
    if (claimed == Claim::by_prefix)
      return open_frame(opening);
    return make_dataset(open_file(opening), opening, info);
  } catch (const Error& error) {
    if (opening.before_overwrite)
      expect_overwrite(opening.path);
    // What we cannot read stays with the driver that had it before.
    const bool unreadable = error.kind() == ErrorKind::unsupported || error.kind() == ErrorKind::damaged;
    if (claimed != Claim::by_content || !unreadable || !open_with_stock_driver(opening.path))
      throw;
    warn(opening.path, std::string(error.cause()) + "; leaving the file to GDAL's other drivers");
    return nullptr;
  }
}

} // namespace polyframe::driver
