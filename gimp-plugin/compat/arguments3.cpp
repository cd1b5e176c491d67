#include "compat/arguments3.h"

#include <algorithm>

#include "write/export_choices.h"

namespace polyframe::gimp {
namespace {

/// Not the empty word, with which GIMP 3.0 crashes when it reads its list of plug-ins at the next start.
constexpr const char* unset_choice = "default";

OptionType type_of_argument(const OptionInfo& option, const Procedure& procedure) {
  // GIMP 3.0's gimp-file-load passes the empty word for every choice, and then refuses it.
  return option.type == OptionType::choice && procedure.kind == Procedure::Kind::load ? OptionType::text : option.type;
}

/// A headroom of 0 is not the default.
double unset_number(const OptionInfo& option) {
  return option.default_value.empty() ? -1 : 0;
}

std::vector<OptionInfo> typed_options(const Procedure& procedure) {
  if (procedure.kind == Procedure::Kind::load && !procedure.declines)
    return {open_option_table().begin(), open_option_table().end()};
  return procedure.kind == Procedure::Kind::save ? export_options() : std::vector<OptionInfo>{};
}

void add_option(GimpProcedure* procedure, const OptionInfo& option, OptionType type) {
  const char* name = option.name.data();
  const char* help = option.description.data();
  switch (type) {
  case OptionType::choice: {
    GimpChoice* choice = gimp_choice_new();
    gimp_choice_add(choice, unset_choice, 0, _("Default"), nullptr);
    for (int id = 0; const std::string_view word : option.words)
      gimp_choice_add(choice, word.data(), ++id, word.data(), nullptr);
    gimp_procedure_add_choice_argument(procedure, name, name, help, choice, unset_choice, G_PARAM_READWRITE);
    break;
  }
  case OptionType::yes_no:
    gimp_procedure_add_boolean_argument(procedure, name, name, help, FALSE, G_PARAM_READWRITE);
    break;
  case OptionType::whole_number:
    gimp_procedure_add_int_argument(procedure, name, name, help, 0,
                                    static_cast<gint>(std::min<double>(option.most, G_MAXINT)), 0, G_PARAM_READWRITE);
    break;
  case OptionType::real:
    gimp_procedure_add_double_argument(procedure, name, name, help, std::min(option.least, unset_number(option)),
                                       option.most, unset_number(option), G_PARAM_READWRITE);
    break;
  case OptionType::text:
    gimp_procedure_add_string_argument(procedure, name, name, (help + values_of(option)).c_str(), "",
                                       G_PARAM_READWRITE);
  }
}

template <typename Value>
Value argument(GimpProcedureConfig* config, const char* name) {
  Value value{};
  g_object_get(config, name, &value, nullptr);
  return value;
}

void read_option(GimpProcedureConfig* config, const OptionInfo& option, OptionType type, Settings& into) {
  const char* name = option.name.data();
  if (type == OptionType::choice || type == OptionType::text) {
    std::string value = take_string(argument<gchar*>(config, name));
    std::erase(value, ' ');
    into.set(name, type == OptionType::choice && value == unset_choice ? "" : value);
  } else if (type == OptionType::real) {
    if (const auto value = argument<gdouble>(config, name); value != unset_number(option))
      into.set_number(name, value);
  } else if (const auto value = argument<gint>(config, name); value != 0) {
    into.set(name, type == OptionType::yes_no ? "yes" : std::to_string(value));
  }
}

bool has_settings_argument(const Procedure& procedure) {
  return !procedure.options.empty() || !typed_options(procedure).empty();
}

} // namespace

void add_arguments(GimpProcedure* procedure, const Procedure& described) {
  if (has_settings_argument(described))
    gimp_procedure_add_string_argument(procedure, "settings", _("Settings"), settings_help(described).c_str(), "",
                                       G_PARAM_READWRITE);
  // gimp_export_procedure_set_support_exif and its kin declare these for a plug-in's first exporter only.
  if (described.kind == Procedure::Kind::save)
    for (const MetadataSwitch& each : metadata_switches)
      gimp_procedure_add_boolean_argument(procedure, each.name, _(each.label), _(each.tip), TRUE, G_PARAM_READWRITE);
  for (const OptionInfo& option : typed_options(described))
    add_option(procedure, option, type_of_argument(option, described));
}

std::string settings_in(GimpProcedureConfig* config, const Procedure& described) {
  Settings typed;
  for (const OptionInfo& option : typed_options(described))
    read_option(config, option, type_of_argument(option, described), typed);
  if (described.kind == Procedure::Kind::save)
    for (const MetadataSwitch& each : metadata_switches)
      if (!argument<gboolean>(config, each.name))
        typed.set_flag(each.name, false);
  return typed.text() + " " +
         (has_settings_argument(described) ? take_string(argument<gchar*>(config, "settings")) : "");
}

} // namespace polyframe::gimp
