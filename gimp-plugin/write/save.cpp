#include "write/save.h"

#include <filesystem>

#include "host.h"
#include "polyframe/given_tags.h"
#include "stack.h"
#include "ui/export_dialog.h"
#include "write/outgoing.h"
#include "write/overwrite.h"

namespace polyframe::gimp {
namespace {

/// File > Overwrite asks nothing, and would replace a stereo pair by the anaglyph that it was opened as.
void protect_source(const Call& call, const std::string& path, const Bytes& replacement) {
  std::error_code missing;
  if (!std::filesystem::equivalent(Parasites::of_image(call.image).text(source_parasite), path, missing))
    return;
  const std::optional<Harm> harm = harm_of_overwriting(path, replacement);
  if (!harm || (call.scripted() && !harm->loses_frames))
    return;
  if (call.scripted() || !has_display())
    throw Error(ErrorKind::option, formatted(_("%s; export under another name"), harm->text.c_str()));
  require_accepted(confirm_overwrite(about_file(path, harm->text + ".")));
}

/// Choices are remembered for one image and one session: another image starts lossless and keeps its own type.
Settings users_export_settings(const Procedure& procedure, const Call& call, const Target& target) {
  const Parasites parasites = Parasites::of_image(call.image);
  const std::string name = "polyframe-" + procedure.name;
  const Stack stack(call.image);
  Settings settings(parasites.text(name));

  // A swap holds while the same layer is on top. Once the user has swapped the layers too, it would undo that.
  const std::string top =
      stack.pictures.empty() ? "" : std::to_string(gimp_item_get_tattoo(as_item(stack.pictures[0])));
  if (parasites.text(name + "-top") != top)
    settings.set("swap", "");
  const bool undecided = !stack.overlays.empty() && settings.get("overlays").empty();
  if (undecided)
    settings.set("overlays", "draw");
  if (call.attended() || (undecided && has_display())) {
    require_accepted(run_export_dialog(call.image, target, settings));
    parasites.set_text(name, settings.text(), Lifetime::session);
    parasites.set_text(name + "-top", top, Lifetime::session);
  }
  return settings;
}

} // namespace

void save(const Procedure& procedure, const Call& call, const std::string& path) {
  const Format format = procedure.format.value_or(Format::mpo);
  const Target target{path, format, procedure.jps || (format == Format::ssi && is_named_jps(path))};
  const ExportChoices choices(call.scripted() ? call.settings : users_export_settings(procedure, call, target));

  ProgressBar progress(formatted(_("Exporting '%s'"), display_name(path).c_str()));
  Outgoing outgoing(call.image, choices, path);
  std::vector<FrameToWrite> frames = outgoing.frames();
  set_given_tags(choices.tags, format, frames);
  const WriteOptions options = choices.write_options(target, frames);
  if (options.edits == Edits::strict && !outgoing.warnings().empty())
    throw Error(ErrorKind::unsupported, "edits=strict writes nothing, since otherwise " + outgoing.warnings().front());
  const Encoded encoded = encode(format, frames, options, progress.control());
  require_given_tags(choices.tags, format, encoded.bytes);
  protect_source(call, path, encoded.bytes);
  outgoing.origins().keep_target();
  replace_file(path, encoded.bytes);
  progress.set(1);

  std::vector<std::string> warnings = outgoing.warnings();
  warnings.insert(warnings.end(), encoded.warnings.begin(), encoded.warnings.end());
  warn(path, warnings);
}

} // namespace polyframe::gimp
