#include "read/open.h"

#include <algorithm>

#include "errors.h"
#include "names.h"
#include "stock.h"
#include "vsi.h"

namespace polyframe::driver {
namespace {

Opened open_file(const Opening& opening) {
  return open_with_defaults(opening.source, opening.driver, opening.settings.given);
}

/// A site's default that leaves a single picture lists no subdatasets, so a frame's name cannot have come from it.
Opened open_file_for_frame(const Opening& opening) {
  Opened opened = open_file(opening);
  const auto selects = [](const OptionValue& option) { return option.name == "frames" || option.name == "view"; };
  if (opened.file.frames().size() > 1 || std::ranges::none_of(opened.defaults, selects) ||
      std::ranges::any_of(opening.settings.given, selects))
    return opened;
  Opening all = opening;
  all.settings.given.push_back({"frames", "all"});
  return open_file(all);
}

std::unique_ptr<Dataset> make_dataset(const Opened& opened, Opening opening, GDALOpenInfo& file_info) {
  for (const auto& warning : {opened.file.warning(), idle_options_warning(opened, opening.settings.given)})
    if (warning)
      warn(opening.path, *warning);
  opening.options = opened.options;
  opening.variant = variant_of(opened, opening.settings.given, opening.index.value_or(opened.file.representative()));
  return std::make_unique<Dataset>(opened.file, std::move(opening), file_info.GetSiblingFiles());
}

std::unique_ptr<Dataset> open_frame(Opening opening) {
  const std::optional<FrameName> name = parse_frame_name(opening.description);
  if (!name)
    throw Error(ErrorKind::option, opening.description,
                "a frame is named like " + frame_name(opening.driver, 0, "path") + ", counting from 1");
  opening.path = name->path;
  GDALOpenInfo file_info(opening.path.c_str(), GDAL_OF_RASTER);
  BorrowedFile borrowed(file_info);
  borrowed.keep();
  opening.source = borrowed.source();
  const Opened opened = open_file_for_frame(opening);
  if (name->number < 1 || name->number > opened.file.frames().size())
    throw Error(ErrorKind::option, opening.path,
                "there is no frame " + std::to_string(name->number) + "; the frames are numbered from 1 to " +
                    std::to_string(opened.file.frames().size()));
  opening.index = name->number - 1;
  return make_dataset(opened, std::move(opening), file_info);
}

std::unique_ptr<Dataset> open_whole_file(Opening opening, GDALOpenInfo& info, Claim claimed) {
  BorrowedFile borrowed(info);
  opening.source = borrowed.source();
  try {
    std::unique_ptr<Dataset> dataset = make_dataset(open_file(opening), opening, info);
    borrowed.keep();
    return dataset;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::unsupported && error.kind() != ErrorKind::damaged)
      throw;
    if (claimed != Claim::by_content && !wants_explanation(info))
      return nullptr;
    // What we cannot read stays with the driver that had it before.
    if (claimed != Claim::by_content || is_only_allowed_driver(opening.driver, info) ||
        !open_with_stock_driver(opening.source))
      throw;
    warn(opening.path, std::string(error.cause()) + "; leaving the file to GDAL's other drivers");
    return nullptr;
  }
}

} // namespace

std::unique_ptr<Dataset> open_dataset(Format format, GDALOpenInfo& info, Claim claimed) {
  if (claimed == Claim::by_extension && another_driver_may_open(info))
    return nullptr;
  if (info.eAccess == GA_Update)
    throw Error(ErrorKind::unsupported, info.pszFilename,
                "the " + std::string(format_info(format).name) + " driver cannot update a file in place");

  Opening opening{format, info.pszFilename, info.pszFilename, std::nullopt, parse_open_options(info.papszOpenOptions)};
  return claimed == Claim::by_prefix ? open_frame(std::move(opening))
                                     : open_whole_file(std::move(opening), info, claimed);
}

} // namespace polyframe::driver
