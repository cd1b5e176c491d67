#include "options.h"

#include <algorithm>

namespace polyframe::magick {
namespace {

bool lists(std::span<const OptionInfo> table, const std::string& name) {
  return std::ranges::find(table, name, &OptionInfo::name) != table.end();
}

/// One list of defines serves reading and writing, so those of `other_table` are no mistake.
std::vector<OptionValue> defines(const Job& job, std::span<const OptionInfo> table,
                                 std::span<const OptionInfo> other_table) {
  std::vector<std::string_view> prefixes{format_info(Format::mpo).lower_name, job.format.lower_name};
  prefixes.insert(prefixes.end(), job.format.extensions.begin(), job.format.extensions.end());

  std::vector<std::string> keys;
  ResetImageOptionIterator(job.info);
  while (const char* key = GetNextImageOption(job.info))
    keys.emplace_back(key);

  std::vector<OptionValue> given;
  for (const std::string_view prefix : prefixes) {
    for (const std::string& key : keys) {
      const std::string full_name = plain_spelling(key);
      if (!full_name.starts_with(std::string(prefix) + ':'))
        continue;
      const std::string name = full_name.substr(prefix.size() + 1);
      const char* value = GetImageOption(job.info, key.c_str());
      if (value && (lists(table, name) || !lists(other_table, name)))
        given.push_back({name, value});
    }
  }
  return given;
}

} // namespace

std::vector<OptionValue> reading_defines(const Job& job) {
  return defines(job, open_option_table(), write_option_table());
}

std::vector<OptionValue> writing_defines(const Job& job) {
  return defines(job, write_option_table(), open_option_table());
}

std::optional<bool> host_flag(const Job& job, const char* key) {
  const char* value = GetImageOption(job.info, key);
  return value ? std::optional(IsStringTrue(value) != MagickFalse) : std::nullopt;
}

Dct dct_method(const Job& job) {
  const char* key = "jpeg:dct-method";
  const char* value = GetImageOption(job.info, key);
  const std::string method = plain_spelling(value ? value : "default");
  if (method == "ifast" || method == "fastest")
    return Dct::fast;
  if (method == "float")
    return Dct::floating;
  if (method != "islow" && method != "default")
    warn_if_given(job, key);
  return Dct::accurate;
}

void warn_if_given(const Job& job, const std::string& key, Place where) {
  if (const char* value = GetImageOption(job.info, key.c_str()))
    job.report(OptionWarning, (key + '=' + clean_text(value) + " has no effect on this format").c_str(), where);
}

} // namespace polyframe::magick
