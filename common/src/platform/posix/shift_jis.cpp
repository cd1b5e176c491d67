#include "platform/shift_jis.h"

#include <iconv.h>

namespace polyframe {

std::optional<std::string> shift_jis_as_utf8(std::string_view text) {
  std::string input(text);
  std::string output(3 * text.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", "CP932");
  if (converter == reinterpret_cast<iconv_t>(-1))
    return std::nullopt;
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  output.resize(output.size() - room);
  return unread == 0 ? std::optional(std::move(output)) : std::nullopt;
}

} // namespace polyframe
